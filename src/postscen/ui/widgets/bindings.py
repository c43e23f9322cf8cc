"""Widgets that show a stored choice, and hand each new one to a callback that stores it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from postscen.ui.state.session import Shown, session

Option = TypeVar("Option", bound=Hashable)


def bound(
    name: str, value: object, on_edit: Callable[[Any], object], texts: object = None
) -> dict[str, Any]:
    """A widget's key and callback; `value` must be its default too.

    The server never writes to a widget, as a slow browser would send the old value back as if it
    were an edit. A value that came from elsewhere gets a new widget. So do new `texts`, as the
    browser remembers a choice by its text.
    """
    shown = session().shown.setdefault(name, Shown(value, texts))
    if (shown.value, shown.texts) != (value, texts):
        shown = session().shown[name] = Shown(value, texts, shown.generation + 1)
    key = f"{name} {shown.generation}"

    def report_edit() -> None:
        if (edited := st.session_state.get(key, shown.value)) != shown.value:
            shown.value = edited
            on_edit(edited)

    return {"key": key, "on_change": report_edit}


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
        **bound(key or label, value, on_edit, list(options.items())),
        **layout,
    )


def select_many(
    label: str,
    options: Mapping[Option, str],
    values: Sequence[Option],
    on_edit: Callable[[Any], object],
    **layout: Any,
) -> None:
    binding = bound(label, list(values), on_edit, list(options.items()))
    st.multiselect(label, list(options), list(values), options.__getitem__, **binding, **layout)
