"""Corrections: the changes that say how things are today, and so are no what-if.

They stand before the what-ifs: at the head of the list, or straight after an adopted plan.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from postscen.model.changes import AdoptPlan, Change, SetActuals
from postscen.model.variants.variant import COUNTING, Variant


@dataclass(frozen=True)
class Era:
    """The part of a variant's list in which one plan is today's. `start` follows its adoption."""

    variant: Variant
    start: int

    @classmethod
    def latest(cls, variant: Variant) -> "Era":
        return cls(variant, max(_starts(variant)))

    @classmethod
    def of_actuals(cls, variant: Variant) -> "Era":
        """Actuals are what was spent on the plan that ran when they were given. Held against a
        plan adopted later, its saving would pass for an error of the model."""
        starts = _starts(variant)
        given = [
            n for n, c in enumerate(variant.changes) if isinstance(c, SetActuals) and c.enabled
        ]
        if not (given or variant.base.actuals):
            return cls(variant, starts[-1])
        earlier = (start for start in starts if start <= max(given, default=0))
        return cls(variant, max(earlier, default=starts[0]))

    @property
    def is_latest(self) -> bool:
        return _end(self.variant.changes, self.start) == len(self.variant.changes)

    @property
    def corrections(self) -> tuple[Change, ...]:
        changes = self.variant.changes[self.start : _end(self.variant.changes, self.start)]
        return tuple(change for change in changes if change.corrects_today)

    @cached_property
    def today(self) -> Variant:
        return self.today_with(self.corrections)

    def today_with(self, corrections: Sequence[Change]) -> Variant:
        before, after = self.variant.changes[: self.start], self.variant.changes[self.start :]
        counting = (change for change in after if isinstance(change, COUNTING))
        return Variant(self.variant.base, (*before, *corrections, *counting))

    def in_list(self, changes: Sequence[Change], corrections: Sequence[Change]) -> list[Change]:
        """Another list of the same network with these corrections, if it has this era."""
        before = self.variant.changes[: self.start]
        if tuple(changes[: self.start]) != before:
            return list(changes)
        end = _end(changes, self.start)
        what_ifs = (change for change in changes[self.start : end] if not change.corrects_today)
        return [*before, *corrections, *what_ifs, *changes[end:]]


def _starts(variant: Variant) -> list[int]:
    """Without a plan in the base, the first adoption gives the first today."""
    adoptions = [
        number
        for number, change in enumerate(variant.changes, 1)
        if isinstance(change, AdoptPlan) and change.enabled and not variant.steps[number - 1].misfit
    ]
    return adoptions if adoptions and not variant.base.current else [0, *adoptions]


def _end(changes: Sequence[Change], start: int) -> int:
    later = range(start, len(changes))
    adoptions = (n for n in later if isinstance(changes[n], AdoptPlan) and changes[n].enabled)
    return next(adoptions, len(changes))
