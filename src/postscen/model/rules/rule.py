"""What every rule can be asked. A rule answers the questions that concern it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from postscen.model.costs.placement import Placement
from postscen.model.scenario import Role, Scenario

Obstacle = Literal[
    "closed",
    "role",
    "lock",
    "home",
    "lane",
    "route",
    "full",
    "transfers",
    "max_moves",
    "max_hubs",
    "max_opened",
    "max_closed",
]


@dataclass(frozen=True)
class Limit:
    """Where a plan stops holding as all mail grows evenly."""

    growth: float  # a fraction; below zero where the limit is passed already
    place: str  # such as "the Kazan hub"
    what: str  # such as "its capacity"
    is_soft: bool = False  # whether it may be passed at a price


class Rule:
    name: ClassVar[str]  # as files and the command line have it
    title: ClassVar[str]  # as pages have it, within a sentence
    is_basic: ClassVar[bool] = False  # whether every method honours it, and reports assume it
    part: ClassVar[str] = ""  # of the breakdown, if it has a price
    obstacle: ClassVar[Obstacle | None] = None  # if any breach of it stops a single move

    def is_used(self, scenario: Scenario) -> bool:
        """Whether it can make a difference here. Nothing else is asked of a rule that cannot."""
        return True

    def sentence(self, scenario: Scenario) -> str:
        """For a report's assumptions."""
        return ""

    def condition(self, scenario: Scenario) -> str:
        """For "no plan exists with …", if it can rule out plans."""
        return ""

    def lifted(self, scenario: Scenario) -> Scenario | None:
        """The scenario without it, if it can rule out plans and a user can lift it."""
        return None

    def cost(self, placement: Placement) -> float:
        return 0.0

    def breaches(self, placement: Placement) -> Iterator[str]:
        yield from ()

    def obstacles(self, moved: Placement, office: int, roles: Sequence[Role]) -> Iterator[Obstacle]:
        """What stops the move of one office that has led to this placement."""
        if self.obstacle and any(self.breaches(moved)):
            yield self.obstacle

    def limits(self, placement: Placement) -> Iterator[Limit]:
        yield from ()
