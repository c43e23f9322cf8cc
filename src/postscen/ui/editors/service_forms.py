"""Forms for delivery time and CO2."""

from collections.abc import Callable

from postscen.analysis.case import names_by_id
from postscen.model import changes
from postscen.model.suggestions.vehicles import VEHICLES
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields

_CREDIT = "Well-to-wheel factors, from the UK government's conversion factors for 2025."


def time_form(desk: Desk) -> None:
    with fields.row("Speeds, and time at hubs"):
        _time_form(desk)


def promise_form(desk: Desk) -> None:
    with fields.row("The promise"):
        _promise_form(desk)


def carbon_form(desk: Desk) -> None:
    with fields.row("CO2"):
        _carbon_form(desk)


def _time_form(desk: Desk) -> None:
    tariffs = _pick_tariffs(desk, "Speed of")
    speed = fields.optional_number("Km an hour", "speed", NumberRule(blank="Not known"))
    apply_button(
        desk,
        "Set speed",
        "speed",
        lambda: changes.SetSpeed(tariffs=tariffs(), speed=speed() or None),
    )
    hubs = fields.pick_some("Hubs", names_by_id(desk.scenario.hubs), "dwell hubs")
    dwell = fields.optional_number("Hours there", "dwell", NumberRule(blank="0", unit="h"))
    apply_button(
        desk, "Set hours", "dwell", lambda: changes.SetDwell(hubs=hubs(), hours=dwell() or 0.0)
    )


def _promise_form(desk: Desk) -> None:
    settings = desk.scenario.settings
    rule = NumberRule(blank="No promise", unit="h")
    hours = fields.optional_number(
        "Delivered within, hours", "promise", rule, settings.promise_hours
    )
    apply_button(desk, "Set promise", "promise", lambda: changes.SetPromise(hours=hours()))
    label = f"Cost per late {settings.unit or 'unit'}"
    cost = fields.optional_number(label, "late", NumberRule(blank="0"), settings.late_cost or None)

    def price_lateness() -> changes.Change:
        if desk.scenario.settings.promise_hours is None:
            raise Refusal("Set a promise first.")
        return changes.SetLateCost(amount=cost() or 0.0)

    apply_button(desk, "Set cost", "late", price_lateness)


def _carbon_form(desk: Desk) -> None:
    tariffs = _pick_tariffs(desk, "Emissions of")
    titles = {key: vehicle.title for key, vehicle in VEHICLES.items()}
    vehicle = fields.choice("Vehicle", titles, "vehicle", 1, help=_CREDIT)
    apply_button(
        desk,
        "Use its CO2",
        "vehicle",
        lambda: changes.UseVehicle(tariffs=tariffs(), vehicle=vehicle()),
    )
    now = desk.scenario.settings.carbon_price or None
    price = fields.optional_number(
        "Price per tonne", "carbon", NumberRule(blank="0", usual=100), now
    )

    def price_carbon() -> changes.Change:
        if not desk.scenario.has_co2:
            raise Refusal("Give the tariffs a vehicle's CO2 first.")
        return changes.SetCarbonPrice(amount=price() or 0.0)

    apply_button(desk, "Set price", "carbon", price_carbon)


def _pick_tariffs(desk: Desk, label: str) -> Callable[[], tuple[str, ...]]:
    names = {name: name for name in desk.scenario.tariff_index}
    return fields.pick_some(label, names, label, "All tariffs")
