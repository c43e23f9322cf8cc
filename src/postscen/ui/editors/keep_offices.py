"""The switch that plans the linehaul alone."""

from postscen.model.changes import LimitMoves
from postscen.ui.editors.rule_forms import NO_TODAY
from postscen.ui.editors.saving import add_if_new, desk_switch
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import Refusal
from postscen.ui.widgets import fields


def linehaul_alone_form(desk: Desk) -> None:
    if not desk.scenario.chooses_routes:
        return
    with fields.panel("Plan the linehaul alone", "The saving that needs no office to move."):
        desk_switch(
            desk,
            "Keep every office where it is",
            "keep offices",
            desk.scenario.settings.max_moves == 0,
            lambda wanted: keep_offices(desk, wanted),
        )


def keep_offices(desk: Desk, wanted: bool) -> None:
    """Switching off takes the change back, so that any earlier limit holds again."""
    keeping = LimitMoves(most=0)
    if wanted and not desk.scenario.current:
        raise Refusal(NO_TODAY)
    if wanted:
        add_if_new(desk, keeping)
        return
    for name, change in list(zip(desk.change_names, desk.variant.changes)):
        if change == keeping:
            desk.remove(name)
    if desk.scenario.settings.max_moves == 0:
        desk.add(LimitMoves(most=None))
