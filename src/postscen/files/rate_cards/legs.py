"""Which legs a card prices, as hauliers' tables seldom say."""

import re
from collections.abc import Sequence

from postscen.files.rate_cards.questions import card_name, card_question
from postscen.files.recognition.details import spaced
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.scenario import LEGS

_FEEDERS = r"feeder|\blocal\b|nahverkehr"
_WORDS = {
    "collection": rf"collect|pick.?up|first.?mile|сбор|{_FEEDERS}",
    "trunk": r"trunk|line.?haul|long.?haul|hub.to.hub|inter.?hub|fernverkehr|hauptlauf|магистрал",
    "delivery": rf"deliver|last.?mile|distribution|доставк|{_FEEDERS}",
}
_ANSWERS: dict[str, tuple[str, tuple[str, ...]]] = {
    "all": ("Every leg", LEGS),
    "trunk": ("The trunk, between hubs", ("trunk",)),
    "feeders": ("Collection and delivery", ("collection", "delivery")),
    "collection": ("Collection", ("collection",)),
    "delivery": ("Delivery", ("delivery",)),
    "none": ("None: leave it out", ()),
}


def legs_named(text: str) -> tuple[str, ...]:
    if re.fullmatch(r"(all|any|every)( legs?)?|все", text.casefold()):
        return LEGS
    return tuple(leg for leg in LEGS if re.search(_WORDS[leg], spaced(text)))


def settle_legs(cards: Sequence[Table], priced: set[str]) -> list[tuple[str, ...] | None]:
    """For each card, or None while that is open. `priced` are the legs that other tables name."""
    named = [_in_title(card) for card in cards]
    free = tuple(leg for leg in LEGS if leg not in priced.union(*named))
    found = []
    for card, own in zip(cards, named):
        likely = tuple(leg for leg in own if leg not in priced) if own else free
        has_rivals = not own and bool(free) and named.count(()) > 1
        found.append(_ask(card, None if has_rivals else likely, is_plain=likely in (own, LEGS)))
    return found


def _in_title(card: Table) -> tuple[str, ...]:
    titles = card_name(card.sheet), card.sheet.file_title
    return next((legs for title in titles if (legs := legs_named(title))), ())


def _ask(card: Table, likely: tuple[str, ...] | None, is_plain: bool) -> tuple[str, ...] | None:
    options = {answer: text for answer, (text, _) in _ANSWERS.items()}
    usual = next((answer for answer, (_, legs) in _ANSWERS.items() if legs == likely), None)
    question = card_question(card, "legs", "Which legs does {} price?", options, usual)
    if likely and is_plain and question.key not in card.log.answers:
        card.log.answer(question)
        card.log.note(f"The prices in {card.sheet.name} were used for {words.listing(likely)}.")
        return likely
    doubt = "nothing says which legs these prices are for."
    if usual and likely:
        doubt = f"the prices were used for {words.listing(likely)}, which no other table prices."
    elif usual:
        doubt = "the prices were left out, as other tables price those legs."
    answer = card.decide(question, doubt)
    return _ANSWERS[answer][1] if answer else None
