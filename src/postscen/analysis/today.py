"""Today's plan, and the best plan found for the network that it runs on."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from postscen.analysis.case import Case
from postscen.model.changes import Change, FreeRoute, LimitHubs, LockOffice, SetHubStatus
from postscen.model.costs.pricing import PricedPlan
from postscen.model.open_today import hubs_open_today
from postscen.model.scenario import ROLES
from postscen.model.variants.variant import Variant

REPLANNED = "Today's network, re-planned"

_networks = WeakKeyDictionary[PricedPlan, Variant]()  # each takes a second if it is large


@dataclass(frozen=True, eq=False)
class Today:
    """A difference from today is split at `replanned`: what any change adds is counted from it."""

    plan: Case
    replanned: Case | None = None  # None until it has been solved, or if it has no plan
    cannot_be_replanned: bool = False  # proven: no plan keeps today's rules with today's hubs

    @property
    def network(self) -> Variant:
        """Today's inputs with exactly today's hubs, so that the solver has none to choose."""
        if self.plan.priced not in _networks:
            _networks[self.plan.priced] = _with_hubs_fixed(self.plan.variant)
        return _networks[self.plan.priced]

    def is_replanned_by(self, case: Case) -> bool:
        """Whether the case was solved for today's inputs and hubs, and so changes nothing."""
        fingerprint = self.network.scenario.fingerprint
        return not case.is_today and case.scenario.fingerprint == fingerprint

    def among(self, cases: Iterable[Case]) -> "Today":
        """With the first of these that re-plans today's network, if one does."""
        found = next(filter(self.is_replanned_by, cases), None)
        return replace(self, replanned=found) if found else self


def _with_hubs_fixed(variant: Variant) -> Variant:
    scenario = variant.scenario
    open_today, fixing = hubs_open_today(scenario), list[Change]()
    optional = [hub.id for hub in scenario.hubs if hub.status == "optional"]
    if kept := tuple(hub for hub in optional if hub in open_today):
        fixing.append(SetHubStatus(hubs=kept, status="open"))
    if unbuilt := tuple(hub for hub in optional if hub not in open_today):
        fixing.append(SetHubStatus(hubs=unbuilt, status="closed"))
    if scenario.settings.max_hubs is not None:
        fixing.append(LimitHubs(most=None))
    for lock in scenario.binding_locks:
        first, second = (lock.hub(r) if lock.hub(r) in open_today else "" for r in ROLES)
        if (first, second) != (lock.outbound_hub, lock.inbound_hub):
            fixing.append(LockOffice(office=lock.office, outbound_hub=first, inbound_hub=second))
    for route in scenario.route_locks:
        if route.via and route.via not in open_today:
            fixing.append(FreeRoute(start=route.start, end=route.end))
    return Variant(variant.base, (*variant.changes, *fixing)) if fixing else variant
