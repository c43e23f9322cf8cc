"""Tables by pair of offices, as a side's kernels read them, filled from the flows that exist."""

import numpy as np

from postscen.model.costs.carried import Carried
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.problem.arrays import aligned
from postscen.solvers.runtime.clock import Clock


class FlowTables:
    def __init__(
        self, carried: Carried, offices: tuple[np.ndarray, np.ndarray], clock: Clock
    ) -> None:
        """`offices` are each side's, in its order."""
        self._carried, self._clock = carried, clock
        self._sizes = [len(own) for own in offices]
        self._positions = np.zeros((2, len(carried.flows)), np.intp)
        for positions, own in zip(self._positions, offices):
            positions[own] = np.arange(len(own))

    def zeros(self, side: int, *leading: int) -> np.ndarray:
        """[…, s, t], with t padded to whole vectors."""
        return aligned((*leading, self._sizes[side], -(-self._sizes[1 - side] // WIDTH) * WIDTH))

    def fill(self, side: int, table: np.ndarray, values: np.ndarray) -> np.ndarray:
        """`values` are by the scenario's origin and destination, and 0 where there is no flow."""
        for part in self._carried.parts():
            if part.at.start:
                self._clock.check()
            at = self._positions[0][part.origins], self._positions[1][part.destinations]
            table[at[side], at[1 - side]] = np.minimum(values[part.pairs], HUGE)
        return table


def blocks_with_mail(volume: np.ndarray) -> np.ndarray:
    """[s, t // 8]"""
    return np.asarray((volume > 0).view(np.uint64) != 0)  # a vector's eight flags at once
