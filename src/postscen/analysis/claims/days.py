"""What the standing plan does over a history, and what re-planning each day is worth."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from postscen.analysis.claims.amounts import rough_money
from postscen.analysis.claims.claim import ROUNDING, Claim, Statement, joined
from postscen.model import words
from postscen.model.scenario import Settings

HUBS_WERE_FREE = Statement(
    "This study has to be run again.",
    "It was made when a plan could still close a hub for a single day, which no operator can.",
)


@dataclass(frozen=True)
class Day:
    replanned: Claim
    standing_cost: float | None  # None where some mail cannot be priced
    fits: bool  # whether the standing plan keeps every rule
    overloaded: Sequence[str]  # the hubs that it takes above a capacity, hard or not
    unusable: Sequence[str] = ()  # those that it uses although they are closed, or lack the role
    single_cost: float | None = None  # of the best single plan found, if that keeps every rule

    @property
    def gain(self) -> float | None:
        """What a plan of its own saves on this day against the single plan."""
        if self.single_cost is None or self.replanned.figure is None:
            return None
        gain = self.single_cost - self.replanned.figure
        return gain if gain > ROUNDING * self.single_cost else 0.0


def days_statement(days: Sequence[Day], standing: str, settings: Settings) -> Statement:
    """`standing` names the plan, as "today's plan" does."""
    counted = [day for day in days if day.gain is not None]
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
        return Statement(
            "Re-planning each day cannot be valued: no one plan fits a solved day.", rest
        )
    cost, gain = sum(d.single_cost or 0.0 for d in counted), sum(d.gain or 0.0 for d in counted)
    most = cost - sum(day.replanned.low for day in counted)
    period = f"over {words.count(len(counted), 'day')}"
    proof = f"It is proven to add at most {rough_money(most, settings, math.ceil)} to the best one."
    if most <= ROUNDING * cost:
        title, proof = f"Re-planning each day adds nothing to the best single plan, {period}.", ""
    elif not gain:
        title = f"No gain was found in re-planning each day, {period}, against one plan for all."
    else:
        amount = f"{rough_money(gain, settings)} {period} ({words.percent(gain / cost)})"
        title = f"Re-planning each day saves {amount} against the best single plan found."
    scope = ""
    if len(counted) < len(days):
        scope = (
            f"This counts only the {len(counted):,} of {len(days):,} days on which that plan "
            "keeps every rule and a new plan was found."
        )
    return Statement(title, joined(proof, scope, _single_saving(counted, standing, settings), rest))


def _single_saving(days: Sequence[Day], standing: str, settings: Settings) -> str:
    both = [day for day in days if day.fits]
    cost = sum(day.standing_cost or 0.0 for day in both)
    saving = cost - sum(day.single_cost or 0.0 for day in both)
    if saving <= ROUNDING * cost:
        return ""
    amount, period = rough_money(saving, settings), words.count(len(both), "day")
    return f"That single plan saves {amount} over {period} against {standing}."


def overloads_title(days: Sequence[Day], standing: str) -> str:
    subject = standing[0].upper() + standing[1:]
    if unusable := list(dict.fromkeys(hub for day in days for hub in day.unusable)):
        return f"{subject} sends mail through {words.listing(unusable, 3)}, which cannot take it"
    times = Counter(hub for day in days for hub in day.overloaded)
    if not times:
        return f"{subject} overloads no hub on any of the {len(days):,} days"
    over, most = sum(bool(day.overloaded) for day in days), max(times.values())
    worst = words.listing([hub for hub, count in times.items() if count == most], 3)
    return f"{subject} overloads a hub on {over:,} of {len(days):,} days, most often {worst}"
