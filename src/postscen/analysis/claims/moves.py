"""How much of the saving a few moves give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from postscen.analysis.claims.amounts import at_most, recurring
from postscen.analysis.claims.claim import Claim, Statement, joined
from postscen.analysis.claims.differences import range_sentence
from postscen.analysis.claims.studies import NO_ANSWER
from postscen.model import words
from postscen.model.scenario import Settings

MOST_OF_THE_SAVING = 0.8
MOST_MOVES_NAMED = 6


@dataclass(frozen=True)
class Limited:
    """The best plan found under one limit on moves."""

    limit: int
    cost: Claim
    moves: Sequence[str]  # in words, the largest offices first


def moves_statement(points: Sequence[Limited], settings: Settings) -> Statement:
    """`points` are in rising order, from no moves to as many as there can be."""
    priced = [point for point in points if point.cost.figure is not None]
    if not priced:
        is_hopeless = points[-1].cost.is_impossible
        return Statement("No plan exists, however many offices move." if is_hopeless else NO_ANSWER)
    first, unlimited = priced[0], replace(priced[-1].cost, low=points[-1].cost.low)
    whole = unlimited.minus(first.cost).times(-1)
    waiting = [f"{point.limit:,}" for point in points if point.cost.is_unsettled]
    caveat = f"No answer yet for a limit of {words.listing(waiting, 3, 'or')}." if waiting else ""
    fewest = max((point.limit + 1 for point in points if point.cost.is_impossible), default=0)
    opening = f"No plan moves fewer than {words.count(fewest, 'office')}." if fewest else ""
    against = f"Against the best plan found with {_moves(first.limit)}, " if first.limit else ""
    if not whole.figure:
        most = at_most(whole.high, settings)
        effect = f"at most {most}" if whole.high > 0 else "nothing"
        finding = f"{against}more moves save" if against else "Moving offices saves"
        return Statement(joined(opening, f"{finding} {effect}."), caveat)
    savings = [point.cost.minus(first.cost).times(-1) for point in priced]
    enough, saving = next(
        (point, saving)
        for point, saving in zip(priced, savings)
        if (saving.figure or 0.0) >= MOST_OF_THE_SAVING * whole.figure
    )
    amount, count = saving.figure or 0.0, len(enough.moves)
    share = f"{int(100 * amount / whole.figure + 1e-9)}%"
    found = "" if whole.high - whole.low <= 0.01 * whole.figure else " found so far"
    gives, are = ("gives", "move is") if count == 1 else ("give", "moves are")
    title = f"{against}{_moves(count)} {gives} {share} of the saving{found}: "
    title += f"{words.rough(amount)} of {recurring(whole.figure, settings)}."
    named = f"The {are} {words.listing(enough.moves, MOST_MOVES_NAMED)}." if count else ""
    saving = replace(saving, low=max(saving.low, 0.0))  # more moves never cost more
    proof = range_sentence(saving.times(-1), settings)
    return Statement(joined(opening, title), joined(named, proof, caveat))


def _moves(count: int) -> str:
    return words.count(count, "move")
