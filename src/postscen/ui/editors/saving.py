"""The desk that a page edits at, and the controls that save through it."""

from collections.abc import Callable
from typing import Any, TypeVar

from postscen.model.changes import Change
from postscen.ui.state.desk import Desk
from postscen.ui.state.inbox import Event, Handler
from postscen.ui.state.services import services
from postscen.ui.state.session import select_scenario, session, uninterrupted
from postscen.ui.typed_numbers import Refusal
from postscen.ui.widgets import actions
from postscen.workspace.scenarios import Entry

Made = TypeVar("Made", bound=Change)

NOTHING_TO_CHANGE = "That changes nothing: the scenario is already so."


def desk_for(entry: Entry) -> Desk:
    """A revision from another tab gets a new desk, so that edits made before it was seen meet it
    as a conflict."""
    desks = session().desks
    desk = desks.get(entry.id)
    if desk is None:
        desk = desks[entry.id] = Desk(services().workspace, entry)
    elif desk.entry.revision < entry.revision:
        desk = desks[entry.id] = Desk(desk.workspace, entry, desk.refused, desk.unsaved)
    return desk


def followed(desk: Desk, work: Callable[[], object]) -> None:
    """Does work at a desk, and takes the page along if the desk moves to another scenario."""
    state, before = session(), desk.entry
    with uninterrupted(state):
        try:
            work()
        finally:
            _follow(desk, before)


def _follow(desk: Desk, before: Entry) -> None:
    state = session()
    if desk.entry.id != before.id:
        state.desks.pop(before.id, None)
        state.desks[desk.entry.id] = desk
    if state.scenario != before.id and desk.entry != before:
        message = f"That edit was made in “{desk.entry.name}”, which was still on the screen."
        state.notices.add("info", message)
    elif desk.entry.id != before.id:
        select_scenario(desk.entry.id)


def desk_handler(desk: Desk, handle: Handler) -> Handler:
    def at_desk(event: Event) -> None:
        followed(desk, lambda: handle(event))

    return at_desk


def desk_button(
    desk: Desk, label: str, name: object, work: Callable[[], object], **style: Any
) -> None:
    actions.button(label, (desk.name, name), lambda: followed(desk, work), **style)


def desk_switch(
    desk: Desk, label: str, name: object, is_on: bool, work: Callable[[bool], object], **style: Any
) -> None:
    def act(wanted: bool) -> None:
        followed(desk, lambda: work(wanted))

    actions.switch(label, (desk.name, name), is_on, act, **style)


def apply_button(
    desk: Desk,
    label: str,
    name: object,
    make: Callable[[], Made],
    then: Callable[[Made], object] | None = None,
) -> None:
    """`make` gives the change, or raises `Refusal`. The button is never disabled, so a click
    straight after typing counts."""

    def apply() -> None:
        change = make()
        if desk.is_already_so(change):
            raise Refusal(NOTHING_TO_CHANGE)
        desk.add(change)
        if then:
            then(change)

    desk_button(desk, label, name, apply)


def add_if_new(desk: Desk, change: Change) -> None:
    """For a cell or a slider, which may be put back to the value that it had."""
    if not desk.is_already_so(change):
        desk.add(change)


def chosen(place: str, what: str) -> str:
    if not place:
        raise Refusal(f"Choose {what} first.")
    return place
