"""Raising the bound for the whole problem by cooling, and removing the lanes that it rules out."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean

import numpy as np

from postscen.solvers.bound.crowding import lend_crowding
from postscen.solvers.bound.far_lanes import FarLanes
from postscen.solvers.bound.flows import weighted_flows
from postscen.solvers.bound.near_misses import narrow_bins
from postscen.solvers.bound.pace import Pace
from postscen.solvers.bound.proof import Certificate, certify
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.room_price import try_room_prices
from postscen.solvers.bound.terms.in_use import relaxation_of
from postscen.solvers.params.bound import Cooling
from postscen.solvers.problem.sides import SIDES, LaneMasks
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.search import Hint, Search


class Ascent:
    def __init__(self, context: Context, search: Search) -> None:
        self.context, self.search, self.params = context, search, context.params.ascent
        problem = context.problem
        self.began_with_plan = context.best.plan is not None
        if self.began_with_plan:  # the full barred price proves infeasibility, but slows ascent
            problem = problem.softened(search.scale, context.best.plan)
        self.relaxation = relaxation_of(context, weighted_flows(problem), context.threads.count)
        has_many_lanes = problem.flow_count * problem.hub_count > self.params.most_priced_lanes
        may_skip = all(term.allows_far_lanes for term in self.relaxation.terms)
        self.far_lanes = FarLanes(problem) if has_many_lanes and may_skip else None
        self.bound = 0.0  # for the plans on live lanes
        self.removed = np.inf  # the least bound of any plan on a removed lane
        self.temperature = context.params.first.cooling.hot * search.scale
        self._proofs, self._sweeps, self._pace = 0, 0, Pace(context.params)
        self._sweep_seconds = deque[float](maxlen=self.relaxation.hubs.sweeps_per_cycle)
        worth, full = search.room_costs(), self.params.full * search.scale
        self.hubs_are_full = any(np.median(costs, 1).mean() > full for costs in worth)
        self._begin([self.params.first_room_cost * self.hubs_are_full * costs for costs in worth])

    def _begin(self, room_costs: list[np.ndarray]) -> None:
        length = self._list_length(self.context.params.lists.longest)
        listed = self._with_best_plan(self.search.nearby(length, room_costs))
        values = self.search.first_values() or [-costs for costs in room_costs]
        self.relaxation.begin(listed, values)
        if self.hubs_are_full:
            self.relaxation.proof_fineness = self.context.params.bins.fineness_when_full
        if not self.relaxation.restrict(self.context.problem.allowed(), listed):
            self.context.best.prove(np.inf)

    def cool(self, cooling: Cooling) -> None:
        """Sweeps at falling temperatures, with proofs on the way and at the end."""
        if not self.packing_is_tight:
            hot, cold = self._warmed(cooling)
            self._cool(replace(cooling, hot=hot, cold=cold), until=lambda: self.packing_is_tight)
        if self.packing_is_tight and not self.context.best.settled:
            self._cool_tight()

    def _cool_tight(self) -> None:
        relaxation, params = self.relaxation, self.context.params.tight_packing
        best = self.context.best
        relaxation.bins_per_office = max(relaxation.bins_per_office, params.bins_per_office)
        relaxation.proof_fineness = params.fineness
        relaxation.restrict(relaxation.live, relaxation.live)
        for certificate in try_room_prices(relaxation, best.gap_left, self.search.scale):
            self._tighten(certificate)
            if best.settled:
                return
        self._cool(params.cooling)

    def _cool(self, cooling: Cooling, until: Callable[[], bool] = lambda: False) -> None:
        clock, best, scale = self.context.clock, self.context.best, self.search.scale
        hot, cold, sweeps = cooling.hot, cooling.cold, cooling.sweeps
        began, allowance = clock.seconds, clock.time_left * cooling.time_fraction
        progress, due = 0.0, 1 / cooling.proofs - 1e-6
        since_proof = 0
        while progress < 1 and not best.settled and not until():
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
                if self.params.follows_root and not best.settled:
                    self.search_from(self.relaxation)
        self._pace.is_hurried = False

    @property
    def packing_is_tight(self) -> bool:
        """Whether a wide gap is left, on a small network whose hubs can hardly hold the mail."""
        problem, best = self.context.problem, self.context.best
        params, hubs = self.context.params.tight_packing, problem.hub_count
        return bool(
            self.hubs_are_full
            and 0 < (1 + params.least_gap) * self.bound < best.cost
            and not (problem.pooling or problem.routes or problem.has_several_loads)
            and problem.flow_count * hubs**2 <= params.most_pairs
            and problem.flow_count <= (params.most_offices_per_hub * hubs) ** 2
            and min(side.spare_room for side in problem.sides) <= params.most_spare
        )

    def _warmed(self, cooling: Cooling) -> tuple[float, float]:
        best, relaxation = self.context.best, self.relaxation
        if not (self.bound > 0 and best.plan):
            return cooling.hot, cooling.cold
        gap = best.cost / self.bound - 1
        if self.context.params.lists.widen:
            is_wide = gap > self.params.wide_gap
            relaxation.proof_fineness = 2 if self.hubs_are_full and is_wide else 1
            relaxation.restrict(relaxation.live, self.short_lists(relaxation, wide=True))
        warming = self.params.warming_when_full if self.hubs_are_full else self.params.warming
        if gap <= warming.least_gap:
            return cooling.hot, cooling.cold
        hot = min(warming.hot_per_gap * gap, warming.hottest)
        cold = min(warming.cold_per_gap * gap, warming.warmest_cold)
        return max(cooling.hot, hot), max(cooling.cold, cold)

    def _sweep(self) -> float:
        """Returns the seconds that a sweep takes."""
        relaxation, before = self.relaxation, self.context.clock.seconds
        relaxation.sweep(self.temperature)
        self._sweep_seconds.append(self.context.clock.seconds - before)
        self._pace.time_sweep(relaxation.listed, self._sweep_seconds[-1])
        every = self.context.params.lists.sweeps_per_listing
        if every and self._sweeps % every == 0:
            relaxation.restrict(relaxation.live, self.short_lists(relaxation))
        self._sweeps += 1
        return fmean(self._sweep_seconds)

    def drop_crowding_if_useless(self) -> None:
        """Crowding prices double a sweep's cost and settle slowly. They help only where hubs are
        close or the trunk is dear, so this tries the bound without them."""
        relaxation, context = self.relaxation, self.context
        if not any(side.multipliers.crowding.any() for side in relaxation.state):
            relaxation.crowding_step = 0.0
            return
        with_prices = relaxation.state, relaxation.crowding_step
        relaxation.drop_crowding()
        for factor in np.geomspace(
            10, 1, context.problem.scaled_steps(self.params.sweeps_without_crowding)
        ):
            relaxation.sweep(factor * self.temperature)
        certificate = certify(relaxation, self.temperature, SIDES, self.far_lanes)
        if certificate.bound > self.bound - 0.05 * (context.best.cutoff - self.bound):
            self._tighten(certificate)
        else:
            relaxation.state, relaxation.crowding_step = with_prices

    def search_from(self, relaxation: Relaxation) -> None:
        """Repairs and improves the plan that the shares suggest."""
        shares, chance = [side.share for side in relaxation.state], relaxation.hubs.chance
        self.search.follow(
            Hint(relaxation.rounded(), relaxation.listed, self.relaxation.live, shares, chance)
        )
        best = self.context.best
        if not (self.hubs_are_full and best.cost > (1 + self.params.repacking_gap) * best.bound):
            return
        if self._pace.allows_repacking and (offices := self.search.among_open_hubs()):
            before = best.cost
            if self.packing_is_tight:
                offices.recombine()
            else:
                offices.repack()
            self._pace.repacking_gained = best.cost < before

    def short_lists(self, relaxation: Relaxation, wide: bool = False) -> LaneMasks:
        params, context = self.context.params.lists, self.context
        if self.packing_is_tight:  # a small office may fill a gap in any hub
            return relaxation.live
        length = self._list_length(params.longest)
        if params.most_pairs:
            allowed = int((params.most_pairs / context.problem.flow_count) ** 0.5)
            length = min(max(allowed, min(params.shortest, length)), params.longest_wide)
        if not (wide and params.widen):
            lists = relaxation.short_lists(min(params.shortest, length), length, params.depth)
            return self._with_best_plan(lists)
        longest = self._list_length(params.longest_wide)
        lists = relaxation.short_lists(length, longest, params.wide_depth)
        if not self._pace.allows_lists(lists, context.best.cost, context.clock.time_left):
            lists = relaxation.short_lists(length, length, params.wide_depth)
        return self._with_best_plan(lists)

    def _list_length(self, longest: int) -> int:
        problem = self.context.problem
        in_memory = int(
            problem.params.lists.most_messages / (problem.flow_count * problem.walked_share)
        )
        return min(max(in_memory, 4), longest)

    def _with_best_plan(self, lists: LaneMasks) -> LaneMasks:
        """Multipliers grow without limit on lists that hold no plan."""
        for lanes, hubs in zip(lists, self.context.best.plan or ()):
            lanes[np.arange(len(hubs)), hubs] = True
        return lists

    def _certify(self) -> Certificate:
        """Each side's proof rules out that side's lanes. Slow proofs alternate sides."""
        self._proofs += 1
        self.context.steady()
        problem = self.context.problem
        if problem.flow_count * problem.hub_count**2 <= self.params.most_pairs_for_lending:
            for flows, state in zip(self.relaxation.flows, self.relaxation.state):
                lend_crowding(flows, state.multipliers, state.written)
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
            wide = self.context.best.cost > (1 + self.params.wide_gap) * self.bound
            if not relaxation.restrict(live, self.short_lists(relaxation, wide), opened):
                self.bound = np.inf
        self.context.best.prove(min(self.bound, self.removed))

    def _sweeps_per_proof(self) -> float:
        """A rough cost of one side's proof, which pairs the lanes that it prices."""
        lanes, listed = self.relaxation.live[0], self.relaxation.listed[0]
        if self.far_lanes:
            lanes = self.far_lanes.bounds(self.relaxation, self.temperature)[0].near
        estimate = 1.5 + 0.2 * float(lanes.sum() / listed.sum()) ** 2
        return float(np.clip(estimate, *self.params.sweeps_per_proof))
