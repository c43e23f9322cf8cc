"""What an ascent has learnt about its own speed, and what it therefore has time for."""

from dataclasses import dataclass

from postscen.solvers.params import Params
from postscen.solvers.problem.sides import LaneMasks


@dataclass
class Pace:
    params: Params
    first_bound: float = 0.0
    seconds_per_pair: float = 0.0  # of listed lanes, in the last sweep
    is_hurried: bool = False  # whether the cooling skips sweeps
    repacking_gained: bool = True  # the last time

    def time_sweep(self, lists: LaneMasks, seconds: float) -> None:
        self.seconds_per_pair = seconds / _pairs(lists)

    @property
    def allows_repacking(self) -> bool:
        return self.repacking_gained or not self.is_hurried

    def allows_lists(self, lists: LaneMasks, cost: float, time_left: float) -> bool:
        """Longer lists slow each sweep. A short run needs them only if it began far off."""
        if cost > (1 + self.params.ascent.very_wide_gap) * self.first_bound:
            return True
        sweep = self.seconds_per_pair * _pairs(lists)
        return self.params.lists.fewest_wide_sweeps * sweep <= time_left


def _pairs(lists: LaneMasks) -> int:
    return int(lists[0].sum()) * int(lists[1].sum())
