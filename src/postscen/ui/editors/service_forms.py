"""Forms for delivery time and CO2."""

import streamlit as st

from postscen.model import changes
from postscen.model.scenario import Scenario
from postscen.model.vehicles import VEHICLES
from postscen.ui.editors.change_forms import apply_button
from postscen.ui.widgets import show
from postscen.ui.widgets.fields import amount_input, pick_some, row

_CREDIT = "Well-to-wheel factors, from the UK government's conversion factors for 2025."


def service_forms(scenario: Scenario) -> None:
    settings = scenario.settings
    with row("Speeds, and time at hubs"):
        tariffs = _pick_tariffs(scenario, "Speed of")
        speed = amount_input("Km an hour", "speed", "Not known") or None
        apply_button(
            "Set speed", "set speed", lambda: changes.SetSpeed(tariffs=tariffs, speed=speed)
        )
        hubs = pick_some("Hubs", scenario.hubs, "dwell hubs")
        dwell = amount_input("Hours there", "dwell", "0") or 0.0
        apply_button("Set hours", "set dwell", lambda: changes.SetDwell(hubs=hubs, hours=dwell))
    with row("The promise"):
        promise = settings.promise_hours
        hours = amount_input("Delivered within, hours", f"promise {promise}", "No promise", promise)
        apply_button("Set promise", "set promise", lambda: changes.SetPromise(hours=hours))
        label = show.as_plain_label(f"Cost per late {settings.unit or 'unit'}")
        amount = amount_input(label, f"late {settings.late_cost}", "0", settings.late_cost or None)
        late = changes.SetLateCost(amount=amount or 0.0)
        apply_button(
            "Set cost", "set late", lambda: "Set a promise first." if promise is None else late
        )
    with row("CO2"):
        emitting = _pick_tariffs(scenario, "Emissions of")
        vehicle = st.selectbox(
            "Vehicle", VEHICLES, 1, lambda key: VEHICLES[key].title, help=_CREDIT
        )
        use = changes.UseVehicle(tariffs=emitting, vehicle=vehicle)
        apply_button("Use its CO2", "use vehicle", lambda: use)
        now = settings.carbon_price
        price = amount_input("Price per tonne", f"carbon {now}", "0", now or None)
        carbon = changes.SetCarbonPrice(amount=price or 0.0)
        missing = "Give the tariffs a vehicle's CO2 first."
        apply_button("Set price", "set carbon", lambda: carbon if scenario.has_co2 else missing)


def _pick_tariffs(scenario: Scenario, label: str) -> tuple[str, ...]:
    return tuple(st.multiselect(label, list(scenario.tariff_index), placeholder="All tariffs"))
