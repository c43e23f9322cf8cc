"""What the standing plan does over a history, and what re-planning each day is worth."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from postscen.analysis.claims.amounts import rough_money
from postscen.analysis.claims.claim import Claim, Statement, joined
from postscen.analysis.claims.comparisons import range_sentence
from postscen.model import words
from postscen.model.scenario import Settings


@dataclass(frozen=True)
class Day:
    replanned: Claim
    standing_cost: float | None  # None where some mail cannot be priced
    fits: bool  # whether the standing plan keeps every rule
    overloaded: Sequence[str]  # the hubs that it takes above a capacity, hard or not


def days_statement(days: Sequence[Day], standing: str, settings: Settings) -> Statement:
    """`standing` names the plan, as "today's plan" does."""
    counted = [day for day in days if day.fits and day.replanned.figure is not None]
    lost = [day.replanned.subject for day in days if day.replanned.is_impossible]
    waiting = [day.replanned.subject for day in days if day.replanned.is_unsettled]
    rest = joined(
        f"No plan exists for {words.listing(lost, 3, 'or')}." if lost else "",
        f"No answer yet for {words.listing(waiting, 3)}." if waiting else "",
        f"Each day is held against capacities per {settings.period}."
        if settings.period not in ("", "day")
        else "",
    )
    if not counted:
        title = f"Re-planning cannot be valued: on no day does {standing} keep every rule"
        return Statement(
            f"{title}{' beside a new plan' if any(d.fits for d in days) else ''}.", rest
        )
    cost = sum(day.standing_cost or 0.0 for day in counted)
    best = Claim.of_cost(
        "", sum(d.replanned.high for d in counted), sum(d.replanned.low for d in counted)
    )
    extra = best.minus(Claim.of_cost("", cost, cost))
    amount, period = -(extra.figure or 0.0), f"over {words.count(len(counted), 'day')}"
    share = words.percent(amount / (cost or 1))
    title = f"Re-planning each day saves {rough_money(amount, settings)} {period} ({share})."
    if amount <= 0:
        hedge = "" if extra.is_exact else " in the plans found"
        title = f"Re-planning each day saves nothing {period}{hedge}."
    scope = f"Against {standing}, on every day."
    if len(counted) < len(days):
        scope = (
            f"This counts only the {len(counted):,} of {len(days):,} days on which {standing} "
            "keeps every rule and a new plan was found."
        )
    return Statement(title, joined(scope, range_sentence(extra, settings), rest))


def overloads_title(days: Sequence[Day], standing: str) -> str:
    subject, times = (
        standing[0].upper() + standing[1:],
        Counter(h for d in days for h in d.overloaded),
    )
    if not times:
        return f"{subject} overloads no hub on any of the {len(days):,} days"
    over, most = sum(bool(day.overloaded) for day in days), max(times.values())
    worst = words.listing([hub for hub, count in times.items() if count == most], 3)
    return f"{subject} overloads a hub on {over:,} of {len(days):,} days, most often {worst}"
