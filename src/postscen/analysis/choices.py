"""What can be chosen in a comparison, and which choice wins.

Hubs, capacities, vehicles, modes and rules are chosen. Volumes, prices and times happen to an
operator, so only plans that share them with the baseline compete.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

from postscen.analysis.case import TODAYS_PLAN, Case
from postscen.analysis.comparison import Difference
from postscen.analysis.inputs import only_sites_differ
from postscen.analysis.today import Today
from postscen.model.costs.pricing import price
from postscen.model.result import OPTIMAL_GAP


class Effort(IntEnum):
    """A choice has to beat each that takes less effort."""

    KEEP = 0
    REPLAN = 1
    BASELINE = 2  # in place of re-planning, where the baseline is not in today's circumstances
    CHANGE = 3


@dataclass(frozen=True)
class Choice:
    case: Case
    effort: Effort


@dataclass(frozen=True, eq=False)
class Decision:
    baseline: Case
    differences: Sequence[Difference]
    today: Today | None

    @cached_property
    def is_for_today(self) -> bool:
        """Whether the baseline has today's volumes and prices."""
        return self.today is not None and Difference(self.today.plan, self.baseline).is_choice

    @property
    def awaits_replanning(self) -> bool:
        if self.today is None or not self.is_for_today:
            return False
        return self.today.replanned is None and not self.today.cannot_be_replanned

    @property
    def events(self) -> list[Case]:
        return [d.case for d in self.differences if not d.mismatch and not d.is_choice]

    @cached_property
    def choices(self) -> list[Choice]:
        """The least effort first. None breaks a rule, and none is listed twice."""
        found: list[Choice] = []
        for choice in self._candidates():
            if not choice.case.breaks_rules and not any(_repeats(choice, c) for c in found):
                found.append(choice)
        return found

    @cached_property
    def cheapest(self) -> Choice | None:
        """Of those that cost the same, the one that takes least effort."""
        least = min((choice.case.cost for choice in self.choices), default=0.0)
        return next((c for c in self.choices if c.case.cost <= least + c.case.claim.noise), None)

    @cached_property
    def rivals(self) -> list[Choice]:
        """The choices that the cheapest is not proven to beat, or to match within the gap that
        counts as optimal."""
        if (best := self.cheapest) is None:
            return []

        def is_rival(other: Choice) -> bool:
            if other.effort < best.effort:
                return other.case.claim.low <= best.case.cost + best.case.claim.noise
            if other.effort < Effort.CHANGE:  # a better plan for it would be the same decision
                return False
            return other.case.claim.low * (1 + OPTIMAL_GAP) < best.case.cost - best.case.claim.noise

        return [other for other in self.choices if other is not best and is_rival(other)]

    @property
    def winner(self) -> Choice | None:
        return None if self.rivals or self.awaits_replanning else self.cheapest

    def _candidates(self) -> Iterator[Choice]:
        today, baseline = self.today, self.baseline
        if today and self.is_for_today:
            yield Choice(today.plan, Effort.KEEP)
            if today.replanned:
                yield Choice(today.replanned, Effort.REPLAN)
        elif today and (kept := price(baseline.scenario, today.plan.priced.plan)).priceable:
            case = replace(baseline, name=TODAYS_PLAN, priced=kept, result=None)
            yield Choice(case, Effort.KEEP)
        yield Choice(baseline, Effort.CHANGE if self.is_for_today else Effort.BASELINE)
        for difference in self.differences:
            if difference.is_choice:
                yield Choice(difference.case, Effort.CHANGE)


def _repeats(choice: Choice, earlier: Choice) -> bool:
    """As when the solver may choose hubs, and keeps those that there are."""
    if choice.effort < Effort.CHANGE:
        return False
    if choice.case is earlier.case:
        return True
    same_plan = Difference(earlier.case, choice.case).keeps_plan
    return same_plan and only_sites_differ(earlier.case.scenario, choice.case.scenario)
