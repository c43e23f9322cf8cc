"""Buttons and switches whose clicks come through the inbox, and the handling of what is in it."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import streamlit as st
from pydantic import TypeAdapter

from postscen.model.errors import ScenarioError
from postscen.ui.state.inbox import Event
from postscen.ui.state.session import Session, session, uninterrupted
from postscen.ui.typed_numbers import Refusal
from postscen.ui.widgets.components import component, source
from postscen.workspace.database import WorkspaceError

STYLE = """
:has(> .st-key-outbox), :has(> .stHtml > [data-receipt]) { display: none; }
.ps-switch { display: flex; align-items: center; gap: .5rem; padding: 0; border: none;
  font-size: .93rem; color: inherit; background: none; cursor: pointer; white-space: nowrap; }
.ps-switch::before { content: ""; width: 2rem; height: 1.1rem; border-radius: 1rem;
  background: radial-gradient(circle at 28%, white .38rem, transparent .43rem) #8C96A3; }
.ps-switch[aria-checked="true"]::before {
  background: radial-gradient(circle at 72%, white .38rem, transparent .43rem) #0072B2; }
"""
_EVENTS = TypeAdapter(list[Event])
_UNKNOWN = "The page was out of date, so your last step may not have been taken. Please check it."


def handle_events() -> None:
    state = session()
    with st.container(key="outbox"):
        script = f'(function (session) {{\n{source("outbox.js")}}})("{state.inbox.session}")'
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
        sent = component("sender")(key="sender", on_events_change=lambda: None)
    events = _EVENTS.validate_python(sent.get("events") or [])
    with state.inbox.lock, uninterrupted(state):
        for event, handler in state.inbox.take(events):
            state.notices.answering(event.control)
            state.event = event
            if handler is None:
                state.notices.add("warning", _UNKNOWN)
            else:
                _report_failure(state, handler, event)
        state.event = None
        state.notices.answering("")


def _report_failure(state: Session, handler: Callable[[Event], object], event: Event) -> None:
    try:
        handler(event)
    except Refusal as refusal:
        state.notices.add("warning", str(refusal))
    except (WorkspaceError, ScenarioError) as error:
        state.notices.add("error", str(error))
    except Exception as error:
        logging.getLogger("postscen").exception("An action failed")
        message = f"That could not be done ({type(error).__name__}). The terminal has the details."
        state.notices.add("error", message)


def receipt() -> None:
    """Ends a page. It tells the browser which of its events the page now shows."""
    inbox = session().inbox
    st.html(f'<i data-receipt="{inbox.session}" data-handled="{inbox.handled}"></i>')
    inbox.forget_gone()


def button(
    label: str, name: object, act: Callable[[], object], repeats: bool = False, **style: Any
) -> None:
    """`act` runs before the page is drawn again, and must not call Streamlit. With `repeats`, the
    button may be clicked again before the page has answered."""
    inbox = session().inbox
    control = inbox.listen(name, lambda _: act())
    key = f"act-{control}-repeats" if repeats else f"act-{control}"
    st.button(label, key, on_click=inbox.unnumbered.append, args=(Event(control=control),), **style)


def pressed(label: str, name: object = "", **style: Any) -> bool:
    """For a click that the page answers as it is drawn. The click waits until the page gets this
    far, however often the drawing is interrupted."""
    name, waiting = name or label, session().pressed
    button(label, name, lambda: waiting.add(name), **style)
    clicked = name in waiting
    waiting.discard(name)
    return clicked


@contextmanager
def refusing() -> Iterator[None]:
    """For the work after `pressed`: a refusal goes to the top of the page."""
    try:
        yield
    except Refusal as refusal:
        session().notices.add("warning", str(refusal))
        st.rerun()


def switch(
    label: str,
    name: object,
    is_on: bool,
    act: Callable[[bool], object],
    hint: str = "",
    labelled: bool = True,
) -> None:
    """It has no state of its own, unlike Streamlit's toggle: a click asks for the opposite."""
    control = session().inbox.listen((name, is_on), lambda _: act(not is_on))
    about = (
        f'aria-checked="{str(is_on).lower()}" aria-label="{escape(label)}" title="{escape(hint)}"'
    )
    st.html(
        f'<button role="switch" class="ps-switch st-key-act-{control}" {about}>'
        f"{escape(label) if labelled else ''}</button>",
        width="content",
    )
