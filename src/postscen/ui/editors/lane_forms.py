"""Forms for lanes and locks."""

from collections.abc import Callable

from postscen.model import changes
from postscen.model.scenario import LEGS, Scenario
from postscen.ui.editors.saving import add_if_new, apply_button, chosen, desk_handler
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow

_LEGS = {leg: leg.capitalize() for leg in LEGS}
_ACTIONS = {action: action for action in ("Forbid", "Allow", "Set km", "Set tariff", "Set hours")}


def lane_form(desk: Desk) -> None:
    with fields.row("Change one lane"):
        _lane_form(desk)


def distance_form(desk: Desk) -> None:
    rule = NumberRule(blank="No limit", unit="km", usual=1000)
    columns = [GridColumn(leg, f"{title}, km", rule) for leg, title in _LEGS.items()]
    limits = [getattr(desk.scenario.settings, f"max_{leg}_km") for leg in LEGS]
    grid = Grid("Distance limits", columns, [GridRow("km", "longest lane", limits)], desk.unsaved)

    def cap(_: str, leg: str, km: float | None) -> None:
        add_if_new(desk, changes.CapLegLength.model_validate({"leg": leg, "km": km}))

    with fields.panel("Distance limits", "The longest lane that each leg may use."):
        grid.draw("distances", desk.name, desk_handler(desk, grid.handler(cap)))


def lock_form(desk: Desk) -> None:
    with fields.row("Lock an office to a hub"):
        _lock_form(desk)


def _lane_form(desk: Desk) -> None:
    offices, hubs = desk.scenario.offices, desk.scenario.hubs
    leg = fields.choice("Leg", _LEGS, "lane leg", 1)
    drawn_leg = leg()
    start = fields.pick_one("From", offices if leg() == "collection" else hubs, f"from {leg()}")
    end = fields.pick_one("To", offices if leg() == "delivery" else hubs, f"to {leg()}")
    action = fields.choice("Change", _ACTIONS, "lane change")
    drawn_action = action()
    values = _value_field(desk.scenario, drawn_action)

    def make() -> changes.Change:
        if (leg(), action()) != (drawn_leg, drawn_action) or not (start() and end()):
            raise Refusal("Fill in the whole lane first.")
        lane = {"leg": drawn_leg, "start": start(), "end": end()}
        return changes.SetLane.model_validate(lane | values())

    apply_button(desk, "Change lane", ("lane", drawn_leg), make)


def _value_field(scenario: Scenario, action: str) -> Callable[[], dict[str, object]]:
    if action == "Set km":
        km = fields.number("Km", "lane km", NumberRule(unit="km", usual=1000))
        return lambda: {"km": km()}
    if action == "Set hours":
        hours = fields.number("Hours", "lane hours", NumberRule(unit="h"))
        return lambda: {"hours": hours()}
    if action == "Set tariff":
        names = {name: name for name in scenario.tariff_index}
        tariff = fields.choice("Tariff", names, "lane tariff")
        return lambda: {"tariff": tariff()}
    return lambda: {"allowed": action == "Allow"}


def _lock_form(desk: Desk) -> None:
    scenario = desk.scenario
    office = fields.pick_one("Office", scenario.offices, "lock office")
    outbound = fields.pick_one("Outbound hub", scenario.hubs, "lock outbound", "Free")
    inbound = fields.pick_one("Inbound hub", scenario.hubs, "lock inbound", "Free")

    def unlock() -> changes.LockOffice:
        return changes.LockOffice(office=chosen(office(), "an office"))

    def lock() -> changes.Change:
        locked = unlock().office
        chosen(outbound() or inbound(), "a hub")
        return changes.LockOffice(office=locked, outbound_hub=outbound(), inbound_hub=inbound())

    apply_button(desk, "Lock", "lock", lock)
    apply_button(desk, "Unlock", "unlock", unlock)
