"""A ledger's lines, each with the part of the cost that it goes to. On Import and on Baseline."""

from functools import partial

import streamlit as st

from postscen.files.ledger import LEDGER
from postscen.files.ledger.matching import LINE_KEY, Line
from postscen.files.ledger.reading import Ledger
from postscen.files.ledger.wording import MATCHES
from postscen.model import words
from postscen.ui.editors.import_places import choose
from postscen.ui.editors.import_questions import ask
from postscen.ui.state.imports import Import
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import select

MOST_LINES_SHOWN = 150
_FIT_WITHOUT_SCROLLING = 8


def ledger_lines(work: Import, ledger: Ledger) -> None:
    if not ledger.lines:
        return
    lines, about = ledger.lines, "Matched by their wording. Change any that is wrong."
    if len(lines) > MOST_LINES_SHOWN:
        lines = sorted(lines, key=lambda line: -abs(line.cost))[:MOST_LINES_SHOWN]
        about += f" These are the {len(lines)} largest of {len(ledger.lines):,}."
    show.text("The ledger's lines", about)
    height = 430 if len(lines) > _FIT_WITHOUT_SCROLLING else None
    with st.container(gap="xxsmall", height=height or "content", border=False):
        for line in lines:
            _line(work, ledger, line)


def ledger_assumptions(work: Import, ledger: Ledger) -> None:
    """Which column, period and thousands were taken."""
    for key, question in ledger.log.questions.items():
        is_own = key.startswith(f"{LEDGER}.") and not key.startswith(LINE_KEY)
        if is_own and question.default is not None:
            ask(work, question, ledger.log)


def _line(work: Import, ledger: Ledger, line: Line) -> None:
    def match(key: str, part: str) -> None:
        choose(work, answers={**work.choices.answers, key: part})

    amount = ledger.settings.money_per_period(line.cost)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        unsure = ". No part fits its wording" if line.is_guess else ""
        show.text(words.shortened(line.name, 90), amount + unsure)
        label = show.as_plain_label(f"What is “{line.name}”?")
        select(label, MATCHES, line.match, partial(match, line.key), line.key, width=265)
