"""The hubs that the solver may open or close."""

from dataclasses import dataclass, replace

import numpy as np

from postscen.model.costs.network import NO_OFFICE, network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.params import Params
from postscen.solvers.params.treatments import for_optional_hubs
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.terms.pairing import ABSENT
from postscen.solvers.terms.term import PlanColumns, Term


@dataclass(frozen=True)
class Sites(Term):
    """Arrays are by hub. An optional hub is open exactly when a plan uses it."""

    optional: np.ndarray
    fixed: np.ndarray  # 0 for the others, whose cost is a constant
    home: np.ndarray  # [side, hub]: the position of an optional hub's home office, or ABSENT
    most: int  # of the optional hubs that may be open

    @classmethod
    def of(cls, scenario: Scenario, sides: list[np.ndarray]) -> "Sites | None":
        """`sides` has each side's offices. None for a scenario without optional hubs."""
        network, limit = network_of(scenario), scenario.settings.max_hubs
        if not network.optional.any():
            return None
        home = np.full((2, len(scenario.hubs)), ABSENT)
        for side, (role, offices) in enumerate(zip(ROLES, sides)):
            position = np.full(len(scenario.offices), ABSENT)
            position[offices] = np.arange(len(offices))
            has_home = network.optional & (network.home[role] != NO_OFFICE)
            home[side, has_home] = position[network.home[role][has_home]]
        room = np.inf if limit is None else limit - network.always_open.sum()
        most = int(min(room, network.optional.sum()))
        return cls(network.optional, network.fixed * network.optional, home, most)

    def used(self, plan: PlanArrays) -> np.ndarray:
        return self.optional & (np.bincount(np.r_[plan], minlength=len(self.optional)) > 0)

    def cost(self, plan: PlanArrays) -> float:
        return float(self.fixed @ self.used(plan))

    @property
    def most_cost(self) -> float:
        return float(self.fixed.sum())

    def allows(self, plan: PlanArrays) -> bool:
        used = self.used(plan)
        for hubs, home in zip(plan, self.home):
            hosts = np.flatnonzero(used & (home != ABSENT))
            if (hubs[home[hosts]] != hosts).any():
                return False
        return int(used.sum()) <= self.most

    def possible(self, lanes: LaneMasks) -> np.ndarray:
        """The optional hubs that a plan on these lanes could use."""
        possible, hubs = lanes[0].any(0) | lanes[1].any(0), np.arange(len(self.optional))
        for mask, home in zip(lanes, self.home):
            possible &= (home == ABSENT) | mask[home, hubs]
        return possible & self.optional

    def prune(self, lanes: LaneMasks) -> None:
        """An optional hub that its home office cannot use has no lanes."""
        if len(lanes[0]):
            self.close(lanes, self.optional & ~self.possible(lanes))

    def among(self, hubs: np.ndarray) -> "Sites":
        return Sites(self.optional[hubs], self.fixed[hubs], self.home[:, hubs], self.most)

    def without_costs(self) -> "Sites | None":
        if self.most < self.optional.sum() or (self.home != ABSENT).any():
            return replace(self, fixed=np.zeros_like(self.fixed))
        return None

    def tuned(self, params: Params) -> Params:
        return for_optional_hubs(params)

    def close(self, lanes: LaneMasks, hubs: np.ndarray) -> None:
        for mask in lanes:
            mask[:, hubs] = False

    def narrow(self, lanes: LaneMasks, opened: np.ndarray) -> bool:
        for mask in lanes:
            opened |= self.optional & mask[mask.sum(1) == 1].any(0)
        possible = self.possible(lanes)
        if (opened & ~possible).any() or opened.sum() > self.most:
            return False
        self.close(lanes, self.optional & ~(opened if opened.sum() == self.most else possible))
        return self.settle_homes(lanes, opened)

    def settle_homes(self, lanes: LaneMasks, opened: np.ndarray) -> bool:
        """Leaves the home offices of these hubs no other lane. False if one then has none."""
        for mask, home in zip(lanes, self.home):
            hosts = np.flatnonzero(opened & (home != ABSENT))
            usable = mask[home[hosts], hosts].all() and len(set(home[hosts])) == len(hosts)
            mask[home[hosts]] = False
            if not usable:
                return False
            mask[home[hosts], hosts] = True
        return True

    def add_to(self, model: SparseModel, columns: PlanColumns) -> None:
        opened = columns.opened = model.add_columns(self.fixed, self.optional, whole=True)
        for lanes, home in zip(columns.lanes, self.home):
            office, hub = np.nonzero((lanes != NO_COLUMN) & self.optional)
            rows = model.add_rows(len(hub), -np.inf, 0.0)
            model.enter(rows, lanes[office, hub], 1.0)
            model.enter(rows, opened[hub], -1.0)
            hosts = np.flatnonzero(home != ABSENT)
            rows = model.add_rows(len(hosts), 0.0, np.inf)
            model.enter(rows, lanes[home[hosts], hosts], 1.0)
            model.enter(rows, opened[hosts], -1.0)
        model.enter(model.add_rows(1, -np.inf, self.most), opened, 1.0)
