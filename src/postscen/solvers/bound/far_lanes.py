"""Bounding an office's far lanes without pricing their flows, so that large proofs stay quick.

At hub i in place of hub k, a flow saves at most its flat charge, plus its rate per km times the
most that any trunk from i is shorter than from k. So lane k's multipliers, less that saving, are
valid for lane i. Where access costs more per km than the trunk, this does not lower the bound.
A flow also saves its lateness, unless hub i is no quicker to any hub.
"""

from typing import NamedTuple

import numpy as np

from postscen.model.tariff import Band
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.problem.trunk_tables import flow_costs


class FarBounds(NamedTuple):
    near: np.ndarray  # the live lanes that have to be priced
    reference: np.ndarray  # [office, 1]: the hub with its top share
    saving: np.ndarray  # [office, hub]: the most that its flows save there, against `reference`


class FarLanes:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        usual = int(np.bincount(problem.trunks[0].tariff.ravel()).argmax())
        free = [n for n, tariff in enumerate(problem.tariffs) if tariff.bands == (Band(),)]
        self._flat, self._per_km, self._km_saved, self._irregular = [], [], [], []
        self._hours_saved = []
        for side, trunk in enumerate(problem.trunks):
            hours = trunk.surcharges.hours if trunk.surcharges else ()
            self._hours_saved.append(np.array([(row - hours).max(1) for row in hours]))
            flat, at_one_km = (_sent_costs(problem, side, usual, km) for km in (0.0, 1.0))
            km = np.where(trunk.tariff == usual, trunk.km, 0.0)
            self._flat.append(flat[:, None] + 1e-9 * at_one_km[:, None])  # a margin for rounding
            self._per_km.append((at_one_km - flat)[:, None] * (1 + 1e-6))
            self._km_saved.append(np.array([(row - km).max(1).clip(0) for row in km]))
            self._irregular.append(np.isin(trunk.tariff, [usual, *free], invert=True).sum(1) > 0)

    def bounds(self, relaxation: Relaxation, temperature: float) -> list[FarBounds]:
        """A hub that has a trunk with another tariff, or a barred one, is always priced in full."""
        found = []
        for side, reference in zip(SIDES, relaxation.rounded()):
            this, irregular = self.problem.sides[side], self._irregular[side]
            offices = np.arange(len(reference))
            saving = self._flat[side] + self._per_km[side] * self._km_saved[side][reference]
            saving += (this.volume * _crowding(relaxation, 1 - side)[reference])[:, None]
            if (more := self.problem.trunks[side].surcharges) and more.late_cost:
                slower = more.spare[offices, reference][:, None] - more.spare
                may_be_sooner = slower < self._hours_saved[side][reference] + 1e-9
                saving += may_be_sooner * (more.late_cost * this.mail)[:, None]
            saving[irregular[reference, None] | irregular] = HUGE
            level = this.cost[offices, reference] - relaxation.state[side].value[offices, reference]
            margin = self.problem.params.ascent.far_margin  # as a proof moves the multipliers
            far = this.cost - saving > level[:, None] + margin * temperature
            near = relaxation.listed[side] | (relaxation.live[side] & ~far)
            found.append(FarBounds(near, reference[:, None], saving))
        return found


def _sent_costs(problem: Problem, side: int, number: int, km: float) -> np.ndarray:
    """What each office's flows would cost if they all went so far at this tariff."""
    trunk, sums = problem.trunks[0], np.zeros(len(problem.sides[side].volume))
    for part in problem.carried.parts():
        problem.clock.check()
        costs = flow_costs(trunk, problem.tariffs[number], number, part.pairs, km)
        sums += np.bincount(
            part.pairs[side], np.where(np.isfinite(costs), costs, trunk.barred), len(sums)
        )
    return sums


def _crowding(relaxation: Relaxation, side: int) -> np.ndarray:
    """By hub of the other side: the most that this side's λ charge a unit of volume there."""
    return relaxation.state[side].multipliers.crowding.max(2).sum((0, 2), dtype=float)
