"""Which days and products each hub's knapsack stands for: those that it would fill most."""

from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.knapsacks import MOST_LOGIT
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.term import BoundTerm
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES


class _Weights(NamedTuple):
    logits: np.ndarray  # [row, hub]


class RowWeightsTerm(BoundTerm[_Weights]):
    changes_in_proof = False

    @staticmethod
    def applies_to(problem: Problem) -> bool:
        return problem.has_several_loads

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.params = relaxation, relaxation.params.row_weights

    def begin(self, side: int, value: np.ndarray) -> _Weights:
        problem = self.relaxation.problem
        plan = self.relaxation.context.best.plan or problem.nearest
        share = 1.0 * (plan[side][:, None] == np.arange(problem.hub_count))
        weights = _Weights(np.zeros(problem.sides[side].rows.threshold.shape))
        self._move(side, weights.logits, share, self.params.first_step)
        return weights

    def row_logits(self, side: int) -> np.ndarray:
        return self.of(self.relaxation.state[side]).logits

    def step(self, temperature: float) -> None:
        relaxation = self.relaxation
        for side in SIDES:
            choices = relaxation.choices[side]
            share = np.exp(np.minimum(relaxation.state[side].share, 0)) * choices.listed
            share = np.where(choices.free, share, choices.live)
            self._move(side, self.row_logits(side), share, self.params.step)
        relaxation.weigh_again()

    def _move(self, side: int, logits: np.ndarray, share: np.ndarray, step: float) -> None:
        """Towards the rows that these shares of the offices fill most."""
        rows = self.relaxation.problem.sides[side].rows
        share = share + 1e-6  # a hub without offices looks at the whole mail
        fill = np.where(
            rows.binds, rows.volume @ share / np.where(rows.binds, rows.threshold, 1), 0
        )
        fullest = np.maximum(fill.max(0), 1e-300)
        logits += step * (fill / np.where(rows.soft, 1.0, fullest) - 1)
        logits -= np.where(rows.soft, 0.0, logits.max(0))
        logits.clip(-MOST_LOGIT, MOST_LOGIT, out=logits)
