"""The phrases and sentences about one difference between two plans."""

import math

from postscen.analysis.claims.amounts import recurring, rough_money
from postscen.analysis.claims.claim import Claim, joined
from postscen.analysis.claims.labels import (
    SAVING_IS_CERTAIN,
    UNPROVEN_BETWEEN_SEARCHES,
    UNPROVEN_WITH_POOLING,
)
from postscen.analysis.claims.one_off import investment_phrase, spread_phrase
from postscen.analysis.comparison import Difference
from postscen.analysis.inputs import only_sites_differ
from postscen.model import words
from postscen.model.scenario import Settings

WIDE_GAP = 0.02
LONGEST_SUBJECT = 60  # characters


def change_phrase(amount: float, baseline_cost: float, settings: Settings) -> str:
    if amount == 0:
        return "costs the same"
    share = f" ({words.percent(amount / baseline_cost, signed=True)})" if baseline_cost else ""
    return f"costs {recurring(abs(amount), settings, 'more' if amount > 0 else 'less')}{share}"


def cost_phrase(difference: Difference) -> str:
    """In running costs, with any one-off cost beside them."""
    amount, before = difference.running_amount, difference.baseline.running_cost
    return change_phrase(amount, before, difference.case.settings) + investment_phrase(difference)


def together_phrase(difference: Difference) -> str:
    """`cost_phrase`, for a subject in the plural."""
    return f"together cost{cost_phrase(difference).removeprefix('costs')}"


def moves_phrase(difference: Difference) -> str:
    """Counted from today's plan. Without one, two plans only differ."""
    moved = len(difference.work.moved)
    if not difference.work.baseline.is_today:
        return differing_phrase(difference)
    if difference.work.saves_on_linehaul_alone:
        return "No office moves: today's cost falls through the linehaul alone"
    if not moved:
        return f"No office moves{', but the linehaul changes' if difference.work.linehaul else ''}"
    return "1 office moves" if moved == 1 else f"{moved:,} offices move"


def differing_phrase(difference: Difference) -> str:
    if not difference.moved:
        linehaul = ", but the linehaul differs" if difference.linehaul else ""
        return f"Every office has the same hubs{linehaul}"
    return f"The plan differs for {words.count(len(difference.moved), 'office')}"


def hubs_phrase(difference: Difference, as_subject: bool = False) -> str:
    """Such as "open Leipzig and close Kassel", or as a subject "opening Leipzig and closing
    Kassel". Empty unless the solver chose hubs."""
    if not difference.case.scenario.chooses_hubs:
        return ""
    opens, closes = ("opening", "closing") if as_subject else ("open", "close")
    opened, closed = (words.listing(names) for names in (difference.opened, difference.closed))
    if not (opened and closed):
        return f"{opens} {opened}" if opened else closed and f"{closes} {closed}"
    return f"{opens} {opened}{',' if len(difference.opened) > 1 else ''} and {closes} {closed}"


def is_about_hubs(difference: Difference) -> bool:
    """Whether the solver's choice of hubs explains the cost, and no other input or gap could."""
    if not (hubs_phrase(difference) and difference.amount and difference.sign_is_certain):
        return False
    return only_sites_differ(difference.baseline.scenario, difference.case.scenario)


def difference_title(difference: Difference, subject: str = "") -> str:
    """Names the plan in place of the scenario while a better plan could reverse the sign."""
    phrase = cost_phrase(difference)
    if not difference.sign_is_certain:
        subject = "The plan found" if subject else f"The plan found for “{difference.case.name}”"
    elif is_about_hubs(difference):
        subject = capitalised(hubs_phrase(difference, as_subject=True))
    elif not subject:
        name = f"“{difference.case.name}”"
        subject = name if difference.baseline.is_today else capitalised(change_name(difference))
    if difference.sign_is_certain and difference.mixes_in_hub_choice and subject != "This":
        subject, phrase = f"{subject} and the solver's choice of hubs", together_phrase(difference)
    title = f"{subject} {phrase}"
    return f"{title}, {volume}" if (volume := _volume_phrase(difference)) else title


def change_name(difference: Difference) -> str:
    """What is done, where that is one thing. A scenario may well have its network's name."""
    case, closed = difference.case, words.listing(difference.closed)
    if difference.inputs == [f"{closed} closed"]:
        return f"closing {closed}"
    if difference.inputs == case.variant.descriptions and len(difference.inputs) == 1:
        has_network_name = case.name.startswith(difference.baseline.scenario.name)
        if has_network_name and len(difference.inputs[0]) <= LONGEST_SUBJECT:
            return f"“{difference.inputs[0]}”"
    return f"“{case.name}”"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def range_sentence(claim: Claim, settings: Settings) -> str:
    """For a difference in cost. The ends are rounded outwards."""
    if claim.is_exact:
        amount = abs(claim.high)
        if words.rough(amount) == words.number(amount):
            return "This difference is exact."
        return f"The exact difference is {settings.money(amount)}."
    if not claim.sign_is_certain:
        less, more = (rough_money(end, settings, math.ceil) for end in (-claim.low, claim.high))
        return (
            "The difference is not yet certain: with the best possible plans it lies between "
            f"{less} less and {more} more."
        )
    kind, size = "extra cost" if claim.high > 0 else "saving", claim.size()
    least = words.rough(size.low, rounding=math.floor)
    most = rough_money(size.high, settings, math.ceil)
    return f"The {kind} is proven to lie between {least} and {most}."


def difference_proof(difference: Difference) -> str:
    if difference.mismatch:
        return mismatch_sentence(difference)
    return joined(spread_sentence(difference), _proof(difference))


def spread_sentence(difference: Difference) -> str:
    """The difference that the solver weighs and proves. Empty if that is the running one."""
    if not difference.share:
        return ""
    baseline, case = difference.baseline, difference.case
    phrase = change_phrase(difference.amount, baseline.cost, case.settings)
    is_second_step = difference.today is not None and difference.today.replanned is baseline
    start = "Against re-planning, with" if is_second_step else "With"
    return f"{start} one-off costs {spread_phrase([baseline, case])}, it {phrase}."


def _proof(difference: Difference) -> str:
    pools = any(case.priced.network.pools for case in (difference.case, difference.baseline))
    are_searched = all(case.result for case in (difference.case, difference.baseline))
    if difference.linehaul.are_counted and are_searched and not difference.claim.sign_is_certain:
        return UNPROVEN_BETWEEN_SEARCHES
    if pools and not difference.claim.sign_is_certain:
        return UNPROVEN_WITH_POOLING
    sentence = range_sentence(difference.claim, difference.case.settings)
    cases = difference.baseline, difference.case
    if not difference.claim.is_exact and any(case.scenario.has_one_off_costs for case in cases):
        sentence = f"{sentence[:-1]}, after one-off costs."
    return sentence if difference.is_choice else sentence.replace("The saving", "The fall in cost")


def certainty_sentence(difference: Difference) -> str:
    """Where a wide gap could be taken to put a saving against today in doubt."""
    result, saves = difference.case.result, difference.baseline.is_today and difference.amount < 0
    is_wide = result is not None and (result.gap is None or result.gap > WIDE_GAP)
    if saves and is_wide and difference.linehaul.are_counted and difference.is_choice:
        return SAVING_IS_CERTAIN
    return ""


def mismatch_sentence(difference: Difference) -> str:
    """Why two costs are not subtracted; empty if they are."""
    if not (setting := difference.mismatch):
        return ""
    case, baseline = difference.case, difference.baseline
    ours, theirs = (getattr(c.settings, setting) or "(none)" for c in (case, baseline))
    return (
        f"“{case.name}” has the {setting} {ours} and “{baseline.name}” has {theirs}, "
        "so they are not subtracted."
    )


def totals_sentence(difference: Difference) -> str:
    before, after = difference.baseline, difference.case
    was, cost = (
        words.number(before.running_cost),
        after.settings.money_per_period(after.running_cost),
    )
    is_running = bool(before.investment or after.investment)
    if difference.is_split and difference.change:
        middle = words.number(difference.change.baseline.running_cost)
        today = "To run, today" if is_running else "Today"
        return f"{today} costs {was}, re-planned {middle}, and changed {cost}."
    total = "The running cost" if is_running else "The total"
    if not difference.running_amount:
        return f"{total} stays at {cost}."
    return f"{total} goes from {was} to {cost}."


def old_plan_sentence(difference: Difference) -> str:
    """Empty unless inputs and plan both differ, and the baseline's plan still works."""
    if not difference.inputs or difference.keeps_plan or difference.mismatch:
        return ""
    if difference.old_plan_cost is None:
        return ""
    cost = difference.case.settings.money_per_period(difference.old_plan_cost)
    to_run = " to run" if difference.case.scenario.has_one_off_costs else ""
    return f"{difference.old_plan_name} would cost {cost}{to_run}."


def _volume_phrase(difference: Difference) -> str:
    """Less mail costs less, and is no gain."""
    before, after = (
        case.scenario.planned_flows.sum() for case in (difference.baseline, difference.case)
    )
    if not before or (share := words.percent(abs(after / before - 1))) == "0%":
        return ""
    return f"for {share} {'more' if after > before else 'less'} mail"
