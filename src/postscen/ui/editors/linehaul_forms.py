"""Forms for transfers, modes, roads and fixed routes."""

from typing import Any

from postscen.analysis.case import names_by_id
from postscen.analysis.linehaul_offers import closed_and_fixed_now, modes_now, transfers_now
from postscen.model import changes
from postscen.model.scenario import LEGS
from postscen.model.tariff import Band
from postscen.ui.editors.fleet_forms import unused_name
from postscen.ui.editors.route_fields import Ends, both_ways_choice, road_buttons, route_fields
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields


def transfer_form(desk: Desk) -> None:
    scenario = desk.scenario
    with fields.row("Transfers through a third hub", transfers_now(scenario)):
        _transfer_form(desk)


def mode_form(desk: Desk) -> None:
    scenario = desk.scenario
    with fields.panel("Rail, air or another mode", modes_now(scenario)):
        _mode_form(desk)


def road_form(desk: Desk) -> None:
    scenario = desk.scenario
    with fields.panel("Close a road, or fix a route", closed_and_fixed_now(scenario)):
        with fields.line():
            ends = _ends_fields(desk, "route")
            road_buttons(desk, "road", ends)
        if scenario.chooses_routes:
            with fields.line():
                route_fields(desk, "route", ends)


def _transfer_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    hubs = fields.pick_some("At", names_by_id(desk.scenario.hubs), "transfer hubs", "All hubs")
    label, rule = f"Price per {settings.unit or 'unit'}", NumberRule(blank=settings.currency)
    price = fields.number(label, "transfer price", rule, width=100)
    apply_button(
        desk, "Allow", "transfers", lambda: changes.SetTransferCost(hubs=hubs(), amount=price())
    )
    if any(hub.transfer_cost is not None for hub in desk.scenario.hubs):
        apply_button(
            desk, "End", "end transfers", lambda: changes.SetTransferCost(hubs=hubs(), amount=None)
        )
        label, rule = f"At most, {settings.unit_name}", fields.volume_rule(settings.unit)
        most = fields.optional_number(label, "transfer limit", rule, width=110)
        apply_button(
            desk,
            "Limit",
            "transfer limit",
            lambda: changes.LimitTransfers(hubs=hubs(), capacity=most()),
        )


def _mode_form(desk: Desk) -> None:
    scenario = desk.scenario
    if names := {name: name for name in reversed(scenario.tariff_index) if name not in LEGS}:
        with fields.line():
            tariff = fields.choice("Mode", names, f"mode {len(names)}")
            ends = _ends_fields(desk, "mode", "Every lane")
        with fields.line():
            _offer_fields(desk, lambda: {"tariff": tariff(), **ends()})
    with fields.line():
        _new_mode_form(desk)


def _offer_fields(desk: Desk, offer: Ends) -> None:
    rule = NumberRule(blank="The road's", unit="km", usual=1000)
    km = fields.optional_number("Its km", "mode km", rule)
    rule = NumberRule(blank="By its speed", unit="h")
    hours = fields.optional_number("Its hours", "mode hours", rule)

    def make() -> changes.OfferMode:
        change = changes.OfferMode(km=km(), hours=hours(), **offer())
        if change.is_everywhere and change.km is not None:
            raise Refusal("Km are for one lane. Choose its two hubs, or clear Its km.")
        return change

    apply_button(desk, "Offer it", "offer mode", make)
    if desk.scenario.modes:
        apply_button(desk, "Withdraw it", "withdraw mode", lambda: changes.WithdrawMode(**offer()))


def _new_mode_form(desk: Desk) -> None:
    """By weight. Tariffs adds one that is priced by the wagon, as a fleet, and edits either."""
    unit, rule = desk.scenario.settings.unit or "unit", NumberRule(blank="0")
    name = fields.text_field("A new mode", "new mode", placeholder="Such as air")
    flat = fields.optional_number(f"Cost per {unit}", "mode per unit", rule)
    per_km = fields.optional_number(f"Per {unit} and km", "mode per unit km", rule)
    rule = NumberRule(0.001, blank="Not known", usual=100)
    speed = fields.optional_number("Km an hour", "mode speed", rule)

    def make() -> changes.SetTariff:
        tariff = unused_name(desk.scenario, name())
        if flat() is None and per_km() is None:
            raise Refusal(f"Give it a cost per {unit}, or per {unit} and km.")
        band = Band(per_unit=flat() or 0.0, per_unit_km=per_km() or 0.0)
        return changes.SetTariff(tariff=tariff, bands=(band,), speed=speed())

    apply_button(desk, "Add its tariff", "new mode", make)


def _ends_fields(desk: Desk, key: str, everywhere: str = "") -> Ends:
    """With `everywhere`, both ends may be left blank."""
    hubs, blank = desk.scenario.hubs, everywhere or "Choose"
    start = fields.pick_one(f"{key.capitalize()} from", hubs, f"{key} from", blank)
    end = fields.pick_one(f"{key.capitalize()} to", hubs, f"{key} to", blank)
    both_ways = both_ways_choice(f"{key} both ways")

    def read() -> dict[str, Any]:
        if everywhere and not (start() or end()):
            return {}
        if not (start() and end()) or start() == end():
            raise Refusal(
                f"Choose two hubs first{', or none for every lane' if everywhere else ''}."
            )
        return {"start": start(), "end": end(), "both_ways": both_ways()}

    return read
