"""The hubs' knapsacks where no hub is optional."""

from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.hub_totals import HubTotals
from postscen.solvers.bound.kernels.shares import share_offices
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import HubTerm


class _NoArrays(NamedTuple):
    """The knapsacks' v is in every state already."""


class OpenHubsTerm(HubTerm[_NoArrays]):
    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.chance = relaxation, np.ones(relaxation.problem.hub_count)

    def begin(self, side: int, value: np.ndarray) -> _NoArrays:
        return _NoArrays()

    def balanced(self, side: int) -> np.ndarray:
        return self.relaxation.state[side].written

    def share(
        self,
        side: int,
        states: list[SideState],
        chosen: np.ndarray,
        score: np.ndarray,
        weight_sum: np.ndarray,
        temperature: float,
    ) -> None:
        choices, state = self.relaxation.choices[side], states[side]
        listed, shift = choices.listed & choices.free, state.multipliers.shift
        packing = self.relaxation.packing(side, state, listed, choices.bins)
        share_offices(packing, chosen, listed, score, weight_sum, temperature, shift)

    def totals(self, packed: np.ndarray, states: list[SideState], temperature: float) -> HubTotals:
        return HubTotals.of_open_hubs(packed)
