"""The scenarios: the user's own networks first, and the examples in little room."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from postscen.analysis.claims.runs import solved_label
from postscen.model import words
from postscen.ui.state.services import jobs, scenarios, solving
from postscen.ui.state.session import go_to
from postscen.ui.views.next_step import step_guide
from postscen.ui.views.scenario_menu import more_menu
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import button, pressed
from postscen.workspace.examples import (
    add_new_examples,
    decline_new_examples,
    examples_among,
    new_examples,
)
from postscen.workspace.scenarios import Entry

DEEPEST = 4
MOST_GUIDED = 3  # the newest networks, as each must be opened and priced


def scenario_list(entries: Sequence[Entry]) -> None:
    """An example that has variants is listed in full, as they are the user's work."""
    examples, families = examples_among(entries), _families(entries)
    own = [family for family in reversed(families) if family[0] not in examples]
    tried = [family for family in families if family[0] in examples and len(family) > 1]
    untried = [family[0] for family in families if family[0] in examples and len(family) == 1]
    untried.sort(key=examples.index)
    with st.container():
        for number, family in enumerate(own):
            _family(family, is_guided=number < MOST_GUIDED)
    with st.container():
        if not own and examples and examples[0] in untried:
            show.text(small="Start with this example, or drop your own files.")
            _family([untried.pop(0)], is_guided=True)
        for family in tried:
            _family(family, is_guided=not own and family[0] == examples[0])
    if untried:
        with st.expander("Examples", expanded=not own), st.container(key="examples"):
            for example in untried:
                _example_row(example)


def _families(entries: Sequence[Entry]) -> list[list[Entry]]:
    """Each network with its variants, which `entries` has right after it."""
    families: list[list[Entry]] = []
    for entry in entries:
        if entry.parent is None:
            families.append([])
        families[-1].append(entry)
    return families


def _family(family: Sequence[Entry], is_guided: bool) -> None:
    network, *variants = family
    with st.container(border=True, key=f"family-{network.id}"):
        _row(network, 0)
        if is_guided:
            step_guide(network)
        depths: dict[str | None, int] = {network.id: 0}
        for variant in variants:
            depths[variant.id] = depths[variant.parent] + 1
            _row(variant, min(depths[variant.id], DEEPEST))


def _row(entry: Entry, depth: int) -> None:
    with _line(entry):
        if depth:
            show.text(f"↳ {entry.name}", f"{_state(entry)}. {entry.note}", depth)
        else:
            show.text(entry.name, f"{_size(entry)}. {_state(entry)}. {entry.note}")
        _buttons(entry, "secondary")


def _example_row(entry: Entry) -> None:
    with _line(entry):
        show.text(entry.name, _size(entry), style="ps-example")
        _buttons(entry, "tertiary")


def _line(entry: Entry) -> DeltaGenerator:
    key = f"row-{entry.id}"
    return st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key)


def _size(entry: Entry) -> str:
    return f"{words.count(entry.offices, 'office')}, {words.count(entry.hubs, 'hub')}"


def _state(entry: Entry) -> str:
    if best := jobs().best(entry):
        return solved_label(best.cost, best.lower_bound)
    return "Result out of date" if any(job.cost for job in jobs().of(entry)) else "Not solved yet"


def _buttons(entry: Entry, kind: Literal["secondary", "tertiary"]) -> None:
    is_solved = jobs().best(entry) is not None
    if pressed("Result" if is_solved else "Solve", f"open {entry.id}", type=kind, width=80):
        if not is_solved:
            solving().solve_now(entry)
        go_to("result", entry.id)
    if pressed("What if", f"edit {entry.id}", type=kind):
        go_to("what_if", entry.id)
    more_menu(entry, kind)


def offer_examples() -> None:
    if names := new_examples(scenarios()):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("info", f"There are new examples: {'; '.join(names)}.")
            for label, act in (("Add them", add_new_examples), ("No thanks", decline_new_examples)):
                button(label, label, partial(act, scenarios()))
