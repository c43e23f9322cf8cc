"""The form that designs a study."""

import streamlit as st

from postscen.analysis.case import names_by_id
from postscen.model.capacity_price import usual_capacity_price
from postscen.model.scenario import Scenario
from postscen.studies.design import PRICES, Axis, Design, usual_time_limit
from postscen.studies.kinds import KINDS
from postscen.ui.state.services import services
from postscen.ui.widgets.bindings import pressed


def study_form(scenario: Scenario) -> Design | None:
    """The design, once Start is pressed."""
    kinds = [kind for kind in KINDS if KINDS[kind].suits(scenario)]
    questions = [KINDS[kind].question for kind in kinds]
    kind = st.radio("Study", kinds, format_func=lambda key: KINDS[key].title, captions=questions)
    own_fields = _OWN_FIELDS[kind](scenario) if kind in _OWN_FIELDS else {}
    database = services().workspace.database
    with st.expander("Advanced"):
        limit = st.number_input(
            "Seconds per what-if",
            0.5,
            3600.0,
            None,
            1.0,
            "%g",
            placeholder=f"{usual_time_limit(scenario, kind):g}",
        )
        scheduler = st.text_input(
            "Dask scheduler", database.fact("scheduler"), placeholder="Empty uses this machine"
        ).strip()
    if not pressed("Start the study", type="primary", icon=":material/play_arrow:"):
        return None
    database.set_fact("scheduler", scheduler)
    fields = {"kind": kind, "scheduler": scheduler, **own_fields}
    return Design.model_validate(fields | {"time_limit": limit or usual_time_limit(scenario, kind)})


def _enlargement(scenario: Scenario) -> dict[str, object]:
    return {"step": st.number_input("Enlarge by, %", 1, 500, 20, 5) / 100}


def _swing(scenario: Scenario) -> dict[str, object]:
    return {"step": st.number_input("Plus and minus, %", 1, 99, 10, 5) / 100}


def _axes(scenario: Scenario) -> dict[str, object]:
    return {"axes": [axis for number in (1, 2) if (axis := _axis(scenario, number))]}


_OWN_FIELDS = {"add-capacity": _enlargement, "sensitivity": _swing, "sweep": _axes}


def _inputs(scenario: Scenario) -> dict[str, tuple[str, str, int]]:
    inputs = {
        "Volume": ("volume", "", 0),
        "All tariffs": ("tariff", "", 0),
        "Capacity of all hubs": ("capacity", "", 0),
    }
    if scenario.settings.promise_hours is not None:
        inputs[PRICES["late_cost"]] = "late_cost", "", 0
    if scenario.has_co2:
        inputs[PRICES["carbon_price"]] = "carbon_price", "", 0
    for tariff in scenario.tariffs:
        inputs[f"Tariff {tariff.name}"] = "tariff", tariff.name, 0
        for band in range(len(tariff.bands) - 1):
            inputs[f"Breakpoint {band + 1} of {tariff.name}"] = "breakpoint", tariff.name, band
    for hub, name in names_by_id(scenario.hubs).items():
        inputs[f"Capacity of {name}"] = "capacity", hub, 0
    return inputs


def _axis(scenario: Scenario, number: int) -> Axis | None:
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
        top = scenario.tariffs[scenario.tariff_index[target]].bands[band].top
        unit, least, ends = "", 0.0, (top / 2, top * 2)
    elif kind in PRICES:
        usual = 4 * usual_capacity_price(scenario) if kind == "late_cost" else 300.0
        unit, least, ends = "", 0.0, (0.0, max(usual, 2.0 * getattr(scenario.settings, kind)))
    with st.container(horizontal=True, wrap=False):
        values = [
            st.number_input(
                label + unit, least, None, end, format="%.8g", key=f"{label} {number} {chosen}"
            )
            for label, end in zip(("From", "To"), ends)
        ]
        steps = st.number_input("Steps", 2, 25, 7 if number == 1 else 4, key=f"steps {number}")
    low, high = sorted(1 + value / 100 if unit else value for value in values)
    fields = {"input": kind, "target": target, "band": band}
    return Axis.model_validate(fields | {"low": low, "high": high, "steps": steps})
