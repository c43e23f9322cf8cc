"""The import page's questions about places: doubtful towns, and names that are not found."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from postscen.files.reading import Reading
from postscen.ui.state.imports import Import
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound, select

_MOST_SHOWN = 30


def choose(work: Import, **choices: Any) -> None:
    work.choices, work.reading = replace(work.choices, **choices), None


def doubtful_places(work: Import, reading: Reading) -> None:
    def pick(name: str, candidate: int) -> None:
        choose(work, places={**work.choices.places, name: candidate})

    show.text("Are these the right places?")
    with st.container(height=260 if len(reading.doubtful_places) > 4 else "content"):
        for number, (name, cities) in enumerate(reading.doubtful_places.items()):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                show.text(name)
                texts = {
                    n: f"{city}, {city.population:,} people" if city.population else str(city)
                    for n, city in enumerate(cities)
                }
                chosen = min(work.choices.places.get(name, 0), len(cities) - 1)
                select(f"Place {number + 1}", texts, chosen, partial(pick, name), width=380)
    if not work.choices.accept_places:
        st.button("Confirm these places", on_click=partial(choose, work, accept_places=True))


def unplaced(work: Import, reading: Reading) -> None:
    """Names that have been placed stay in view, so that they can be placed again."""

    def place(name: str, where: str) -> None:
        others = {key: text for key, text in work.choices.positions.items() if key != name}
        choose(work, positions=others | {name: where.strip()} if where.strip() else others)

    names = list(dict.fromkeys([*work.choices.positions, *reading.unplaced[:_MOST_SHOWN]]))
    if not names:
        return
    show.text("Where are these?", "Name an office, or add one by its town, postcode or position.")
    with st.container(height=260 if len(names) > 4 else "content"):
        for name in sorted(names):
            where = work.choices.positions.get(name, "")
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                show.text(name)
                st.text_input(
                    show.as_plain_label(f"Where {name} is"),
                    where,
                    placeholder="Such as Lyon, 69001 or 45.76, 4.84",
                    label_visibility="collapsed",
                    width=300,
                    **bound(f"position {work.id} {name}", where, partial(place, name)),
                )
