"""Bounding an office's far lanes without pricing their flows, so that large proofs stay quick.

At hub i in place of hub k, a flow saves at most its flat charge, plus its rate per km times the
most that any trunk from i is shorter than from k. So lane i may borrow lane k's multipliers, less
that saving. Where access costs more per km than the trunk, the loss does not show in the bound.
"""

from typing import NamedTuple

import numpy as np

from postscen.model.tariff import Band, Tariff
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.kernels.trunk import Trunk
from postscen.solvers.problem import SIDES, Problem
from postscen.solvers.relaxation import Relaxation

MARGIN = 10  # temperatures by which a far lane must lose, since a proof moves the multipliers


class Loans(NamedTuple):
    near: np.ndarray  # the live lanes that have to be priced
    lender: np.ndarray  # [office, 1]: the hub with its top share
    loss: np.ndarray  # [office, hub]: the most that its flows save there, against the lender


class FarLanes:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        usual = int(np.bincount(problem.trunks[0].tariff.ravel()).argmax())
        free = [n for n, tariff in enumerate(problem.tariffs) if tariff.bands == (Band(),)]
        self._flat, self._per_km, self._shortcut, self._odd = [], [], [], []
        for trunk in problem.trunks:
            flat, at_one_km = (_sent_costs(trunk, problem.tariffs[usual], km) for km in (0.0, 1.0))
            km = np.where(trunk.tariff == usual, trunk.km, 0.0)
            self._flat.append(flat[:, None] + 1e-9 * at_one_km[:, None])  # a margin for rounding
            self._per_km.append((at_one_km - flat)[:, None] * (1 + 1e-6))
            self._shortcut.append(np.array([(row - km).max(1).clip(0) for row in km]))
            self._odd.append(np.isin(trunk.tariff, [usual, *free], invert=True).sum(1) > 0)

    def loans(self, relaxation: Relaxation, temperature: float) -> list[Loans]:
        """A hub that has a trunk with another tariff, or a barred one, takes no part in loans."""
        found = []
        for side, lender in zip(SIDES, relaxation.rounded()):
            own, odd, offices = self.problem.sides[side], self._odd[side], np.arange(len(lender))
            loss = self._flat[side] + self._per_km[side] * self._shortcut[side][lender]
            loss += (own.volume * _crowding(relaxation, 1 - side)[lender])[:, None]
            loss[odd[lender, None] | odd] = HUGE
            level = own.cost[offices, lender] - relaxation.state[side].value[offices, lender]
            far = own.cost - loss > level[:, None] + MARGIN * temperature
            near = relaxation.listed[side] | (relaxation.live[side] & ~far)
            found.append(Loans(near, lender[:, None], loss))
        return found


def _sent_costs(trunk: Trunk, tariff: Tariff, km: float) -> np.ndarray:
    """What each office's flows would cost if they all went so far at this tariff."""
    costs = (tariff.cost(row, km) for row in trunk.volume)
    return np.array([np.where(np.isfinite(row), row, trunk.barred).sum() for row in costs])


def _crowding(relaxation: Relaxation, side: int) -> np.ndarray:
    """By hub of the other side: the most that this side's λ charge a unit of volume there."""
    return relaxation.state[side].multipliers.crowding.max(2).sum((0, 2), dtype=float)
