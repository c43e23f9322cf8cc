"""Whether actuals still belong to a network after its mail is replaced."""

from dataclasses import replace

from postscen.analysis.baseline.variance import TOLERANCE, variance_of
from postscen.model.changes import SetActuals
from postscen.model.variants.variant import Variant


def shifted_lines(old: Variant, new: Variant) -> dict[str, float]:
    """The lines with an actual whose cost the new mail moves by enough to pass for an error of the
    model, and by what share. The largest comes first."""
    before, after = variance_of(old), variance_of(new)
    if before is None or after is None:
        return {}
    costs = {line.part: line.model for line in before.lines if line.model}
    shifts = {ln.part: ln.model / costs[ln.part] - 1 for ln in after.lines if ln.part in costs}
    largest_first = sorted(shifts, key=lambda part: -abs(shifts[part]))
    return {part: shifts[part] for part in largest_first if abs(shifts[part]) > TOLERANCE}


def without_actuals(variant: Variant) -> Variant:
    """A calibration stays, as it corrects the rates and not the mail."""
    changes = tuple(change for change in variant.changes if not isinstance(change, SetActuals))
    return Variant(replace(variant.base, actuals=()), changes)
