"""What every term can be asked. A term answers the questions that concern it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np

from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.params import Params
from postscen.solvers.problem.sides import LaneMasks, PlanArrays


class VolumeRows(NamedTuple):
    """Rows that sum one day's volume on each trunk lane."""

    rows: np.ndarray  # [i, j]
    per_unit: np.ndarray  # [i, j]: the coefficient of one unit
    flows: np.ndarray  # [s, t]


@dataclass
class PlanColumns:
    """The parts of a MILP that terms share."""

    lanes: Sequence[np.ndarray]  # each side's, by office and hub
    opened: np.ndarray  # by hub; NO_COLUMN for one that is not optional
    volume_rows: list[VolumeRows] = field(default_factory=list)
    has_routes: bool = False
    use_rows: dict[int, int] = field(default_factory=dict)  # by hub: the sum of its uses


class Term:
    joins_sides: ClassVar[bool] = False  # whether a search must change both sides at once

    def allows(self, plan: PlanArrays) -> bool:
        return True

    def cost(self, plan: PlanArrays) -> float:
        return 0.0

    @property
    def most_cost(self) -> float:
        """Of any plan that it allows."""
        return 0.0

    @property
    def least_cost(self) -> float:
        """Likewise. It may be negative."""
        return 0.0

    def prune(self, lanes: LaneMasks) -> None:
        """Removes, before any search, the lanes that it forbids."""

    def narrow(self, lanes: LaneMasks, opened: np.ndarray) -> bool:
        """Removes the lanes that it forbids, given the others and the optional hubs that must be
        used, to which it may add. False if no plan can remain."""
        return True

    def among(self, hubs: np.ndarray) -> "Term":
        """With only these hubs, numbered afresh."""
        raise NotImplementedError

    def without_costs(self) -> "Term | None":
        """For asking whether any plan exists. None if it rules out no choice of hubs."""
        return None

    def add_to(self, model: SparseModel, columns: PlanColumns) -> None:
        """Its columns and rows in a MILP."""
        raise NotImplementedError

    def tuned(self, params: Params) -> Params:
        return params


Kind = TypeVar("Kind", bound=Term)


def term_of(terms: Sequence[Term], kind: type[Kind]) -> Kind | None:
    return next((term for term in terms if isinstance(term, kind)), None)
