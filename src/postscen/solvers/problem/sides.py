"""The two sides of a problem. Side 0 is the origins, and side 1 the destinations."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from postscen.model.costs.lanes import coordinates
from postscen.model.costs.loads import ALL_MAIL
from postscen.model.costs.network import NO_HUB, NO_OFFICE, network_of
from postscen.model.scenario import Role, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.problem.rows import Rows

SIDES = (0, 1)

PlanArrays = tuple[np.ndarray, np.ndarray]  # each side's hub by office
LaneMasks = tuple[np.ndarray, np.ndarray]  # each side's lanes, as booleans by office and hub


MEAN_IN_PEAK = 0.02  # so that an office with no mail on the busiest day still has a volume


@dataclass(frozen=True)
class Side:
    """`rows` has every limit. `volume` and `capacity` are a single one that every plan keeps."""

    offices: np.ndarray  # positions in the scenario, ordered so that neighbours share a vector
    volume: np.ndarray  # nearly that of the busiest day
    capacity: np.ndarray  # by hub, with the slack; HUGE if unlimited or it may overflow
    cost: np.ndarray  # [office, hub]: access and handling; 0 where not reachable
    reachable: np.ndarray  # the lanes that could be used if their hubs were large enough
    allowed: np.ndarray
    mail: np.ndarray  # by office, in an average period
    rows: Rows
    has_several_loads: bool

    @property
    def overflow_price(self) -> np.ndarray:
        return self.rows.overflow_price

    @property
    def soft(self) -> np.ndarray:
        return self.rows.soft

    @cached_property
    def threshold(self) -> np.ndarray:
        """By hub: the `volume` above which it overflows or is full. With several loads this is
        only a guide, for mail of the usual mix."""
        rows = self.rows
        if not self.has_several_loads:
            return np.asarray(rows.threshold[0])
        scale = self.volume.sum() / np.maximum(rows.volume.sum(1, keepdims=True), 1e-300)
        tightest = np.where(rows.binds, rows.threshold * np.minimum(scale, 1e30), HUGE).min(0)
        return np.where(self.capacity > 0, tightest, 0.0)

    @property
    def spare_room(self) -> float:
        """What the hubs can hold beyond all the mail, as a part of it."""
        return float(self.capacity.sum() / self.volume.sum() - 1)

    @property
    def usual_room(self) -> np.ndarray:
        """Likewise a guide, to the `volume` that a hub can take at all."""
        return np.where(self.soft, self.capacity, self.threshold)

    @property
    def search_threshold(self) -> np.ndarray:
        """[row, hub], with room for the rounding of running loads."""
        return self.rows.threshold * np.where(self.soft, 1 + 1e-10, 1 - 1e-10)

    def overflow_cost(self, hubs: np.ndarray) -> float:
        return self.rows.overflow_cost(hubs)

    def loads(self, hubs: np.ndarray) -> np.ndarray:
        return np.bincount(hubs, self.volume, len(self.capacity))

    def fits(self, hubs: np.ndarray) -> bool:
        return bool((self.rows.loads(hubs) <= self.rows.limit).all())


def build_side(scenario: Scenario, role: Role) -> Side:
    """The caller may change its masks of lanes."""
    side = _side(scenario, role)
    return replace(side, reachable=side.reachable.copy(), allowed=side.allowed.copy())


@lru_cache(maxsize=2)  # the checks before a run need the same ones as the run
def _side(scenario: Scenario, role: Role) -> Side:
    network = network_of(scenario)
    loads, hubs = network.loads[role], np.arange(len(scenario.hubs))
    offices = np.flatnonzero(network.volume[role] > 0)
    offices = _neighbours_together(offices, coordinates(scenario.offices))
    rows, mean = Rows.of(loads, offices), loads.mean[:, offices]
    cost = network.access_cost(role, offices[:, None], hubs) + mean.T @ loads.handling
    if scenario.has_co2 and (carbon_price := scenario.settings.carbon_price):
        cost += network.access_cost(role, offices[:, None], hubs, co2=True) * carbon_price / 1000
    locked, is_refused = network.locked[role][offices, None], (mean.T > 0) @ (loads.capacity == 0)
    reachable = np.isfinite(cost) & ~is_refused & ((locked == NO_HUB) | (locked == hubs))
    home, at_home = network.home[role], np.zeros(reachable.shape, bool)
    for hub in np.flatnonzero(home != NO_OFFICE):
        at_home[:, hub] = offices == home[hub]
        if network.always_open[hub]:
            reachable[at_home[:, hub]] &= hubs == hub
    allowed = reachable & rows.fitting()
    if at_home.any():
        allowed &= at_home | rows.fitting(rows.volume @ at_home)
    daily = loads.volume[:, ALL_MAIL, offices]
    busiest = daily[daily.sum(1).argmax()]
    return Side(
        offices,
        busiest + MEAN_IN_PEAK * (mean[ALL_MAIL] - busiest),
        np.minimum(network.limit(role) * (1 + SLACK), HUGE),
        np.where(reachable, cost, 0.0),
        reachable,
        allowed,
        mean[ALL_MAIL],
        rows,
        loads.are_several,
    )


def _neighbours_together(offices: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Halves the map again and again, so that the offices in one vector want the same hubs."""
    if len(offices) <= WIDTH:
        return offices
    longest = np.ptp(points[offices], axis=0).argmax()
    ordered = offices[np.argsort(points[offices, longest], kind="stable")]
    half = -(-len(offices) // (2 * WIDTH)) * WIDTH
    return np.concatenate([_neighbours_together(p, points) for p in np.split(ordered, [half])])
