"""Raising the bound for the whole problem by cooling, and removing the lanes that it rules out."""

from itertools import count

import numpy as np

from postscen.solvers.far_lanes import FarLanes
from postscen.solvers.kernels.messages import Flows
from postscen.solvers.monitor import Monitor
from postscen.solvers.problem import SIDES, Masks, Problem, padded
from postscen.solvers.proof import Certificate, certify
from postscen.solvers.relaxation import Relaxation
from postscen.solvers.search import Searcher

HOT, COLD = 0.05, 0.0004  # temperatures, as fractions of the cost per office
FEW_LANES = 2_000_000  # flows × hubs; up to here a proof simply prices them all
LONGEST_LIST = 12  # hubs an office
MOST_MESSAGES = 80_000_000  # a side, before blocks of offices pool their lists


class Ascent:
    def __init__(self, monitor: Monitor, searcher: Searcher) -> None:
        self.monitor, self.searcher = monitor, searcher
        problem = monitor.problem
        self.began_with_plan = monitor.best is not None
        if self.began_with_plan:  # a vast price can prove infeasibility, but upsets the ascent
            problem = problem.softened(searcher.scale)
        self.relaxation = Relaxation(monitor, _flows(problem, searcher), monitor.threads)
        self.far_lanes = FarLanes(problem) if problem.flows * problem.hubs > FEW_LANES else None
        self.list_length = min(max(MOST_MESSAGES // problem.flows, 4), LONGEST_LIST)
        self.bound = 0.0  # for the plans on live lanes
        self.removed = np.inf  # the least bound of any plan on a removed lane
        self.temperature = HOT * searcher.scale
        self._proofs = 0
        listed = self._with_best_plan(searcher.nearby(self.list_length))
        self.relaxation.begin(listed)
        if not self.relaxation.restrict(problem.allowed(), listed):
            monitor.prove(np.inf)

    def cool(self, hot: float, cold: float, sweeps: int, stages: int, share: float) -> None:
        """Hurries down to `cold` if the sweeps would take over a `share` of the time left."""
        monitor, scale = self.monitor, self.searcher.scale
        if self.bound > 0 and monitor.best:  # a wide gap takes heat to close
            gap = monitor.cost / self.bound - 1
            hot, cold = max(hot, min(2 * gap, 0.3)), max(cold, min(gap / 10, 0.02))
            self.relaxation.restrict(
                self.relaxation.live, self.short_lists(self.relaxation, wide=True)
            )
        began, allowance = monitor.seconds, monitor.time_left * share
        progress, due = 0.0, 1 / stages - 1e-6
        for done in count():
            if progress == 1 or monitor.finished:
                return
            self.temperature = scale * hot * (cold / hot) ** progress
            before = monitor.seconds
            self.relaxation.sweep(self.temperature)
            sweep = max(monitor.seconds - before, 1e-9)
            if done % (2 if monitor.problem.is_large else 6) == 0:
                sweeps_per_proof = self._sweeps_per_proof()
            proof = sweep * sweeps_per_proof
            # A proof gets quicker as the multipliers settle, so sweeps always have their share.
            spare = began + allowance - monitor.seconds - min(proof, 0.6 * allowance)
            sweeps_left = min((1 - progress) * sweeps, spare / sweep + 1)
            progress = 1.0 if sweeps_left < 1.001 else progress + (1 - progress) / sweeps_left
            # A proof on the way may cost no more than half of the sweeps still to come.
            if progress == 1 or (progress >= due and spare - proof > sweeps_left * sweep / 2):
                due = progress + 1 / stages - 1e-6
                self._tighten(self._certify())
                if not monitor.finished:
                    self.follow(self.relaxation)

    def drop_crowding_if_idle(self) -> None:
        """Crowding prices double a sweep's cost and settle slowly. They pay only where hubs are
        close or the trunk is dear, so this tries the bound without them."""
        relaxation, monitor = self.relaxation, self.monitor
        if not any(side.multipliers.crowding.any() for side in relaxation.state):
            relaxation.crowding_step = 0.0
            return
        with_prices = relaxation.state, relaxation.crowding_step
        relaxation.drop_crowding()
        for factor in np.geomspace(10, 1, paced(monitor.problem, 40)):
            relaxation.sweep(factor * self.temperature)
        certificate = certify(relaxation, self.temperature, SIDES, self.far_lanes)
        if certificate.bound > self.bound - 0.05 * (monitor.cutoff - self.bound):
            self._tighten(certificate)
        else:
            relaxation.state, relaxation.crowding_step = with_prices

    def follow(self, relaxation: Relaxation) -> None:
        """Repairs and improves the plan that the shares suggest."""
        rounds = paced(self.monitor.problem, 60)
        self.searcher.explore(rounds, 0.005, relaxation.listed, relaxation.rounded())

    def short_lists(self, relaxation: Relaxation, wide: bool = False) -> Masks:
        fewest = self.list_length if wide else min(4, self.list_length)
        return self._with_best_plan(relaxation.short_lists(fewest, self.list_length, depth=40))

    def _with_best_plan(self, lists: Masks) -> Masks:
        """Multipliers run away on lists that hold no plan."""
        for lanes, hubs in zip(lists, self.monitor.best or ()):
            lanes[np.arange(len(hubs)), hubs] = True
        return lists

    def _certify(self) -> Certificate:
        """Each side's proof rules out that side's lanes. Where proofs are dear they take turns."""
        self._proofs += 1
        dear = self.monitor.problem.is_large or self._sweeps_per_proof() > 6
        sides = [self._proofs % 2] if dear else SIDES
        return certify(self.relaxation, self.temperature, sides, self.far_lanes)

    def _tighten(self, certificate: Certificate) -> None:
        self.bound = max(self.bound, certificate.bound)
        live, removed = certificate.survivors(self.relaxation.live, self.monitor.cutoff)
        if self.bound < self.monitor.cutoff:
            self.removed = min(self.removed, removed)
            wide = self.monitor.cost > 1.01 * self.bound
            if not self.relaxation.restrict(live, self.short_lists(self.relaxation, wide)):
                self.bound = np.inf
        self.monitor.prove(min(self.bound, self.removed))

    def _sweeps_per_proof(self) -> float:
        """A rough cost of one side's proof, which pairs the lanes that it prices."""
        lanes, listed = self.relaxation.live[0], self.relaxation.listed[0]
        if self.far_lanes:
            lanes = self.far_lanes.loans(self.relaxation, self.temperature)[0].near
        return 1.5 + 0.2 * float(lanes.sum() / listed.sum()) ** 2


def paced(problem: Problem, steps: int) -> int:
    """Steps on a large network are dear, and each averages over so much that fewer will do."""
    return steps // 4 if problem.is_large else steps


def _flows(problem: Problem, searcher: Searcher) -> tuple[Flows, Flows]:
    """Shares the temperature among flows by their typical trunk cost.

    A tenth goes by the offices' volumes, since pairs with no flow still carry crowding prices.
    """
    origins, destinations = problem.sides
    weight = np.outer(
        origins.volume / origins.volume.sum(), destinations.volume / origins.volume.sum()
    )
    typical = problem.typical_trunk()
    if typical.any():
        weight = 0.1 * weight + 0.9 * typical / typical.sum()
    weight = np.maximum(weight * len(weight) * 0.7, 1e-20).astype(np.float32)

    def seen_from(side: int, weight: np.ndarray) -> Flows:
        own, other = problem.sides[side], problem.sides[1 - side]
        return Flows(
            trunk=problem.trunks[side],
            weight=padded(weight, 1.0),
            weight_sum=weight.sum(1, dtype=float),
            volume=own.volume,
            other_volume=padded(other.volume),
            other_capacity=other.capacity,
        )

    return seen_from(0, weight), seen_from(1, weight.T)
