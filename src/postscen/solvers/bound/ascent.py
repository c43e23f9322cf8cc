"""Raising the bound for the whole problem by cooling, and removing the lanes that it rules out."""

from dataclasses import dataclass

import numpy as np

from postscen.solvers.arrays import padded
from postscen.solvers.bound.far_lanes import FarLanes
from postscen.solvers.bound.kernels.messages import Flows
from postscen.solvers.bound.lane_prices import has_lane_prices
from postscen.solvers.bound.near_misses import narrow_bins
from postscen.solvers.bound.pace import Pace
from postscen.solvers.bound.proof import Certificate, certify
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.problem import SIDES, LaneMasks, Problem
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.annealing import Annealing
from postscen.solvers.search.repacking import REGION, WHOLE_SIDE
from postscen.solvers.search.searcher import Searcher

# Temperatures are fractions of the cost per office.
HOT, COLD = 0.05, 0.0004
ROUNDING_REPAIR = Annealing(rounds=60, temperature=0.005)
TRIAL_SWEEPS = 40  # of the bound without crowding prices
LIST_DEPTH = 40  # a lane whose share is below e^−depth is left off the short lists
FEW_LANES = 2_000_000  # flows × hubs; up to here a proof simply prices them all
LONGEST_LIST = 12  # hubs an office

WIDE_GAP, LONGEST_WIDE_LIST, WIDE_DEPTH = 0.01, 20, 12  # lists grow while the gap is wide
MOST_MESSAGES = 80_000_000  # a side, before the lists of a block of offices are merged

FULL = 0.05  # of the cost per office: hubs count as full where an office's room is worth more
FIRST_TOLL = 0.55  # of the capacity prices; at the full prices too many lanes tie for short lists
FINENESS_WHEN_FULL = 16
REPACKING_GAP = 0.007  # above this, full hubs are likely to have kept the search from better plans
REPACKING = [WHOLE_SIDE, *[REGION] * 8]


@dataclass(frozen=True)
class Cooling:
    hot: float
    cold: float
    sweeps: int
    proofs: int
    time_fraction: float  # of the time left; sweeps are skipped to reach `cold` within it


class Ascent:
    kind_of_relaxation = Relaxation

    def __init__(self, context: Context, searcher: Searcher) -> None:
        self.context, self.searcher = context, searcher
        problem = context.problem
        self.began_with_plan = context.best.plan is not None
        if self.began_with_plan:  # the full barred price proves infeasibility, but slows ascent
            problem = problem.softened(searcher.scale, context.best.plan)
        self.relaxation = self.kind_of_relaxation(
            context, _flows(problem, searcher), context.threads.count
        )
        many_lanes = problem.flow_count * problem.hub_count > FEW_LANES
        self.far_lanes = FarLanes(problem) if many_lanes and not has_lane_prices(problem) else None
        self.list_length = min(max(MOST_MESSAGES // problem.flow_count, 4), LONGEST_LIST)
        self.wide_length = min(max(MOST_MESSAGES // problem.flow_count, 4), LONGEST_WIDE_LIST)
        self.bound = 0.0  # for the plans on live lanes
        self.removed = np.inf  # the least bound of any plan on a removed lane
        self.temperature = HOT * searcher.scale
        self._proofs, self._pace = 0, Pace()
        worth = searcher.capacity_costs()
        self.hubs_are_full = any(np.median(w, 1).mean() > FULL * searcher.scale for w in worth)
        self._begin([FIRST_TOLL * self.hubs_are_full * costs for costs in worth])

    def _begin(self, tolls: list[np.ndarray]) -> None:
        listed = self._with_best_plan(self.searcher.nearby(self.list_length, tolls))
        self.relaxation.begin(listed)
        for state, toll in zip(self.relaxation.state, tolls):
            state.value[:] -= toll
        if self.hubs_are_full:
            self.relaxation.proof_fineness = FINENESS_WHEN_FULL
        if not self.relaxation.restrict(self.context.problem.allowed(), listed):
            self.context.best.prove(np.inf)

    def cool(self, cooling: Cooling) -> None:
        """Sweeps at falling temperatures, with proofs on the way and at the end."""
        clock, best, scale = self.context.clock, self.context.best, self.searcher.scale
        (hot, cold), sweeps = self._warmed(cooling), cooling.sweeps
        began, allowance = clock.seconds, clock.time_left * cooling.time_fraction
        progress, due = 0.0, 1 / cooling.proofs - 1e-6
        since_proof = 0
        while progress < 1 and not best.settled:
            self.temperature = scale * hot * (cold / hot) ** progress
            sweep = max(self._sweep(), 1e-9)
            if since_proof % (2 if self.context.problem.is_large else 6) == 0:
                sweeps_per_proof = self._sweeps_per_proof()
            since_proof += 1
            proof = sweep * sweeps_per_proof
            # A proof gets quicker as the multipliers settle, so sweeps always get some of the time.
            spare = began + allowance - clock.seconds - min(proof, 0.6 * allowance)
            sweeps_left = min((1 - progress) * sweeps, spare / sweep + 1)
            self._pace.is_hurried = sweeps_left < (1 - progress) * sweeps
            progress = 1.0 if sweeps_left < 1.001 else progress + (1 - progress) / sweeps_left
            # A proof on the way may cost no more than half of the sweeps still to come.
            if progress == 1 or (progress >= due and spare - proof > sweeps_left * sweep / 2):
                due, since_proof = progress + 1 / cooling.proofs - 1e-6, 0
                self._tighten(self._certify())
                if not best.settled:
                    self.search_from(self.relaxation)
        self._pace.is_hurried = False

    def _warmed(self, cooling: Cooling) -> tuple[float, float]:
        """A multiplier moves about one temperature a sweep, so a wide gap needs higher ones."""
        best, relaxation = self.context.best, self.relaxation
        if not (self.bound > 0 and best.plan):
            return cooling.hot, cooling.cold
        gap = best.cost / self.bound - 1
        relaxation.proof_fineness = 2 if self.hubs_are_full and gap > WIDE_GAP else 1
        relaxation.restrict(relaxation.live, self.short_lists(relaxation, wide=True))
        heat = min(6 * gap, 1.0) if self.hubs_are_full else min(2 * gap, 0.3)
        return max(cooling.hot, heat), max(cooling.cold, min(gap / 10, 0.02))

    def _sweep(self) -> float:
        """Returns the seconds that a sweep takes."""
        before = self.context.clock.seconds
        self.relaxation.sweep(self.temperature)
        seconds = self.context.clock.seconds - before
        self._pace.time_sweep(self.relaxation.listed, seconds)
        return seconds

    def drop_crowding_if_useless(self) -> None:
        """Crowding prices double a sweep's cost and settle slowly. They help only where hubs are
        close or the trunk is dear, so this tries the bound without them."""
        relaxation, context = self.relaxation, self.context
        if not any(side.multipliers.crowding.any() for side in relaxation.state):
            relaxation.crowding_step = 0.0
            return
        with_prices = relaxation.state, relaxation.crowding_step
        relaxation.drop_crowding()
        for factor in np.geomspace(10, 1, context.problem.scaled_steps(TRIAL_SWEEPS)):
            relaxation.sweep(factor * self.temperature)
        certificate = certify(relaxation, self.temperature, SIDES, self.far_lanes)
        if certificate.bound > self.bound - 0.05 * (context.best.cutoff - self.bound):
            self._tighten(certificate)
        else:
            relaxation.state, relaxation.crowding_step = with_prices

    def search_from(self, relaxation: Relaxation) -> None:
        """Repairs and improves the plan that the shares suggest."""
        repair = ROUNDING_REPAIR.scaled_to(self.context.problem)
        self.searcher.explore(repair, relaxation.listed, relaxation.rounded())
        best = self.context.best
        if not (self.hubs_are_full and best.cost > (1 + REPACKING_GAP) * best.bound):
            return
        if self._pace.allows_repacking:
            before = best.cost
            self.searcher.repack(REPACKING)
            self._pace.repacking_gained = best.cost < before

    def short_lists(self, relaxation: Relaxation, wide: bool = False) -> LaneMasks:
        usual = self.list_length
        if not wide:
            return self._with_best_plan(relaxation.short_lists(min(4, usual), usual, LIST_DEPTH))
        lists = relaxation.short_lists(usual, self.wide_length, WIDE_DEPTH)
        if not self._pace.allows_lists(lists, self.context.best.cost, self.context.clock.time_left):
            lists = relaxation.short_lists(usual, usual, WIDE_DEPTH)
        return self._with_best_plan(lists)

    def _with_best_plan(self, lists: LaneMasks) -> LaneMasks:
        """Multipliers grow without limit on lists that hold no plan."""
        for lanes, hubs in zip(lists, self.context.best.plan or ()):
            lanes[np.arange(len(hubs)), hubs] = True
        return lists

    def _certify(self) -> Certificate:
        """Each side's proof rules out that side's lanes. Slow proofs alternate sides."""
        self._proofs += 1
        self.context.steady()
        slow = self.context.problem.is_large or self._sweeps_per_proof() > 6
        sides = [self._proofs % 2] if slow else SIDES
        return certify(self.relaxation, self.temperature, sides, self.far_lanes)

    def _tighten(self, certificate: Certificate) -> None:
        self.bound = max(self.bound, certificate.bound)
        if self._proofs == 1:
            self._pace.first_bound = self.bound
        relaxation, cutoff = self.relaxation, self.context.best.cutoff
        live, opened, removed = certificate.survivors(relaxation.live, relaxation.opened, cutoff)
        if self.bound < self.context.best.cutoff:
            self.removed = min(self.removed, removed)
            narrow_bins(relaxation)
            wide = self.context.best.cost > (1 + WIDE_GAP) * self.bound
            if not relaxation.restrict(live, self.short_lists(relaxation, wide), opened):
                self.bound = np.inf
        self.context.best.prove(min(self.bound, self.removed))

    def _sweeps_per_proof(self) -> float:
        """A rough cost of one side's proof, which pairs the lanes that it prices."""
        lanes, listed = self.relaxation.live[0], self.relaxation.listed[0]
        if self.far_lanes:
            lanes = self.far_lanes.bounds(self.relaxation, self.temperature)[0].near
        return 1.5 + 0.2 * float(lanes.sum() / listed.sum()) ** 2


def _flows(problem: Problem, searcher: Searcher) -> tuple[Flows, Flows]:
    """Shares the temperature among flows by their typical trunk cost.

    A tenth goes by the offices' volumes, since pairs with no flow still carry crowding prices.
    """
    origins, destinations = problem.sides
    weight = np.outer(
        origins.volume / origins.volume.sum(), destinations.volume / origins.volume.sum()
    )
    typical = problem.pooling.flows if problem.pooling else problem.typical_trunk()
    if typical.any():
        weight = 0.1 * weight + 0.9 * typical / typical.sum()
    weight = np.maximum(weight * len(weight) * 0.7, 1e-20).astype(np.float32)

    def seen_from(side: int, weight: np.ndarray) -> Flows:
        this, other = problem.sides[side], problem.sides[1 - side]
        return Flows(
            trunk=problem.trunks[side],
            weight=padded(weight, 1.0),
            weight_sum=weight.sum(1, dtype=float),
            volume=this.volume,
            other_volume=padded(other.volume),
            other_capacity=other.capacity,
        )

    return seen_from(0, weight), seen_from(1, weight.T)
