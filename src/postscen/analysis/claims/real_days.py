"""Whether one plan holds on the days of the history, and what holding on all of them costs."""

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import ROUNDING, Statement, joined
from postscen.analysis.claims.peak_season import spare_sentence
from postscen.analysis.days import DayRecord, average_days_record, day_record
from postscen.model import words


def with_overloads(statement: Statement, case: Case, subject: str = "It") -> Statement:
    """A headline may not praise a plan that fails on a known day without saying so."""
    return Statement(joined(statement.title, overload_sentence(case, subject)), statement.lead)


def overload_sentence(case: Case, subject: str = "It") -> str:
    if not (record := day_record(case)) or record.fits.all():
        return ""
    total = len(record.days)
    if not (over := int(record.overloaded.any(1).sum())):
        return f"{subject} cannot carry the mail of {(~record.fits).sum():,} of {total:,} days."
    times = record.overloaded.sum(0)
    hubs = [case.hub_names[hub] for hub in np.argsort(-times, kind="stable") if times[hub]]
    who = hubs[0] if len(hubs) == 1 else "a hub"
    return f"{subject} overloads {who} on {over:,} of {total:,} days."


def days_statement(case: Case, record: DayRecord) -> Statement:
    subject, total = "Today's plan" if case.is_today else "This plan", len(record.days)
    fitting = int(record.fits.sum())
    share = f"{fitting:,} of {total:,} days" if fitting < total else _every_day(total)
    title = f"{subject} fits {share}"
    if record.running_cost is not None:
        cost = "running cost" if record.one_off else "cost"
        title += f", at a mean {cost} of {recurring(record.running_cost, case.settings)}"
    unpaid = "That cost takes no account of the overloads." if record.overloaded.any() else ""
    return Statement(
        f"{title}.",
        joined(
            unpaid if record.cost is not None else "",
            peak_sentence(case, record),
            spare_sentence(case),
            fitting_sentence(case),
        ),
    )


def fitting_sentence(case: Case) -> str:
    """Both plans are priced day by day."""
    other = average_days_record(case)
    if not other or other.cost is None or case.breaks_rules:
        return ""
    sentence = _against_average_day(case, other, case.cost - other.cost)
    if other.one_off == case.priced.breakdown.one_off:
        return sentence
    return f"{sentence[:-1]}; one-off costs are included."


def _against_average_day(case: Case, other: DayRecord, extra: float) -> str:
    total, plan = len(other.days), "the plan found for the average day"
    amount = (
        f"{recurring(abs(extra), case.settings)} ({words.percent(abs(extra) / (other.cost or 1))})"
    )
    is_level = abs(extra) <= ROUNDING * case.cost
    if other.fits.all() and is_level:
        return f"Fitting every day costs no more than {plan}."
    if other.fits.all():
        verdict = f"{amount} {'less' if extra > 0 else 'more'}"
        return f"{plan.capitalize()} fits every day too, and over them costs {verdict}."
    fits = f"which fits {int(other.fits.sum()):,} of {total:,} days"
    if extra <= 0 or is_level:
        return f"Fitting every day costs no more than {plan}, {fits}."
    return f"Fitting every day costs {amount} more than {plan}, {fits}."


def _every_day(total: int) -> str:
    return {1: "the one day", 2: "both days"}.get(total, f"all {total:,} days")


def peak_sentence(case: Case, record: DayRecord) -> str:
    if not np.nansum(record.fill):
        return ""
    day, hub = divmod(int(np.nanargmax(record.fill)), record.fill.shape[1])
    peak, usual = (
        words.percent(float(fill)) for fill in (record.fill[day, hub], record.fill[:, hub].mean())
    )
    return f"{case.hub_names[hub]} peaks at {peak} on {record.days[day]}, and averages {usual}."
