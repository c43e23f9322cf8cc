"""Each hub's one knapsack. Where it has several loads, that is a weighted sum of their rows.

Any such sum of hard limits holds for every plan. For a hub that may overflow, each row's weight is
at most its part in the mean cost, so the sum never overflows by more than the plan pays for.
"""

from typing import NamedTuple

import numpy as np

from postscen.model.tariff import SLACK
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.problem.sides import Side

MOST_LOGIT = 8.0


class Knapsacks(NamedTuple):
    volume: np.ndarray  # [office, hub]
    threshold: np.ndarray  # by hub, with the slack; HUGE if unlimited
    overflow_price: np.ndarray


def knapsacks_of(side: Side, logits: np.ndarray | None) -> Knapsacks:
    """`logits` weigh the rows, by row and hub. Volumes are on the scale of the side's own."""
    rows = side.rows
    if logits is None:
        volume = np.repeat(side.volume[:, None], len(side.capacity), axis=1)
        threshold = side.threshold * np.where(side.soft, 1 + SLACK, 1)
        return Knapsacks(volume, threshold, side.overflow_price)
    threshold = np.where(rows.binds, rows.threshold, 1.0)
    of_soft = rows.day_share / (1 + np.exp(-logits))
    weight = np.where(rows.soft, of_soft, np.exp(logits) / threshold) * rows.binds
    volume, is_limited = rows.volume.T @ weight, rows.binds.any(0)
    scale = side.volume.sum() / np.where(is_limited, volume.sum(0), side.volume.sum())
    slack = np.where(rows.soft, 1 + SLACK, 1) + 1e-12  # also for the rounding of these sums
    room = np.where(is_limited, (weight * threshold).sum(0) * scale * slack, HUGE)
    return Knapsacks(volume * scale, room, rows.overflow_price / scale)
