"""Lateness as arrays for the trunk's kernels, with room for the bound's prices on pooled lanes."""

import numpy as np

from postscen.model.costs.network import network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.kernels.trunk import Surcharges, Trunk
from postscen.solvers.linehaul.ways import Ways
from postscen.solvers.problem.arrays import padded

_NO_TABLE, _NO_EXTRA = np.zeros((0, 0)), np.zeros((0, 0, 0, 0), np.float32)
NO_SURCHARGES = Surcharges(
    0.0, _NO_TABLE, _NO_TABLE, _NO_TABLE, _NO_TABLE, _NO_EXTRA, np.zeros(0, int)
)


def surcharges_of(
    scenario: Scenario, offices: tuple[np.ndarray, np.ndarray], ways: Ways | None
) -> tuple[Surcharges | None, Surcharges | None]:
    """As seen from each side. A lane whose time is not known cannot be used."""
    network, settings = network_of(scenario), scenario.settings
    if not scenario.prices_lateness:
        return (NO_SURCHARGES, NO_SURCHARGES) if network.pools or ways else (None, None)
    promise = (settings.promise_hours or 0.0) * (1 + SLACK)
    access = [
        np.nan_to_num(network.access_hours(role)[order]) for role, order in zip(ROLES, offices)
    ]
    trunk = ways.least_hours if ways else np.nan_to_num(network.lanes["trunk"].hours)
    first, second = (
        NO_SURCHARGES._replace(
            late_cost=float(settings.late_cost),
            spare=np.ascontiguousarray(promise - access[side]),
            hours=np.ascontiguousarray(trunk.T if side else trunk),
            last_hours=padded(access[1 - side].T),
        )
        for side in (0, 1)
    )
    return first, second


def trunk_among(trunk: Trunk, hubs: np.ndarray) -> Trunk:
    """With only these hubs, numbered afresh."""
    between, more = np.ix_(hubs, hubs), trunk.surcharges
    if more and more.late_cost:
        last_hours, hours = padded(more.last_hours[hubs]), more.hours[between].copy()
        more = more._replace(spare=more.spare.take(hubs, 1), hours=hours, last_hours=last_hours)
    return trunk._replace(
        km=trunk.km[between].copy(), tariff=trunk.tariff[between].copy(), surcharges=more
    )


def late_costs(trunk: Trunk, origin: int, destinations: np.ndarray) -> np.ndarray | float:
    """[destination, i, j]: what lateness costs the flows from one origin."""
    more = trunk.surcharges
    if not (more and more.late_cost):
        return 0.0
    spare = more.spare[origin, :, None] - more.hours
    is_late = spare < more.last_hours.T[destinations, None]
    return is_late * more.late_cost * trunk.volume[origin, destinations, None, None]
