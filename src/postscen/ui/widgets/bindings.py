"""Widgets that show a stored value, and hand each edit to a callback that stores it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from postscen.ui.state.session import session

Option = TypeVar("Option", bound=Hashable)


def bound(key: str, value: object, on_edit: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's key and callback. Pass `value` as its default too: a value that is only set in
    the session state is lost if the run is interrupted before the browser has drawn the widget.
    A widget that already shows the value is left alone, so that typing goes on."""
    if st.session_state.get(key, value) != value:
        st.session_state[key] = value

    def report_edit() -> None:
        # Streamlit also calls this when a slow browser repeats a widget that has since gone.
        nonlocal value
        if (edited := st.session_state.get(key, value)) != value:
            value = edited
            on_edit(edited)

    return {"key": key, "on_change": report_edit}


def pressed(label: str, key: str = "", **style: Any) -> bool:
    """A button whose click waits to be seen. A plain button's is forgotten if the run that should
    handle it is interrupted before it gets that far."""
    key, waiting = key or label, session().pressed
    st.button(label, key=key, on_click=waiting.add, args=(key,), **style)
    clicked = key in waiting
    waiting.discard(key)
    return clicked


def select(
    label: str,
    options: Mapping[Option, str],
    value: Option | None,
    on_edit: Callable[[Any], object],
    key: str = "",
    labelled: bool = False,
    **layout: Any,
) -> None:
    st.selectbox(
        label,
        list(options),
        list(options).index(value) if value is not None and value in options else None,
        options.__getitem__,
        label_visibility="visible" if labelled else "collapsed",
        **bound(_key(key or label, options), value, on_edit),
        **layout,
    )


def select_many(
    label: str,
    options: Mapping[Option, str],
    values: Sequence[Option],
    on_edit: Callable[[Any], object],
    **layout: Any,
) -> None:
    binding = bound(_key(label, options), list(values), on_edit)
    st.multiselect(label, list(options), list(values), options.__getitem__, **binding, **layout)


def _key(name: str, options: Mapping[Option, str]) -> str:
    """The browser remembers a choice by its text, so new texts need a new widget."""
    return f"{name} {hash(tuple(options.items()))}"
