"""Running costs and one-off costs, told apart.

A plan's `cost` bears one period's share of its one-off costs, and so do its bounds. An amount
is either a running one with the one-off cost beside it, or is said to be after the share.
"""

from collections.abc import Sequence

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring, rough_money
from postscen.analysis.comparison import Difference
from postscen.model import words
from postscen.model.scenario import Settings


def plan_cost_phrase(case: Case, remark: str = "") -> str:
    """What follows "costs"."""
    running = recurring(case.running_cost, case.settings) + remark
    if not case.investment:
        return running
    return f"{running} to run, with a one-off cost of {rough_money(case.investment, case.settings)}"


def investment_phrase(difference: Difference) -> str:
    """What follows a difference in running cost."""
    extra, settings = difference.investment, difference.case.settings
    if not difference.has_one_offs:
        return ""
    if not extra:
        return " to run, with the same one-off costs"
    amount = rough_money(abs(extra), settings)
    if not difference.baseline.investment:
        return f" to run, with a one-off cost of {amount}"
    return f" to run, with {amount} {'more' if extra > 0 else 'less'} in one-off costs"


def spread_phrase(cases: Sequence[Case]) -> str:
    """Such as "spread over 10 years at 8%", for the cases that have one-off costs."""
    terms = {_terms(case.settings) for case in cases if case.investment}
    return f"spread over {terms.pop() if len(terms) == 1 else 'their years'}"


def _terms(settings: Settings) -> str:
    rate = f" at {words.percent(settings.discount_rate)}" if settings.discount_rate else ""
    return words.count(int(settings.years or 0), "year") + rate


def share_sentence(case: Case) -> str:
    """Goes with a total that bears the share. Empty if there is none."""
    if not case.investment:
        return ""
    money, share = case.settings.money, case.priced.breakdown.one_off
    return (
        f"That is {money(case.running_cost)} to run, and {money(share)} as the share of a "
        f"one-off cost of {money(case.investment)}, {spread_phrase([case])}."
    )


def after_share_sentence(cases: Sequence[Case], subject: str = "These amounts") -> str:
    if not any(case.investment for case in cases):
        return ""
    return f"{subject} include the one-off costs, {spread_phrase(cases)}."
