"""What it would save to let each consignment pick its own hubs."""

from dataclasses import replace

from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import Claim, Statement, joined
from postscen.analysis.claims.differences import range_sentence
from postscen.analysis.claims.runs import proof_phrase
from postscen.analysis.claims.studies import NO_ANSWER
from postscen.model import words
from postscen.model.scenario import Settings

OTHER_PRICES = (
    "Here each consignment is priced alone on all three legs, so costs differ from the scenario's "
    "own unless its tariffs are linear."
)


def free_routing_statement(
    free: Claim, single: Claim, splitting: int, settings: Settings
) -> Statement:
    if free.figure is None:
        hopeless = "No plan exists, even if each consignment picks its own hubs."
        return Statement(hopeless if free.is_impossible else NO_ANSWER)
    cost = f"Free routing costs {recurring(free.figure, settings)}"
    proof = f"is {proof_phrase(free.high, free.low)}."
    splits = f"{words.count(splitting, 'office')} would use more than one hub in a direction."
    if single.figure is None:
        none = "no plan exists" if single.is_impossible else "no plan was found in time"
        lead = joined(f"That {proof}", splits, OTHER_PRICES)
        return Statement(f"{cost}; with one hub for each office, {none}.", lead)
    extra = free.minus(single)
    extra = replace(extra, high=min(extra.high, 0.0))
    saving = -(extra.figure or 0.0)
    share = words.percent(saving / (single.figure or 1))
    title = f"Free routing saves {recurring(saving, settings)} ({share})"
    if not saving:
        title = "Free routing saves nothing"
    hedge = "" if extra.is_exact or extra.high < 0 else " in the plans found"
    both = (
        f"It costs {words.number(free.figure)} against {settings.money(single.figure)}, and {proof}"
    )
    lead = joined(both, range_sentence(extra, settings), splits if splitting else "", OTHER_PRICES)
    return Statement(f"{title} against one hub for each office{hedge}.", lead)
