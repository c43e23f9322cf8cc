"""Both sides' rows in the one layout that the searches' kernels read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.problem.arrays import padded
from postscen.solvers.problem.sides import Side


class RowTables(NamedTuple):
    volume: np.ndarray  # [side, office, row]; the last office is nobody, and has none
    threshold: np.ndarray  # [side, hub, row]
    share: np.ndarray  # by side: each row's part in a hub's excess


def row_tables(sides: Sequence[Side]) -> RowTables:
    rows = max(len(side.rows.volume) for side in sides)
    volume = np.zeros((2, max(len(side.volume) for side in sides) + 1, rows))
    threshold = np.full((2, len(sides[0].capacity), rows), HUGE)
    for number, side in enumerate(sides):
        own, offices = side.rows.volume.shape
        volume[number, :offices, :own] = side.rows.volume.T
        # Lanes keep mail out of a hub that has no room for it, so that is no excess to weigh.
        threshold[number, :, :own] = np.where(
            side.rows.threshold > 0, side.search_threshold, HUGE
        ).T
    share = np.array([side.rows.day_share if side.soft.any() else 1.0 for side in sides])
    return RowTables(padded(volume), padded(threshold, HUGE), share)
