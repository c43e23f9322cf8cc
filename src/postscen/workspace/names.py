"""Names for variants that the user has not named, short enough for a headline."""

from collections.abc import Sequence

from postscen.model import words
from postscen.model.changes import AddHub
from postscen.model.variants.variant import Step

LONGEST_NAME = 50


def short_name(steps: Sequence[Step], parent: str) -> str:
    """As many whole changes as fit, and a count of the rest."""
    parts = [_gist(step) for step in steps]
    if not parts:
        return words.shortened(f"Variant of {parent}", LONGEST_NAME)
    for shown in range(len(parts), 0, -1):
        rest = len(parts) - shown
        more = f" and {words.count(rest, 'more change')}" if rest else ""
        if len(name := "; ".join(parts[:shown]) + more) <= LONGEST_NAME:
            return name
    return words.shortened(parts[0], LONGEST_NAME - len(more) // 2) + more


def _gist(step: Step) -> str:
    if isinstance(step.change, AddHub):
        return step.description.rpartition(": ")[0]  # without its capacities and costs
    return step.description
