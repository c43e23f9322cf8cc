"""What the user did in the browser, handled once and in order.

Streamlit sends the state of every widget with each request, and a slow browser sends old states.
So an edit is never inferred from a state. The browser numbers each click and each typed value, and
names the control that it was made on. A control's name holds all that gives it meaning, such as
the scenario and the tariff, so a late event still does what the user saw.
"""

import hashlib
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from pydantic import BaseModel

KEPT_SECONDS = 120  # after the server stops drawing a control, as the browser may still show it


class FieldText(BaseModel):
    text: str
    picked: list[str]


class Event(BaseModel):
    control: str
    session: str = ""
    number: int = 0
    fields: dict[str, FieldText] = {}  # what the page's forms showed at a click
    row: str = ""
    column: str = ""
    text: str | None = None


Handler = Callable[[Event], object]


def digest(name: object) -> str:
    """Short, and safe in a class name."""
    return hashlib.sha256(ascii(name).encode()).hexdigest()[:14]


@dataclass
class Inbox:
    session: str = field(default_factory=lambda: secrets.token_hex(6))
    handled: int = 0  # the number of the last event
    lock: threading.Lock = field(default_factory=threading.Lock)
    unnumbered: list[Event] = field(default_factory=list)  # clicks that came by Streamlit's way
    _handlers: dict[str, Handler] = field(default_factory=dict)
    _drawn: set[str] = field(default_factory=set)
    _gone_since: dict[str, float] = field(default_factory=dict)

    def listen(self, name: object, handler: Handler) -> str:
        """Returns the control's id."""
        control = digest(name)
        self._handlers[control] = handler
        self._drawn.add(control)
        self._gone_since.pop(control, None)
        return control

    def take(self, events: Sequence[Event]) -> Iterator[tuple[Event, Handler | None]]:
        """Each new event, with its handler unless the control is unknown."""
        for event in events:
            if event.number > self.handled:
                self.handled = event.number
                is_ours = event.session == self.session
                yield event, self._handlers.get(event.control) if is_ours else None
        while self.unnumbered:
            event = self.unnumbered.pop(0)
            yield event, self._handlers.get(event.control)

    def forget_gone(self) -> None:
        """For when a page has been drawn whole. A handler can hold a large network in memory."""
        now, drawn, self._drawn = time.monotonic(), self._drawn, set()
        for control in set(self._handlers) - drawn:
            if now - self._gone_since.setdefault(control, now) > KEPT_SECONDS:
                self._handlers.pop(control, None)
                self._gone_since.pop(control, None)
