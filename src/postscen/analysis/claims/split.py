"""A difference from today, in its two steps: re-planning today's network, and the change."""

from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.chosen_hubs import no_credit_sentence
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.differences import (
    certainty_sentence,
    change_name,
    cost_phrase,
    difference_proof,
    difference_title,
    hubs_phrase,
    is_about_hubs,
    moves_phrase,
    together_phrase,
)
from postscen.analysis.comparison import Difference
from postscen.model import words


def split_statement(difference: Difference, subject: str = "") -> Statement:
    """For a difference from today in which something changes. `subject` stands for its name."""
    change, replanning = difference.change, difference.replanning
    action = hubs_phrase(difference)
    hubs = f"The plan would {action}." if action else ""
    name = f"“{difference.case.name}”"
    if difference.saves_on_linehaul_alone and replanning and replanning.moved:
        return _with_offices_kept(difference, replanning, "this plan" if subject else name)
    if change is None or replanning is None:
        title = (
            f"With its changes and a new plan, {subject.lower() or name} {cost_phrase(difference)}"
        )
        lead = joined(f"Against today. {moves_phrase(difference)}.", why_whole(difference), hubs)
        return Statement(f"{title}.", lead)
    whole = f"Against today, the two {together_phrase(difference)}."
    if not replanning.amount:
        whole = ""
    elif change.mixes_in_hub_choice:
        whole = f"Against today, the plan {cost_phrase(difference)}."
    certainty = certainty_sentence(difference)
    lead = joined(difference_proof(change), whole, certainty, f"{moves_phrase(difference)}.")
    first_step = replanning_sentence(replanning)
    name = (
        "the choice of hubs" if difference.is_hub_choice else subject.lower() or change_name(change)
    )
    is_level = change.claim.is_exact and not (change.amount or change.has_one_offs)
    if difference.is_hub_choice and is_level:
        return Statement(f"{first_step} The choice of hubs adds nothing.", joined(lead, hubs))
    if change.mixes_in_hub_choice:
        lead = joined(no_credit_sentence(change, name), lead)
        name = f"{name} with the solver's choice of hubs"
    if not change.sign_is_certain and replanning.amount < 0:
        effect = f"the effect of {name} is not yet certain"
        found = f"In the plans found it {cost_phrase(change)}."
        return Statement(f"{first_step[:-1]}; {effect}.", joined(found, lead, hubs))
    title = f"{difference_title(change, subject)}. {first_step}"
    return Statement(title, lead if is_about_hubs(change) else joined(lead, hubs))


def _with_offices_kept(difference: Difference, replanning: Difference, name: str) -> Statement:
    """Set against a re-planning that moves offices, the saving would read as an extra cost."""
    title = f"With no office moved, {name} {cost_phrase(difference)} than today."
    moves = words.count(len(replanning.moved), "office")
    other = f"Re-planning today's network moves {moves}, and {cost_phrase(replanning)} than today."
    if not replanning.amount:
        other = ""
    return Statement(
        f"{title} The saving comes from the linehaul alone.",
        joined(certainty_sentence(difference), other),
    )


def replanning_sentence(replanning: Difference) -> str:
    settings, amount = replanning.case.settings, replanning.amount
    if amount < 0:
        return f"Re-planning alone saves {recurring(-amount, settings)}."
    if amount > 0 and replanning.baseline.breaks_rules:
        return f"Re-planning to keep the rules costs {recurring(amount, settings, 'more')}."
    if replanning.claim.is_exact:
        return "Re-planning alone saves nothing."
    return "No saving was found by re-planning alone."


def why_whole(difference: Difference) -> str:
    if difference.today and difference.today.cannot_be_replanned:
        return "No plan keeps the rules on today's network, so re-planning has no share of its own."
    return "How much of this is due to re-planning alone is not known yet."
