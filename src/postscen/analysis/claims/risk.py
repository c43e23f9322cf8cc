"""The limit that a plan meets first as the mail grows."""

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import joined
from postscen.analysis.headroom import Limit, tightest_limits
from postscen.model import words
from postscen.model.tariff import SLACK


def risk_sentence(case: Case, subject: str = "this plan") -> str:
    return joined(*(_sentence(limit, subject) for limit in tightest_limits(case)))


def _sentence(limit: Limit, subject: str) -> str:
    place, end = f"the {limit.place} hub", "its capacity"
    if limit.leg:
        place, end = f"the {limit.leg} lane from {limit.place}", "its tariff's last band"
    price = ", into overtime" if limit.is_soft else ""
    if limit.growth < -SLACK:
        return f"In {subject}, {place} already runs past {end}{price}."
    if limit.growth < SLACK:
        return f"In {subject}, {place} is full: any more mail takes it past {end}{price}."
    more = words.proven_percent(limit.growth * (1 + 1e-6))
    return f"With {more} more mail everywhere, {subject} takes {place} past {end}{price}."
