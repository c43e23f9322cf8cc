"""The fields that forms are made of.

Each returns a function that reads it. While a click is being handled, that gives what the field
showed at the click. A text that cannot be read raises `Refusal`.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from postscen.analysis.case import names_by_id
from postscen.model.scenario import Office
from postscen.ui.state.inbox import FieldText, digest
from postscen.ui.state.session import Session, Shown, session
from postscen.ui.typed_numbers import NumberRule, Refusal, as_typed
from postscen.ui.widgets import show

Option = TypeVar("Option", bound=Hashable)


@contextmanager
def panel(title: str, state: str = "") -> Iterator[None]:
    """`state` says how things stand now."""
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{title}**")
        if state:
            show.text(small=state)
        yield


@contextmanager
def row(title: str, state: str = "") -> Iterator[None]:
    with panel(title, state), st.container(horizontal=True, vertical_alignment="bottom"):
        yield


def line() -> DeltaGenerator:
    """For a narrow panel."""
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")


def choice(
    label: str, options: Mapping[Option, str], key: str, first: int = 0, **layout: Any
) -> Callable[[], Option]:
    state = session()
    drawn = st.selectbox(label, list(options), first, options.__getitem__, _key(key), **layout)

    def read() -> Option:
        return (
            _option(label, options, at_click.text) if (at_click := _at_click(state, key)) else drawn
        )

    return read


def pick_one(
    label: str, places: Sequence[Office], key: str, blank: str = "Choose"
) -> Callable[[], str]:
    """The place's id, or "" for none."""
    names = names_by_id(places)
    state = session()
    drawn = st.selectbox(label, names, None, names.__getitem__, _key(key), placeholder=blank)

    def read() -> str:
        if at_click := _at_click(state, key):
            return at_click.text and _option(label, names, at_click.text)
        return drawn or ""

    return read


def pick_some(
    label: str, names: Mapping[str, str], key: str, blank: str = "All"
) -> Callable[[], tuple[str, ...]]:
    state = session()
    drawn = st.multiselect(label, names, None, names.__getitem__, _key(key), placeholder=blank)

    def read() -> tuple[str, ...]:
        if at_click := _at_click(state, key):
            return tuple(_option(label, names, text) for text in at_click.picked)
        return tuple(drawn)

    return read


def text_field(label: str, key: str, **layout: Any) -> Callable[[], str]:
    state = session()
    drawn = st.text_input(label, key=_key(key), **layout)
    return lambda: (at_click.text if (at_click := _at_click(state, key)) else drawn).strip()


def optional_number(
    label: str,
    key: str,
    rule: NumberRule,
    now: float | None = None,
    width: int | None = None,
    **layout: Any,
) -> Callable[[], float | None]:
    """It starts again from `now` when that changes, unless to what was typed here."""
    state = session()
    shown = state.shown.setdefault(key, Shown(now))
    if shown.value != now:
        if (now or None) not in shown.taken:
            shown.generation += 1
        shown.value = now
        shown.taken.clear()
    with st.container(gap=None, width=width or "stretch"):
        drawn = st.text_input(
            show.as_plain_label(label),
            as_typed(now),
            key=_key(key, shown.generation),
            placeholder=rule.blank,
            autocomplete="off",
            **layout,
        )
        try:
            rule.read(drawn, now)
        except Refusal as refusal:
            show.fault(str(refusal))

    def read() -> float | None:
        at_click = _at_click(state, key)
        try:
            value = rule.read(at_click.text if at_click else drawn, now)
        except Refusal as refusal:
            raise Refusal(f"{label}: {refusal}") from None
        if state.event:
            shown.taken.add(value or None)
        return value

    return read


def number(
    label: str, key: str, rule: NumberRule, now: float | None = None, **layout: Any
) -> Callable[[], float]:
    typed = optional_number(label, key, rule, now, **layout)

    def read() -> float:
        if (value := typed()) is None:
            raise Refusal(f"{label}: type a number first.")
        return value

    return read


def whole_number(
    label: str, key: str, low: int, high: int, usual: int, **layout: Any
) -> Callable[[], int]:
    typed = number(label, key, NumberRule(low, high, whole=True, usual=1000), usual, **layout)
    return lambda: int(typed())


def factor(label: str, key: str, usual: float = 10.0) -> Callable[[], float]:
    """Typed as a change in per cent."""
    typed = number(label, key, NumberRule(-100, 1e5, unit="%"), usual, width=130)
    return lambda: 1 + typed() / 100


def volume_rule(unit: str, blank: str = "Unlimited") -> NumberRule:
    return NumberRule(blank=blank, unit=unit, usual=1000)


def _key(name: str, generation: int = 0) -> str:
    return f"field-{digest(name)}-{generation}"


def _at_click(state: Session, name: str) -> FieldText | None:
    return state.event.fields.get(digest(name)) if state.event else None


def _option(label: str, options: Mapping[Option, str], text: str) -> Option:
    for option, caption in options.items():
        if caption == text:
            return option
    raise Refusal(f"{label}: “{text}” is not in the list. Choose one that is.")
