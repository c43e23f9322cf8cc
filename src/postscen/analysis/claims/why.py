"""Why offices move, and why an office is not at another hub."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from postscen.analysis.alternatives import Alternative, Alternatives, movable_roles
from postscen.analysis.case import Case, names_by_id
from postscen.analysis.causes import (
    CAUSES,
    DRAWN,
    FORCED,
    Cause,
    ChainLink,
    Move,
    chain_of,
    explained_moves,
)
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.comparison import Difference
from postscen.model import words
from postscen.model.rules.rule import Obstacle

MOST_NAMED = 3  # offices in one list, and hubs in one sentence
LONGEST_BRIEF = 175  # characters; about three lines of half a slide
ONE_AT_A_TIME = "Each reason is found by taking that one move back, with all others in place."
ALONE = "The office moves alone: all others stay where they are."
ROUTES_HELD = "Routes and modes stay as they are too."

_SENTENCES: dict[Cause, str] = {
    "closed": "The {hub} hub is closed, which sends {moves}.",
    "dropped": "The solver chooses to close the {hub} hub, which sends {moves}.",
    "role": "The {hub} hub gives up a direction, which sends {moves}.",
    "lock": "A lock sends {moves}.",
    "home": "A hub's home office must use it, which sends {moves}.",
    "lane": "The old route has no usable lane, which sends {moves}.",
    "same_hub": "One hub for both directions sends {moves}.",
    "max_moves": "The limit on moves sends {moves}.",
    "route": "A fixed route between hubs sends {moves}.",
    "transfers": "A hub lacks room to pass more mail on, which sends {moves}.",
    "max_closed": "The limit on closures keeps the {hub} hub in use, which takes {offices}.",
    "closing_cost": "The {hub} hub would cost too much to close, so it takes {offices}.",
    "full": "The {hub} hub {takes_in} lacks room, which pushes {moves}.",
    "opened": "The {hub} hub opens, and is cheaper for {offices}.",
    "room": "New room at the {hub} hub goes to {offices}, at a lower cost.",
    "cheaper": "The {hub} hub is cheaper in this plan for {offices}.",
    "none": "Nothing forces these moves, and none saves money by itself: {moves}.",
}
_REASONS: dict[Cause, str] = {
    "closed": "The old hub is closed",
    "dropped": "The solver closes the old hub",
    "role": "The old hub lacks this direction",
    "lock": "A lock",
    "home": "It is a hub's home office",
    "lane": "The old route has no usable lane",
    "same_hub": "One hub for both directions",
    "max_moves": "The limit on moves",
    "route": "A fixed route",
    "transfers": "No room for more transfers",
    "max_closed": "The limit on closures",
    "closing_cost": "The new hub would cost too much to close",
    "full": "The old hub has no room",
    "opened": "Cheaper at a new hub",
    "room": "Cheaper at a hub that had no room",
    "cheaper": "Cheaper at the new hub",
    "none": "None by itself",
}
_OBSTACLES: dict[Obstacle, str] = {
    "closed": "it is closed",
    "role": "it lacks this direction",
    "lock": "the office is locked",
    "home": "a hub would be without its home office",
    "lane": "no usable lane",
    "route": "its mail would not keep a fixed route",
    "full": "full, {missing} short",
    "transfers": "a hub would pass on more than it can",
    "max_moves": "the limit on moves",
    "max_hubs": "the limit on hubs",
    "max_opened": "the limit on new hubs",
    "max_closed": "the limit on closures",
}


class _Names:
    def __init__(self, difference: Difference) -> None:
        self.difference, scenario = difference, difference.case.scenario
        self.office = names_by_id(scenario.offices)
        self.hub = names_by_id(difference.baseline.scenario.hubs) | names_by_id(scenario.hubs)

    def offices(self, moves: Sequence[Move]) -> str:
        """An office that moves in only one of its two directions gets that in brackets."""
        times, names = Counter(move.office for move in moves), {}
        plan = self.difference.case.priced.plan
        for move in moves:
            has_both = move.office in plan.outbound and move.office in plan.inbound
            role = f" ({move.role})" if has_both and times[move.office] == 1 else ""
            names[move.office] = self.office[move.office] + role
        return words.listing(list(names.values()), MOST_NAMED + 1)

    def moves(self, moves: Sequence[Move]) -> str:
        hubs = list(dict.fromkeys(move.new for move in moves))
        named = hubs if len(hubs) <= MOST_NAMED + 1 else hubs[:MOST_NAMED]
        parts = [
            f"{self.offices([move for move in moves if move.new == hub])} to {self.hub[hub]}"
            for hub in named
        ]
        if rest := {move.office for move in moves if move.new not in named}:
            parts.append(f"mail of {words.count(len(rest), 'office')} elsewhere")
        return "; ".join(parts)

    def counted(self, moves: Sequence[Move]) -> str:
        offices = {move.office for move in moves}
        return self.offices(moves) if len(offices) == 1 else f"mail of {len(offices):,} offices"

    def counted_moves(self, moves: Sequence[Move]) -> str:
        hubs = [self.hub[hub] for hub in dict.fromkeys(move.new for move in moves)]
        return f"{self.counted(moves)} to {words.listing(hubs, MOST_NAMED)}"

    def sentence(self, link: ChainLink, counts: bool = False) -> str:
        """With `counts`, offices are counted instead of named."""
        offices = self.counted if counts else self.offices
        moves = self.counted_moves if counts else self.moves
        return _SENTENCES[link.cause].format(
            hub=self.hub.get(link.hub),
            moves=moves(link.moves),
            offices=offices(link.moves),
            takes_in=f"takes in {offices(link.arrivals)} and then" if link.arrivals else "now",
        )


def chain_sentences(
    difference: Difference, most: int | None = None, brief: bool = False
) -> list[str]:
    """With `most`, a last sentence counts the links that are left out. With `brief`, a sentence
    that would be long counts its offices."""
    names, chain = _Names(difference), chain_of(difference)
    shown = chain if most and len(chain) == most + 1 else chain[:most]
    sentences = []
    for link in shown:
        sentence = names.sentence(link)
        if brief and len(sentence) > LONGEST_BRIEF:
            sentence = names.sentence(link, counts=True)
        sentences.append(sentence)
    if rest := {move.office for link in chain[len(shown) :] for move in link.moves}:
        sentences.append(f"The chain goes on, with moves of {words.count(len(rest), 'office')}.")
    return sentences


def why_statement(difference: Difference) -> Statement:
    """An office with a different cause in each direction counts under the more binding."""
    moves = sorted(explained_moves(difference), key=lambda move: -CAUSES.index(move.cause))
    causes = Counter({move.office: move.cause for move in moves}.values())
    if not causes:
        return Statement("No office moves." if not difference.moved else "No reason can be given.")
    kinds = (
        (FORCED, "has to", "have to"),
        (("dropped",), "leaves a hub that the solver closes", "leave a hub that the solver closes"),
        (("full",), "is pushed out of a full hub", "are pushed out of a full hub"),
        (("closing_cost",), "avoids a closing cost", "avoid a closing cost"),
        (DRAWN, "costs less at its new hub", "cost less at their new hub"),
        (("none",), "has no reason of its own", "have no reason of their own"),
    )
    parts = [
        f"{count:,} {one if count == 1 else several}"
        for members, one, several in kinds
        if (count := sum(causes[cause] for cause in members))
    ]
    total = causes.total()
    singular, plural = ("moves", "move") if difference.baseline.is_today else ("differs", "differ")
    if total == 1:
        title = f"The one office that {singular} {parts[0].removeprefix('1 ')}."
        return Statement(title, ONE_AT_A_TIME)
    which = "offices" if total == len(difference.moved) else "largest offices"
    title = f"Of the {total:,} {which} that {plural}, {words.listing(parts)}."
    return Statement(title, ONE_AT_A_TIME)


def reasons_table(difference: Difference) -> pd.DataFrame:
    names = _Names(difference)
    rows = [
        (
            *(names.office[move.office], move.role, names.hub[move.old], names.hub[move.new]),
            *(move.volume, _REASONS[move.cause], move.cost_of_going_back),
        )
        for link in chain_of(difference)
        for move in link.moves
    ]
    columns = ["Office", "Direction", "From", "To", "Volume", "Reason", "Cost of going back"]
    return pd.DataFrame(rows, columns=columns)


def alternatives_table(case: Case, office: int) -> pd.DataFrame:
    """Every other hub, the least extra cost first."""
    rows = []
    directions = movable_roles(case, office) if case.priced.priceable else ()
    for roles in directions:
        alternatives = Alternatives(case, office, roles)
        for hub, name in enumerate(case.hub_names):
            if hub != case.priced.hub[roles[0]][office]:
                option = alternatives.at(hub)
                cost = option.extra_cost if has_price(option) else np.nan
                direction = roles[0] if len(roles) == 1 else "both"
                rows.append((name, direction, cost, what_stops(option, case)))
    table = pd.DataFrame(rows, columns=["Hub", "Direction", "Extra cost", "What stops it"])
    return table.sort_values("Extra cost", kind="stable", ignore_index=True)


def alone_sentence(case: Case) -> str:
    return joined(ALONE, ROUTES_HELD if case.scenario.chooses_routes else "")


def office_sentence(case: Case, office: int) -> str:
    sends, receives = (case.hub_name_by_office(role)[office] for role in case.priced.hub)
    name = case.office_names[office]
    if not (sends or receives):
        return f"{name} uses no hub."
    if sends == receives:
        return f"{name} sends and receives through {sends}."
    uses = [sends and f"sends through {sends}", receives and f"receives through {receives}"]
    return joined(name, " and ".join(filter(None, uses))) + "."


def has_price(option: Alternative) -> bool:
    return not {"closed", "role", "lane"} & set(option.obstacles)


def what_stops(option: Alternative, case: Case) -> str:
    missing = case.settings.volume(words.rounded_up(option.missing_room))
    text = "; ".join(_OBSTACLES[obstacle].format(missing=missing) for obstacle in option.obstacles)
    if text:
        return text[0].upper() + text[1:]
    if abs(option.extra_cost) <= case.claim.noise:
        return "Nothing: it costs the same"
    if option.extra_cost > 0 and option.one_off > 0:
        return f"Only its cost, with a one-off share of {case.settings.money(option.one_off)}"
    return "Only its cost" if option.extra_cost > 0 else "Nothing: this plan can be improved"
