"""Raising the bound for the whole problem by cooling, and removing the lanes that it rules out."""

import numpy as np

from postscen.solvers.kernels.messages import Flows
from postscen.solvers.monitor import Monitor
from postscen.solvers.problem import SIDES, Masks, Problem, padded
from postscen.solvers.relaxation import Certificate, Relaxation
from postscen.solvers.search import Searcher

HOT, COLD = 0.05, 0.0004  # temperatures, as fractions of the cost per office
MOST_MESSAGES = 80_000_000  # a side, before blocks of offices pool their lists


class Ascent:
    def __init__(self, monitor: Monitor, searcher: Searcher) -> None:
        self.monitor, self.searcher = monitor, searcher
        problem = monitor.problem
        self.began_with_plan = monitor.best is not None
        if self.began_with_plan:  # a vast price can prove infeasibility, but upsets the ascent
            problem = problem.softened(searcher.scale)
        self.relaxation = Relaxation(monitor, _flows(problem, searcher), monitor.threads)
        self.list_length = int(np.clip(MOST_MESSAGES // problem.flows, 4, 12))
        self.bound = 0.0  # for the plans on live lanes
        self.removed = np.inf  # the least bound of any plan on a removed lane
        self.temperature = HOT * searcher.scale
        self._proof_seconds, self._proofs = 0.0, 0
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
        done = progress = 0.0
        while progress < 1 and not monitor.finished:
            end = min(1.0, progress + 1 / stages + 1e-9)
            while progress < end:
                self.temperature = scale * hot * (cold / hot) ** progress
                before = monitor.seconds
                self.relaxation.sweep(self.temperature)
                if not self._proof_seconds:
                    self._proof_seconds = (monitor.seconds - before) * self._sweeps_per_proof()
                done += 1
                spent = monitor.seconds - began + 1.2 * self._proof_seconds
                progress = max(done / sweeps, spent / max(allowance, 1e-9))
            before = monitor.seconds
            self._tighten(self._certify())
            self._proof_seconds = monitor.seconds - before
            if not monitor.finished:
                self.follow(self.relaxation)

    def drop_crowding_if_idle(self) -> None:
        """Crowding prices double a sweep's cost and settle slowly. They pay only where hubs are
        close or the trunk is dear, so this tries the bound without them."""
        relaxation, monitor = self.relaxation, self.monitor
        with_prices = relaxation.state, relaxation.crowding_step
        relaxation.drop_crowding()
        for temperature in np.geomspace(10 * self.temperature, self.temperature, 40):
            relaxation.sweep(temperature)
        certificate = relaxation.certify(self.temperature)
        if certificate.bound > self.bound - 0.05 * (monitor.cutoff - self.bound):
            self._tighten(certificate)
        else:
            relaxation.state, relaxation.crowding_step = with_prices

    def follow(self, relaxation: Relaxation) -> None:
        """Repairs and improves the plan that the shares suggest."""
        self.searcher.explore(60, 0.005, relaxation.listed, relaxation.rounded())

    def short_lists(self, relaxation: Relaxation, wide: bool = False) -> Masks:
        fewest = self.list_length if wide else 4
        return self._with_best_plan(relaxation.short_lists(fewest, self.list_length, depth=40))

    def _with_best_plan(self, lists: Masks) -> Masks:
        """Multipliers run away on lists that hold no plan."""
        for lanes, hubs in zip(lists, self.monitor.best or ()):
            lanes[np.arange(len(hubs)), hubs] = True
        return lists

    def _certify(self) -> Certificate:
        """Each side's proof rules out that side's lanes. Where proofs are dear they take turns."""
        self._proofs += 1
        sides = [self._proofs % 2] if self.monitor.problem.is_large else SIDES
        return self.relaxation.certify(self.temperature, sides)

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
        return 1 + self.monitor.problem.hubs / self.list_length / 3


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
