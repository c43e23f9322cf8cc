"""One side's multipliers at a node."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from postscen.solvers.bound.kernels.messages import Multipliers
from postscen.solvers.problem.arrays import aligned_copy


@dataclass(frozen=True)
class SideState:
    multipliers: Multipliers
    written: np.ndarray  # the lanes that have a message
    value: np.ndarray  # v
    share: np.ndarray  # ln μ
    of_terms: dict[type, Any]  # each term's named tuple of arrays, by the term's class

    def copy(self) -> "SideState":
        return replace(
            self,
            multipliers=Multipliers(*map(aligned_copy, self.multipliers)),
            value=self.value.copy(),
            share=self.share.copy(),
            of_terms={kind: copy_of(arrays) for kind, arrays in self.of_terms.items()},
        )

    @property
    def term_bytes(self) -> int:
        return sum(array.nbytes for arrays in self.of_terms.values() for array in arrays)

    @property
    def bytes(self) -> int:
        arrays = *self.multipliers, self.value, self.share
        return self.term_bytes + sum(array.nbytes for array in arrays)


def copy_of(arrays: Any) -> Any:
    return type(arrays)(*map(np.copy, arrays))
