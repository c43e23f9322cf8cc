"""Offices that a plan sends far past a nearer open hub, and what using that hub would cost."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from postscen.analysis.alternatives import Alternative, Alternatives, movable_roles
from postscen.analysis.case import Case
from postscen.model.costs.pricing import PricedPlan
from postscen.model.scenario import Role
from postscen.model.variants.variant import Variant

FAR_TIMES, FAR_KM = 1.5, 50.0  # its hub is so many times as far, and so much further
_FEWEST_PRICED, _MOST_PRICED = 5, 200
_FLOWS_PRICED = 20_000_000  # pricing one office may add up every flow of every day


@dataclass(frozen=True)
class FarOffice:
    office: int
    roles: tuple[Role, ...]
    hub: int
    km: float
    nearer: int
    nearer_km: float
    at_nearer: Alternative | None = None  # None for the smaller ones of a large network


def far_offices(case: Case) -> list[FarOffice]:
    """Those whose mail goes the most volume-km out of its way come first."""
    return _far_offices(case.priced) if case.priced.priceable else []


@lru_cache(maxsize=4)
def _far_offices(priced: PricedPlan) -> list[FarOffice]:
    """Keyed by the priced plan, which outlasts a page's case."""
    case, network = Case("", Variant(priced.scenario), priced), priced.network
    found = [
        far
        for office in range(len(priced.scenario.offices))
        for roles in movable_roles(case, office)
        if (far := _if_far(priced, office, roles))
    ]

    def extra_work(far: FarOffice) -> float:
        volume = sum(network.volume[role][far.office] for role in far.roles)
        return float(volume * (far.km - far.nearer_km))

    found.sort(key=extra_work, reverse=True)
    flows = network.flows.size * (network.days.count if network.days else 1)
    count = int(np.clip(_FLOWS_PRICED // flows, _FEWEST_PRICED, _MOST_PRICED))
    return [
        replace(far, at_nearer=Alternatives(case, far.office, far.roles).at(far.nearer))
        for far in found[:count]
    ] + found[count:]


def _if_far(priced: PricedPlan, office: int, roles: tuple[Role, ...]) -> FarOffice | None:
    network, hub = priced.network, int(priced.hub[roles[0]][office])
    if any(priced.hub[role][office] != hub for role in roles):
        return None  # a plan that was only priced may break `same_hub`
    by_role = {
        "outbound": network.lanes["collection"].km[office],
        "inbound": network.lanes["delivery"].km[:, office],
    }
    km = np.mean([by_role[role] for role in roles], 0)
    sorts = priced.open & np.all([network.capacity[role] > 0 for role in roles], 0)
    nearer = int(np.where(sorts, km, np.inf).argmin())
    if not sorts[nearer] or km[hub] < max(FAR_TIMES * km[nearer], km[nearer] + FAR_KM):
        return None
    return FarOffice(office, roles, hub, float(km[hub]), nearer, float(km[nearer]))
