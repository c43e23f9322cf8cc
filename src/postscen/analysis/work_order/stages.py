"""The networks between today's plan and a new one. An office moves once, to its new hubs."""

from dataclasses import dataclass, replace

import numpy as np

from postscen.analysis.comparison import Difference
from postscen.model.costs.linehaul import DIRECT, USUAL, Routing
from postscen.model.costs.loads import ALL_MAIL
from postscen.model.costs.network import NO_HUB, NO_OFFICE, network_of
from postscen.model.costs.pricing import PricedPlan, hub_indexes, price
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Role, Scenario


@dataclass(frozen=True, eq=False)
class Stage:
    moved: np.ndarray  # by office: whether it is at its new hubs
    open: np.ndarray  # by hub
    has_new_routes: bool = False


class Stages:
    """On an interim scenario, whose indexes these are."""

    def __init__(self, scenario: Scenario, work: Difference) -> None:
        self.scenario, self.network = scenario, network_of(scenario)
        cases = work.baseline, work.case
        self.old, self.new = (self._hubs_in(case.priced.plan) for case in cases)
        self.was_open, self.stays_open = (
            np.array([hub.id in case.open_hubs for hub in scenario.hubs]) for case in cases
        )
        read = self.network.linehaul.read
        self.old_routing, self.new_routing = (read(case.priced.plan.routes)[0] for case in cases)
        self.start = Stage(
            np.all([self.old[role] == self.new[role] for role in ROLES], axis=0), self.was_open
        )

    def _hubs_in(self, plan: Plan) -> dict[Role, np.ndarray]:
        return {
            role: np.where(volume > 0, hub_indexes(self.scenario, plan, role), NO_HUB)
            for role, volume in self.network.volume.items()
        }

    def to_open(self, stage: Stage) -> list[int]:
        return list(map(int, np.flatnonzero(self.stays_open & ~stage.open)))

    def to_close(self, stage: Stage) -> list[int]:
        return list(map(int, np.flatnonzero(stage.open & ~self.stays_open)))

    def uses_open_hubs(self, stage: Stage) -> bool:
        """Today's plan may name a hub that is not open today."""
        return not _uses(self.hubs(stage.moved), ~stage.open).any()

    def with_hubs_changed(self, stage: Stage, hubs: list[int]) -> Stage:
        """Opens or closes these, and does whatever else that forces."""
        is_open = stage.open.copy()
        is_open[hubs] = self.stays_open[hubs]
        stage = replace(stage, open=is_open)
        while True:
            stage = self._with_ties_kept(stage)
            if (office := self._one_to_make_room(stage)) is None:
                return stage
            moved = stage.moved.copy()
            moved[office] = True
            stage = replace(stage, moved=moved)

    def with_free_moves(self, stage: Stage) -> Stage:
        """Makes the moves that there is room for, and that wait for no hub to open or close."""
        is_unready = stage.open != self.stays_open
        waits = _uses(self.new, is_unready) | _uses(self.old, is_unready)
        moved = stage.moved | ~waits
        while overloads := self._overloads(moved):
            role, hub = overloads[0]
            arrivals = moved & ~stage.moved & (self.new[role] == hub) & (self.old[role] != hub)
            if not arrivals.any():
                return stage
            volume = self.network.volume[role]
            moved[np.where(arrivals, volume, np.inf).argmin()] = False
        return replace(stage, moved=moved)

    def _with_ties_kept(self, stage: Stage) -> Stage:
        """An office needs its hubs open, and an open hub its home office."""
        while True:
            is_new = stage.open & ~self.was_open
            moved = stage.moved | _uses(self.old, self.was_open & ~stage.open)
            moved |= _uses(self.new, is_new) & ~self._homes(stage.open & ~self.stays_open)
            moved |= self._homes(is_new)
            is_open = stage.open.copy()
            for role, hub in self.hubs(moved).items():
                is_open[hub[hub != NO_HUB]] = True
                home = self.network.home[role]
                has_left = (home != NO_OFFICE) & moved[home] & (hub[home] != np.arange(len(home)))
                closes = has_left & ~self.stays_open
                moved |= _uses(self.old, closes)
                is_open &= ~closes
            is_open &= stage.open | self.stays_open  # a hub that has closed stays so
            if (moved == stage.moved).all() and (is_open == stage.open).all():
                return stage
            stage = replace(stage, moved=moved, open=is_open)

    def _homes(self, hubs: np.ndarray) -> np.ndarray:
        """By office: whether it is the home office of one of these hubs."""
        homes = np.concatenate([home[hubs] for home in self.network.home.values()])
        return np.isin(np.arange(len(self.scenario.offices)), homes)

    def _one_to_make_room(self, stage: Stage) -> int | None:
        """The largest office that is to leave an overloaded hub. Those that need no other hub to
        open or close go first."""
        for role, hub in self._overloads(stage.moved):
            leaving = ~stage.moved & (self.old[role] == hub) & (self.new[role] != hub)
            is_ready = ~_uses(self.new, ~stage.open) & ~self._homes(stage.open)
            for offices in (leaving & is_ready, leaving):
                if offices.any():
                    return int((self.network.loads[role].mean[ALL_MAIL] * offices).argmax())
        return None

    def _overloads(self, moved: np.ndarray) -> list[tuple[Role, int]]:
        found: list[tuple[Role, int]] = []
        for role, hub in self.hubs(moved).items():
            loads = self.network.loads[role]
            is_over = loads.is_over(loads.at_hubs(hub)).any((0, 1))
            found += [(role, int(at)) for at in np.flatnonzero(is_over)]
        return found

    def hubs(self, moved: np.ndarray) -> dict[Role, np.ndarray]:
        return {role: np.where(moved, self.new[role], self.old[role]) for role in ROLES}

    def priced(self, stage: Stage) -> PricedPlan:
        """Only the open hubs are paid for, and held to their home offices."""
        offices, hubs = self.scenario.offices, self.scenario.hubs
        outbound, inbound = (
            {office.id: hubs[at].id for office, at in zip(offices, hub) if at != NO_HUB}
            for hub in self.hubs(stage.moved).values()
        )
        routes = self.network.linehaul.routes(self._routing(stage))
        priced = price(self.scenario, Plan(outbound, inbound, routes))
        return replace(priced, network=replace(priced.network, available=stage.open))

    def _routing(self, stage: Stage) -> Routing:
        """A pair of hubs goes today's way or the new one. Where that is through a hub that is not
        open, it goes the other way, and failing that direct."""
        in_old, in_new = (np.outer(hubs, hubs) for hubs in (self.was_open, self.stays_open))
        is_new = in_new if stage.has_new_routes else ~in_old
        old, new = self.old_routing, self.new_routing
        first, second = np.where(is_new, new.via, old.via), np.where(is_new, old.via, new.via)
        can_pass = stage.open & self.network.linehaul.transfers
        second = np.where(can_pass[second], second, DIRECT)
        via = np.where((first == DIRECT) | can_pass[first], first, second)
        offer, runs = np.where(is_new, new.offer, old.offer), np.outer(stage.open, stage.open)
        return Routing(np.where(runs, via, DIRECT), np.where(runs, offer, USUAL))


def _uses(hub_by_office: dict[Role, np.ndarray], hubs: np.ndarray) -> np.ndarray:
    """By office: whether it uses one of these hubs, in either direction."""
    return np.any([(hub != NO_HUB) & hubs[hub] for hub in hub_by_office.values()], axis=0)
