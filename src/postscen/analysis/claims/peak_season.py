"""Whether a plan holds when every day has more mail."""

import math

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.days import DayRecord, day_record
from postscen.analysis.peak_season import peak_record, spare_share
from postscen.model import words

_SMALLEST_STEP = 0.001


def peak_statement(case: Case, extra: float, today: Case | None = None) -> Statement:
    record = peak_record(case.priced, extra)
    subject = "today's plan" if case.is_today else "this plan"
    title = f"With {words.percent(extra)} more mail, {subject} fits {_days(record)}."
    times = record.overloaded.sum(0)
    hubs = [case.hub_names[hub] for hub in np.argsort(-times, kind="stable") if times[hub]]
    overloads = f"It overloads {words.listing(hubs)}." if hubs else ""
    beside = ""
    if today and not case.is_today and _has_same_days(case, today):
        beside = f"Today's plan would fit {_days(peak_record(today.priced, extra))}."
    return Statement(title, joined(overloads, beside))


def spare_sentence(case: Case) -> str:
    """Rounded down, so that the plan does hold at the figure."""
    record, spare = day_record(case), spare_share(case.priced)
    if not record or not record.fits.all() or math.isinf(spare):
        return ""
    if spare < _SMALLEST_STEP:
        return "It has no room for more mail on its busiest day."
    shown = math.floor(spare / _SMALLEST_STEP) * _SMALLEST_STEP
    return f"It fits every day with up to {words.percent(shown)} more mail."


def _days(record: DayRecord) -> str:
    total, fitting = len(record.days), int(record.fits.sum())
    if fitting == total:
        return "every day"
    return f"{fitting:,} of {words.count(total, 'day')}"


def _has_same_days(case: Case, other: Case) -> bool:
    mine, theirs = case.scenario.history, other.scenario.history
    if not (mine and theirs and mine.days == theirs.days):
        return False
    return np.array_equal(mine.office_volumes[0], theirs.office_volumes[0])
