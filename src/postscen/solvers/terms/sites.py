"""The hubs that the solver may open or close."""

from dataclasses import dataclass, replace

import numpy as np

from postscen.model.costs.network import NO_OFFICE, network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.linehaul.ways import ways_of
from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.params import Params
from postscen.solvers.params.treatments import for_optional_hubs
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.terms.hub_limits import HubLimits
from postscen.solvers.terms.pairing import ABSENT
from postscen.solvers.terms.term import PlanColumns, Term


@dataclass(frozen=True)
class Sites(Term):
    """Arrays are by hub. An optional hub is open exactly when a plan uses it."""

    optional: np.ndarray
    fixed: np.ndarray  # open less closed, so it may be negative; 0 for the others
    home: np.ndarray  # [side, hub]: the position of an optional hub's home office, or ABSENT
    limits: HubLimits
    passes_on: np.ndarray  # the optional hubs that transfers alone could keep open

    @classmethod
    def of(cls, scenario: Scenario, sides: list[np.ndarray]) -> "Sites | None":
        """`sides` has each side's offices. None for a scenario without optional hubs."""
        network = network_of(scenario)
        if not network.optional.any():
            return None
        home = np.full((2, len(scenario.hubs)), ABSENT)
        for side, (role, offices) in enumerate(zip(ROLES, sides)):
            position = np.full(len(scenario.offices), ABSENT)
            position[offices] = np.arange(len(offices))
            has_home = network.optional & (network.home[role] != NO_OFFICE)
            home[side, has_home] = position[network.home[role][has_home]]
        one_off = network.one_off * scenario.settings.one_off_share
        fixed = (network.fixed + np.where(network.open_today, -one_off, one_off)) * network.optional
        passes_on = network.optional & network.linehaul.transfers & bool(ways_of(scenario))
        return cls(network.optional, fixed, home, HubLimits.of(scenario), passes_on)

    @property
    def most(self) -> int:
        return self.limits.most

    @property
    def needs_use(self) -> np.ndarray:
        """The hubs that a plan may keep open although no office gains by it."""
        return np.asarray((self.fixed < 0) | (self.limits.existing & (self.limits.fewest_kept > 0)))

    def used(self, plan: PlanArrays) -> np.ndarray:
        return self.optional & (np.bincount(np.r_[plan], minlength=len(self.optional)) > 0)

    def cost(self, plan: PlanArrays) -> float:
        return float(self.fixed @ self.used(plan))

    @property
    def most_cost(self) -> float:
        return float(self.fixed.clip(0).sum())

    @property
    def least_cost(self) -> float:
        return float(np.minimum(self.fixed, 0).sum())

    def allows(self, plan: PlanArrays) -> bool:
        used = self.used(plan)
        for hubs, home in zip(plan, self.home):
            hosts = np.flatnonzero(used & (home != ABSENT))
            if (hubs[home[hosts]] != hosts).any():
                return False
        return self.limits.allow(used)

    def possible(self, lanes: LaneMasks) -> np.ndarray:
        """The optional hubs that a plan on these lanes could use."""
        possible, hubs = lanes[0].any(0) | lanes[1].any(0), np.arange(len(self.optional))
        possible |= self.passes_on
        for mask, home in zip(lanes, self.home):
            possible &= (home == ABSENT) | mask[home, hubs]
        return possible & self.optional

    def prune(self, lanes: LaneMasks) -> None:
        """An optional hub that its home office cannot use has no lanes."""
        if len(lanes[0]):
            self.close(lanes, self.optional & ~self.possible(lanes))

    def among(self, hubs: np.ndarray) -> "Sites":
        arrays = self.optional[hubs], self.fixed[hubs], self.home[:, hubs]
        return Sites(*arrays, self.limits.among(hubs), self.passes_on[hubs])

    def without_costs(self) -> "Sites | None":
        if self.limits.rule_out_plans or (self.home != ABSENT).any():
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
        spare = int((possible & self.limits.existing).sum()) - self.limits.fewest_kept
        if not spare:
            opened |= possible & self.limits.existing
        if (opened & ~possible).any() or spare < 0 or self.limits.beside(opened).most_new < 0:
            return False
        self.close(lanes, self.optional & ~(opened | (possible & self.limits.may_join(opened))))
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
        limits = self.limits
        model.enter(model.add_rows(1, -np.inf, limits.most), opened, 1.0)
        if limits.most_new < limits.new.sum():
            model.enter(model.add_rows(1, -np.inf, limits.most_new), opened, limits.new * 1.0)
        if limits.fewest_kept:
            model.enter(
                model.add_rows(1, limits.fewest_kept, np.inf), opened, limits.existing * 1.0
            )
        # A model without routes cannot tell whether a hub passes mail on.
        hubs = np.flatnonzero(self.needs_use & (columns.has_routes | ~self.passes_on))
        rows = model.add_rows(len(hubs), 0.0, np.inf)
        columns.use_rows = dict(zip(hubs.tolist(), rows.tolist()))
        model.enter(rows, opened[hubs], -1.0)
        for lanes in columns.lanes:
            model.enter(rows, lanes[:, hubs], 1.0)
