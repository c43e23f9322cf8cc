"""The limit that a plan meets first as the mail grows."""

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.peak_season import spare_sentence
from postscen.analysis.claims.real_days import overload_sentence, peak_sentence
from postscen.analysis.days import day_record
from postscen.model import words
from postscen.model.rules.rule import Limit
from postscen.model.tariff import SLACK


def tightest_limits(case: Case) -> list[Limit]:
    """The first limit that the plan meets. If that is soft, the first hard one follows it."""
    limits = [limit for rule in case.priced.rules for limit in rule.limits(case.priced)]
    limits.sort(key=lambda limit: limit.growth)
    hard = [limit for limit in limits if not limit.is_soft]
    return limits[:1] + hard[:1] if limits and limits[0].is_soft else limits[:1]


def risk_sentence(case: Case, subject: str = "this plan") -> str:
    on_known_days = overload_sentence(case, subject[0].upper() + subject[1:])
    if not (on_known_days or case.scenario.planned_days) and (record := day_record(case)):
        on_known_days = peak_sentence(case, record)  # the average day has far more room
    limits = (_sentence(limit, subject) for limit in tightest_limits(case))
    keeps_room = case.settings.max_fill < 1 and case.scenario.planned_days
    return joined(on_known_days, *limits, spare_sentence(case) if keeps_room else "")


def _sentence(limit: Limit, subject: str) -> str:
    place, past = limit.place, f"past {limit.what}{', into overtime' if limit.is_soft else ''}"
    if limit.growth < -SLACK:
        return f"In {subject}, {place} already runs {past}."
    if limit.growth < SLACK:
        return f"In {subject}, {place} is full: any more mail takes it {past}."
    more = words.proven_percent(limit.growth * (1 + 1e-6))
    return f"With {more} more mail everywhere, {subject} takes {place} {past}."
