"""The fields that forms are made of."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from postscen.analysis.case import names_by_id
from postscen.model.scenario import Office


@contextmanager
def row(title: str) -> Iterator[None]:
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{title}**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            yield


def pick_one(label: str, places: Sequence[Office], key: str, blank: str = "Choose") -> str:
    names = names_by_id(places)
    chosen = st.selectbox(label, names, None, names.__getitem__, key=key, placeholder=blank)
    return chosen or ""


def pick_some(
    label: str, places: Sequence[Office], key: str, blank: str = "All"
) -> tuple[str, ...]:
    names = names_by_id(places)
    return tuple(st.multiselect(label, names, None, names.__getitem__, key=key, placeholder=blank))


def percent_input(label: str, key: str, usual: float = 10.0) -> float:
    return 1 + st.number_input(label, -100.0, 1e5, usual, 1.0, "%g", key=key, width=130) / 100


def amount_input(label: str, key: str, blank: str = "", now: float | None = None) -> float | None:
    value = None if now is None else float(now)
    return st.number_input(label, 0.0, 1e15, value, format="%.10g", key=key, placeholder=blank)
