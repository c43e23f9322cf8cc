"""Which hubs a plan opens and closes, and how many hubs it pays to have."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import Claim, Statement, joined
from postscen.analysis.claims.differences import range_sentence
from postscen.analysis.claims.runs import proof_phrase
from postscen.analysis.claims.studies import NO_ANSWER
from postscen.model import words
from postscen.model.result import status_of
from postscen.model.scenario import Settings

USUALLY = 0.75  # of the numbers of hubs
MOST_NAMED = 6


@dataclass(frozen=True)
class Counted:
    """The best plan found under one limit on hubs."""

    limit: int
    cost: Claim
    hubs: Sequence[str]  # the names of those that are open
    chosen: Sequence[str]  # the optional ones among them


def distinct_counts(points: Sequence[Counted]) -> list[Counted]:
    """For each number of hubs that a plan has, the point with the highest limit."""
    return list({len(p.hubs): p for p in points if p.cost.figure is not None}.values())


def hub_count_statement(points: Sequence[Counted], settings: Settings) -> Statement:
    """`points` are in rising order, up to as many hubs as there are."""
    priced = [point for point in points if point.cost.figure is not None]
    if not priced:
        is_hopeless = points[-1].cost.is_impossible
        return Statement(
            "No plan exists, however many hubs are open." if is_hopeless else NO_ANSWER
        )
    best = priced[-1]
    unlimited, count = replace(best.cost, low=points[-1].cost.low), len(best.hubs)
    cost, hubs = recurring(best.cost.high, settings), words.count(count, "hub")
    if status_of(unlimited.high, unlimited.low) == "optimal":
        title = f"{hubs} {'costs' if count == 1 else 'cost'} least: {cost}."
    else:
        title = f"The cheapest plan found has {hubs}: {cost}."
    proof = f"That plan is {proof_phrase(unlimited.high, unlimited.low)}."
    if not unlimited.low:
        proof = "There is no proof yet that more hubs would not cost less."
    fewest = max((point.limit + 1 for point in points if point.cost.is_impossible), default=0)
    floor = f"No plan has fewer than {fewest:,} hubs." if fewest > 1 else ""
    waiting = [f"{point.limit:,}" for point in points if point.cost.is_unsettled]
    caveat = f"No answer yet for a limit of {words.listing(waiting, 3, 'or')}." if waiting else ""
    return Statement(title, joined(proof, _one_fewer(priced, unlimited, settings), floor, caveat))


def usual_sites_title(points: Sequence[Counted]) -> str:
    counts = distinct_counts(points)
    times = Counter(hub for point in counts for hub in point.chosen)
    always = [hub for hub, chosen in times.items() if chosen == len(counts)]
    usual = [hub for hub, chosen in times.most_common() if chosen >= USUALLY * len(counts)]
    sizes = sorted(len(point.hubs) for point in counts)
    plans = f"the plans found with {sizes[0]} to {sizes[-1]} hubs"
    if len(counts) == 1:
        plans = f"the plan found with {words.count(sizes[0], 'hub')}"
    elif always:
        plans = f"all {plans}"
    elif usual:
        plans = f"at least {words.percent(USUALLY)} of {plans}"
    if not (names := always or usual):
        return f"No site is chosen in {'' if len(counts) == 1 else f'{USUALLY:.0%} of '}{plans}"
    return (
        f"{words.listing(names, MOST_NAMED)} {'is' if len(names) == 1 else 'are'} chosen in {plans}"
    )


def _one_fewer(priced: Sequence[Counted], unlimited: Claim, settings: Settings) -> str:
    fewer = [point for point in priced if point.limit < len(priced[-1].hubs)]
    if not fewer:
        return ""
    extra = fewer[-1].cost.minus(unlimited)
    extra = replace(extra, low=max(extra.low, 0.0))
    amount = recurring(extra.figure or 0.0, settings, "more")
    most = words.count(fewer[-1].limit, "hub")
    proof = range_sentence(extra, settings)
    return f"The best plan found with at most {most} costs {amount}. {proof}"
