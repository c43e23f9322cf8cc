"""How far the model is from the actuals, and what that means for a saving."""

import math

from postscen.analysis.baseline.calibration import Calibration
from postscen.analysis.baseline.variance import (
    TOLERANCE,
    Line,
    Variance,
    calibration_in,
    uncalibrated_variance_of,
    variance_of,
)
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.parts import part_title
from postscen.model import words
from postscen.model.variants.corrections import Era
from postscen.model.variants.variant import Variant

NO_CHECK = "A calibrated match is no independent check of the model."
FAR_OFF = 2.0  # times; a wrong period or unit is then likelier than a wrong rate
_UNCHECKED_CALIBRATION = (
    "The rates were calibrated to earlier actuals, and the model has not been checked since."
)
_MUCH_UNCHECKED = 0.05  # of the model's cost
_LEVEL = 0.0005  # a smaller share is worded as none
_LIMIT = words.percent(TOLERANCE)


def variance_warning(*variants: Variant) -> str:
    """One line for wherever a saving is stated. Empty unless a line is off by more than 5%.

    The variants are those that are compared. The first with actuals is checked, as a later one
    may be an edited copy, whose what-ifs would pass for errors of the model.
    """
    if len({_factors(variant) for variant in variants}) > 1:
        return "These plans are calibrated differently, so part of their difference is no saving."
    variance = next(filter(None, map(variance_of, variants)), None)
    if variance is None or not variance.lines_off:
        return ""
    worst = variance.lines_off[0]
    if variance.total.is_off:
        gap = f"the model is {_gap(variance.total)} the actuals"
    else:
        more = len(variance.lines_off) - 1
        others = f", and over {_LIMIT} off on {words.count(more, 'more line')}" if more else ""
        gap = f"the model is {_gap(worst)} the actuals on {_name(worst)}{others}"
    return f"Treat savings with care: for {_plan(variance)}, {gap}."


def variance_assumption(variant: Variant) -> str:
    """For a report's assumptions, however small the variance. Empty with neither actuals nor a
    calibration."""
    if (variance := variance_of(variant)) is None:
        return calibrated_sentence(variant)
    total = variance.total
    figures = f"{_model_cost(variance)}, against actuals of {words.number(total.actual)}"
    lines = ", ".join(f"{_name(line)} {signed_share(line)}" for line in variance.lines)
    return joined(
        f"Baseline: {_plan(variance)} costs {figures} ({signed_share(total)}). By line: {lines}.",
        coverage_sentence(variance),
        calibrated_sentence(variant),
    )


def variance_statement(variance: Variance) -> Statement:
    total, off = variance.total, variance.lines_off
    where = ""
    if variance.unchecked_share > _MUCH_UNCHECKED:
        where = f" on {words.listing([_name(line) for line in variance.lines], 5)}"
    elif variance.not_modelled:
        where = " on the modelled lines"
    subject = "The calibrated model" if variance.is_calibrated else "The model"
    title = f"{subject} is {_gap(total)} what you spend{where}"
    if all(abs(line.share) < _LEVEL for line in variance.lines):
        title = f"{subject} matches what you spend{where}"
    if total.is_off or len(variance.lines) == 1:
        title += "."
    elif off:
        named = [f"{_name(line)} is {_gap(line)}" for line in off]
        more = "1 more line is" if len(named) == 3 else f"{len(named) - 2} more lines are"
        rest = f"{more} over {_LIMIT} off"
        title += f", but {words.listing(named if len(named) <= 2 else [*named[:2], rest])}."
    elif all(abs(line.share) < _LEVEL for line in variance.lines):
        title += ", line by line."
    else:
        title += f", and within {_LIMIT} on every line."
    figures = (
        f"For {_plan(variance)} it gives {_model_cost(variance)}, "
        f"against actuals of {words.number(total.actual)}."
    )
    return Statement(title, joined(figures, _worst_sentence(variance)))


def coverage_sentence(variance: Variance) -> str:
    sentences = []
    if variance.unchecked:
        names = words.listing([part_title(part).lower() for part in variance.unchecked], 6, "or")
        share = words.percent(variance.unchecked_share)
        sentences.append(f"No actual is given for {names}, {share} of the model's cost.")
    if variance.not_modelled:
        amount = variance.settings.money_per_period(variance.not_modelled)
        sentences.append(f"The ledger has {amount} more that is not modelled.")
    if variance.may_lack_routes:
        sentences.append("Today's routes are not given, so all its mail is taken to go direct.")
    return joined(*sentences)


def calibrated_sentence(variant: Variant) -> str:
    if not calibration_in(Era.of_actuals(variant).corrections):
        return ""
    if variance_of(variant) is None:
        return _UNCHECKED_CALIBRATION
    before = uncalibrated_variance_of(variant)
    was = ""
    if before:
        worst = max(before.lines, key=lambda line: abs(line.share))
        was = (
            f"At the rates of the files it was {signed_share(before.total)} in all, "
            f"and {signed_share(worst)} on {_name(worst)}."
        )
    return joined("The rates are calibrated to the actuals.", NO_CHECK, was)


def calibration_points(calibration: Calibration) -> list[str]:
    """What calibrating would do, and what it would leave."""
    points, after = [], {line.part: line for line in calibration.after.lines}
    for parts, factor in calibration.factors.items():
        names = words.listing([part_title(part).lower() for part in parts]).capitalize()
        point = f"{names}: {words.percent(factor - 1, signed=True)}"
        lines = [after[part] for part in parts if part in after]
        if left := [f"{_name(ln)} {signed_share(ln)}" for ln in lines if abs(ln.share) >= 0.001]:
            point += f", which leaves {words.listing(left)}"
        if len(parts) > 1:
            point += ". They share a tariff, so they take one factor"
        points.append(point)
    for line in calibration.unscaled:
        points.append(f"{part_title(line.part)} stays as it is: {_why_unscaled(line)}")
    return points


def calibration_doubts(calibration: Calibration) -> list[str]:
    """What to settle first, as a factor would hide it."""
    doubts = []
    if any(not 1 / FAR_OFF <= factor <= FAR_OFF for factor in calibration.factors.values()):
        doubts.append(
            "So large a factor points to a wrong period, unit or match. Check those first."
        )
    scales_trunk = any("trunk" in parts for parts in calibration.factors)
    if scales_trunk and calibration.before.may_lack_routes:
        doubts.append(
            "Enter today's routes first, if any mail is transferred or uses another mode."
        )
    return doubts


def new_mail_sentence(shifts: dict[str, float]) -> str:
    lines = [
        f"{_part_name(part)} {words.percent(shift, signed=True)}" for part, shift in shifts.items()
    ]
    return (
        f"The actuals were spent on the earlier mail. This mail changes the model's costs "
        f"({', '.join(lines)}), which would read as an error of the model."
    )


def signed_share(line: Line) -> str:
    if math.isinf(line.share):
        return "with nothing spent"
    return _percent(line, signed=True) if abs(line.share) >= _LEVEL else "0%"


def _model_cost(variance: Variance) -> str:
    """A part of today's cost must not pass for the whole, which other pages give."""
    cost = variance.settings.money_per_period(variance.total.model)
    return f"{cost} on the lines compared" if variance.unchecked else cost


def _why_unscaled(line: Line) -> str:
    if not line.model:
        return "the model has no such cost to scale"
    if not line.actual:
        return "an actual of 0 would make it free"
    return "calibration has no rate of its own for it"


def _worst_sentence(variance: Variance) -> str:
    total, off = variance.total, variance.lines_off
    if not total.actual / FAR_OFF <= total.model <= total.actual * FAR_OFF:
        return "Check the ledger's period, currency and thousands."
    if not off or len(variance.lines) == 1:
        return ""
    word = "too much" if off[0].variance > 0 else "too little"
    return (
        f"On {_name(off[0])} it gives {recurring(abs(off[0].variance), variance.settings, word)}."
    )


def _gap(line: Line) -> str:
    """As in "3.1% below"."""
    if math.isinf(line.share):
        return "above"
    if abs(line.share) < _LEVEL:
        return "level with"
    return f"{_percent(line).lstrip('−')} {'above' if line.variance > 0 else 'below'}"


def _percent(line: Line, signed: bool = False) -> str:
    """A line that is just over the limit must not read as being at it."""
    share = line.share
    if line.is_off and abs(share) < TOLERANCE + 0.001:
        share = math.copysign(TOLERANCE + 0.001, share)
    return words.percent(share, signed)


def _name(line: Line) -> str:
    return _part_name(line.part)


def _part_name(part: str) -> str:
    return "fixed cost" if part == "fixed" else part_title(part).lower()


def _plan(variance: Variance) -> str:
    return "the plan run before the adopted one" if variance.is_of_earlier_plan else "today's plan"


def _factors(variant: Variant) -> tuple[str, ...]:
    return tuple(change.model_dump_json() for change in calibration_in(variant.changes))
