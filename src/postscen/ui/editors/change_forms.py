"""Forms for the commonest changes: a hub's status, rates and volumes."""

from postscen.analysis.case import names_by_id
from postscen.model import changes
from postscen.model.scenario import HubStatus
from postscen.ui.editors.saving import apply_button, chosen
from postscen.ui.state.desk import Desk
from postscen.ui.widgets import fields
from postscen.ui.widgets.products import product_choice

_RATES = {True: "Per-km part (fuel)", False: "All rates"}
_WAYS = {"both": "From and to", "from": "From", "to": "To"}


def status_form(desk: Desk) -> None:
    scenario = desk.scenario
    with fields.row("Close or reopen a hub"):
        hub = fields.pick_one("Hub", scenario.hubs, "status hub")

        def status_button(label: str, status: HubStatus) -> None:
            def make() -> changes.Change:
                return changes.SetHubStatus(hubs=(chosen(hub(), "a hub"),), status=status)

            apply_button(desk, label, ("status", status), make)

        status_button("Close hub", "closed")
        status_button("Reopen hub", "open")


def rate_form(desk: Desk) -> None:
    scenario = desk.scenario
    with fields.row("Fuel or tariffs go up or down"):
        per_km_only = fields.choice("Rates", _RATES, "rates")
        tariffs = fields.pick_some(
            "Tariffs", {name: name for name in scenario.tariff_index}, "scaled"
        )
        rise = fields.factor("Rate change, %", "tariff percent")
        apply_button(
            desk,
            "Change rates",
            "rates",
            lambda: changes.ScaleTariff(
                factor=rise(), tariffs=tariffs(), per_km_only=per_km_only()
            ),
        )


def volume_form(desk: Desk) -> None:
    scenario = desk.scenario
    about = "Type 30 for a peak with 30% more mail. Yearly figures then count it all year."
    with fields.row("Volumes grow or shrink", about):
        growth = fields.factor("Volume change, %", "volume percent")
        product = product_choice(scenario, "volume product")
        offices = fields.pick_some("Offices", names_by_id(scenario.offices), "volume offices")
        way = fields.choice("Direction", _WAYS, "volume direction")

        def grow() -> changes.Change:
            change = {"factor": growth(), "offices": offices(), "direction": way()}
            return changes.ScaleVolume.model_validate(change | {"product": product()})

        apply_button(desk, "Change volumes", "volumes", grow)
