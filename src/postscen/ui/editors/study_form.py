"""The form that designs a study."""

from collections.abc import Callable

import streamlit as st

from postscen.analysis.case import names_by_id
from postscen.model.changes.breakpoints import place_of
from postscen.model.scenario import Scenario
from postscen.model.suggestions.capacity_price import usual_capacity_price
from postscen.studies.design import PRICES, Axis, Design, breakpoints_of
from postscen.studies.kinds import KINDS
from postscen.studies.study import Study
from postscen.ui.state.services import services
from postscen.ui.state.session import parameter
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.actions import pressed

Fields = Callable[[], dict[str, object]]


def kinds_for(scenario: Scenario) -> list[str]:
    return [kind for kind in KINDS if KINDS[kind].suits(scenario)]


def study_form(scenario: Scenario) -> Design | None:
    """The design, once Start is pressed. A field that cannot be read then raises `Refusal`."""
    kinds = kinds_for(scenario)
    first = kinds.index(parameter("kind")) if parameter("kind") in kinds else 0
    kind = st.radio("Study", kinds, first, lambda key: KINDS[key].title)
    show.text(small=KINDS[kind].question)
    if missing := [fault.message for fault in KINDS[kind].missing_inputs(scenario)]:
        sentences = [message[0].upper() + message[1:] for message in missing]
        show.notice("info", "This study cannot start yet.", sentences)
        return None
    own_fields = _own_fields(KINDS[kind], scenario)
    database = services().workspace.database
    with st.expander("Advanced"):
        usual_limit = KINDS[kind].usual_seconds(scenario)
        rule = NumberRule(0.5, 3600, blank=f"{usual_limit:g}", unit="s", usual=100)
        limit = fields.optional_number("Seconds per what-if", "study seconds", rule)
        scheduler = st.text_input(
            "Dask scheduler", database.fact("scheduler"), placeholder="Empty uses this machine"
        ).strip()
    if not pressed("Start the study", type="primary", icon=":material/play_arrow:"):
        return None
    database.set_fact("scheduler", scheduler)
    design = {"kind": kind, "scheduler": scheduler, "time_limit": limit() or usual_limit}
    return Design.model_validate(design | own_fields())


def _own_fields(kind: type[Study], scenario: Scenario) -> Fields:
    if kind.step:
        rule = NumberRule(1, kind.step.most, unit="%")
        step = fields.number(kind.step.label, kind.step.label, rule, kind.step.usual)
        return lambda: {"step": step() / 100}
    if kind.has_axes:
        axes = [axis for number in (1, 2) if (axis := _axis(scenario, number))]
        return lambda: {"axes": [axis() for axis in axes]}
    return dict


def _inputs(scenario: Scenario) -> dict[str, tuple[str, str, int]]:
    inputs = {
        "Volume": ("volume", "", 0),
        "All tariffs": ("tariff", "", 0),
        "Capacity of all hubs": ("capacity", "", 0),
    }
    inputs["Fullest that a hub may be"] = "max_fill", "", 0
    for product in filter(None, scenario.planned_products):
        inputs[f"{product} volume"] = "volume", product, 0
    if scenario.settings.promise_hours is not None:
        inputs[PRICES["late_cost"]] = "late_cost", "", 0
    if scenario.has_co2:
        inputs[PRICES["carbon_price"]] = "carbon_price", "", 0
    if any(hub.transfers for hub in scenario.hubs):
        inputs["Cost of a transfer"] = "transfer_cost", "", 0
    for tariff in scenario.tariffs:
        inputs[f"Tariff {tariff.name}"] = "tariff", tariff.name, 0
        for band in breakpoints_of(tariff):
            zone, place = place_of(tariff, band)
            title = f"Breakpoint {place + 1} of {tariff.name}{zone}"
            inputs[title] = "breakpoint", tariff.name, band
    for hub, name in names_by_id(scenario.hubs).items():
        inputs[f"Capacity of {name}"] = "capacity", hub, 0
    return inputs


def _axis(scenario: Scenario, number: int) -> Callable[[], Axis] | None:
    inputs = _inputs(scenario)
    chosen = st.selectbox(
        "Vary" if number == 1 else "And also",
        inputs,
        0 if number == 1 else None,
        placeholder="Nothing else",
    )
    if chosen is None:
        return None
    kind, target, band = inputs[chosen]
    unit, least, ends = ", %", -100.0, (-20.0, 40.0)
    if kind == "breakpoint":
        tariff = scenario.tariffs[scenario.tariff_index[target]]
        top, above = (each.top for each in tariff.bands[band : band + 2])
        below = tariff.bands[band - 1].top if band - 1 in breakpoints_of(tariff) else 0.0
        unit, least, ends = "", 0.0, ((below + top) / 2, min(top * 2, (top + above) / 2))
    elif kind == "max_fill":
        least, ends = 1.0, (85.0, 100.0)
    elif kind == "transfer_cost":
        dearest = max(hub.transfer_cost or 0.0 for hub in scenario.hubs)
        unit, least, ends = "", 0.0, (0.0, 3 * dearest or usual_capacity_price(scenario))
    elif kind in PRICES:
        usual = 4 * usual_capacity_price(scenario) if kind == "late_cost" else 300.0
        unit, least, ends = "", 0.0, (0.0, max(usual, 2.0 * getattr(scenario.settings, kind)))
    with st.container(horizontal=True, wrap=False):
        rule = NumberRule(least, unit="%" if unit else "", usual=10)
        limits = [
            fields.number(label + unit, f"{label} {number} {chosen}", rule, end)
            for label, end in zip(("From", "To"), ends)
        ]
        steps = fields.whole_number("Steps", f"steps {number}", 2, 25, 7 if number == 1 else 4)

    def read() -> Axis:
        low, high = sorted(
            (kind != "max_fill") + limit() / 100 if unit else limit() for limit in limits
        )
        varied = {"input": kind, "target": target, "band": band}
        return Axis.model_validate(varied | {"low": low, "high": high, "steps": steps()})

    return read
