"""What the relaxation, the proof and the tree ask of each rule's multipliers."""

from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from postscen.solvers.bound.hub_totals import HubTotals
from postscen.solvers.bound.kernels.messages import Flows
from postscen.solvers.bound.state import SideState
from postscen.solvers.problem.sides import LaneMasks

Arrays = TypeVar("Arrays")


class Child(NamedTuple):
    live: LaneMasks
    opened: np.ndarray  # the optional hubs that it must use


class BoundTerm(Generic[Arrays]):
    """It keeps its multipliers in each `SideState`, so that they are copied with a node."""

    allows_far_lanes: ClassVar[bool] = True  # whether a proof may leave far lanes unpriced
    changes_in_proof: ClassVar[bool] = True  # if so, a proof works on a copy of its arrays

    def begin(self, side: int, value: np.ndarray) -> Arrays:
        """Its first multipliers, given the first v."""
        raise NotImplementedError

    def of(self, state: SideState) -> Arrays:
        return state.of_terms[type(self)]

    def restrict(self, is_new_node: bool) -> bool:
        """Called when the lanes have changed. False if no plan can remain."""
        return True

    def priced_flows(self, side: int, flows: Flows) -> Flows:
        """With its prices on trunk lanes."""
        return flows

    def row_logits(self, side: int) -> np.ndarray | None:
        """How it weighs the rows of hubs with several loads."""
        return None

    def step(self, temperature: float) -> None:
        """Ends a sweep."""

    def proof_parts(self, states: list[SideState]) -> np.ndarray:
        """The numbers that it adds to the bound."""
        return np.zeros(0)

    def split(self) -> list[Child]:
        """Children for the tree, if it is in enough doubt."""
        return []


class OfficeTerm(BoundTerm[Arrays]):
    """One that sends a message to each lane of an office, as the office's flows do."""

    weight: list[np.ndarray]  # by side and office: its share of the temperature

    def message(self, side: int, states: list[SideState], temperature: float) -> np.ndarray:
        raise NotImplementedError

    def absorb(self, side: int, state: SideState, message: np.ndarray, chosen: np.ndarray) -> None:
        """Moves its multipliers, once the `chosen` lanes have their new shares."""
        raise NotImplementedError

    def proof_costs(self, side: int, states: list[SideState]) -> tuple[np.ndarray, np.ndarray]:
        """What lanes pay in a proof: on this side as it stands, and on the other as is valid."""
        raise NotImplementedError


class HubTerm(BoundTerm[Arrays]):
    """The hubs' knapsacks, among which offices are shared. A relaxation has exactly one."""

    chance: np.ndarray  # of each hub being open
    sweeps_per_cycle: int = 1  # after which its sweeps repeat their work

    def balanced(self, side: int) -> np.ndarray:
        """The lanes whose multipliers the last sweep brought up to date."""
        raise NotImplementedError

    def sums_to_balance(self, side: int, listed_sums: np.ndarray, temperature: float) -> np.ndarray:
        """The flows' messages on those lanes, given the ones on the short lists."""
        return listed_sums

    def share(
        self,
        side: int,
        states: list[SideState],
        chosen: np.ndarray,
        score: np.ndarray,
        weight_sum: np.ndarray,
        temperature: float,
    ) -> None:
        raise NotImplementedError

    def packed_items(self, items: np.ndarray, value: np.ndarray) -> np.ndarray:
        """By hub: how many rows its knapsack's table needs in a proof."""
        return items.sum(0)

    def totals(self, packed: np.ndarray, states: list[SideState], temperature: float) -> HubTotals:
        """For a proof, given the sum of each hub's two knapsacks."""
        raise NotImplementedError
