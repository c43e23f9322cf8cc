"""Capacities as a table and sliders, beside each hub's load."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from postscen.analysis.case import Case, distinct_names, names_by_id
from postscen.charts.plans import hub_loads
from postscen.model.changes import ScaleCapacity, SetCapacity
from postscen.model.network import network_of
from postscen.model.scenario import ROLES, Role, Scenario
from postscen.ui.editors.change_forms import apply_button
from postscen.ui.editors.saving import add_change
from postscen.ui.state.screen import scaled
from postscen.ui.state.session import session
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound
from postscen.ui.widgets.fields import amount_input, percent_input, pick_some, row


def capacity_editor(scenario: Scenario, last: Case | None) -> None:
    table, bars = st.columns([42, 58])
    with table:
        _table(scenario)
    with bars:
        if last:
            show.chart(hub_loads(last, 20), "capacity bars", 285, font_size=12)
        else:
            show.notice("info", "Solve the scenario to see each hub's load here.")
    with row("One hub"):
        names = names_by_id(scenario.hubs)
        hub = st.selectbox("Hub to resize", names, format_func=names.__getitem__, width=200)
        for role in ROLES:
            _slider(scenario, hub, role)
    with row("Some or all hubs"):
        hubs = pick_some("Hubs", scenario.hubs, "capacity hubs")
        fields = {
            "hubs": hubs,
            "role": st.selectbox("Direction", ("both", *ROLES), format_func=str.capitalize),
        }
        factor = percent_input("By, %", "capacity percent")
        apply_button(
            "Scale", "scale", lambda: ScaleCapacity.model_validate(fields | {"factor": factor})
        )
        capacity = amount_input("Or to", "capacity value", "Unlimited")
        apply_button(
            "Set", "set", lambda: SetCapacity.model_validate(fields | {"capacity": capacity})
        )


def _table(scenario: Scenario) -> None:
    """The editor keeps the data it was opened with for as long as its own edits explain the
    difference. Fed its own output, it would drop whatever is being typed."""
    state = session()
    columns = {role: [getattr(hub, f"{role}_capacity") for hub in scenario.hubs] for role in ROLES}
    stored = pd.DataFrame(columns, list(scenario.hub_index), dtype=float)
    stored.insert(0, "hub", distinct_names(scenario.hubs))
    if state.capacities is None or not _with_edits(state.capacities, _key()).equals(stored):
        state.capacities, state.capacity_tables = stored, state.capacity_tables + 1
    unit = scenario.settings.unit_name
    numbers: dict[str, Any] = {
        role: st.column_config.NumberColumn(
            f"{role.removesuffix('bound').capitalize()}, {unit}",
            min_value=0,
            format="localized",
            width=85,
        )
        for role in ROLES
    }
    st.data_editor(
        state.capacities,
        key=_key(),
        on_change=_saver(state.capacities, _key()),
        column_config={
            "hub": st.column_config.TextColumn("Hub", disabled=True, width=125),
            **numbers,
        },
        hide_index=True,
        height=scaled(285),
        placeholder="unlimited",
    )


def _key() -> str:
    return f"capacities {session().capacity_tables}"


def _with_edits(opened: pd.DataFrame, key: str) -> pd.DataFrame:
    table = opened.copy()
    for position, cells in st.session_state.get(key, {}).get("edited_rows", {}).items():
        for role, value in cells.items():
            table.loc[table.index[int(position)], role] = np.nan if value is None else value
    return table


def _saver(opened: pd.DataFrame, key: str) -> Callable[[], None]:
    """Saves only the cells typed since the table was drawn. A slow browser can repeat a table that
    has gone, and its other cells may be out of date by then."""
    saved = _with_edits(opened, key)

    def save() -> None:
        nonlocal saved
        if key not in st.session_state:
            return
        before, saved = saved, _with_edits(opened, key)
        for role in ROLES:
            for hub, was, now in zip(saved.index, before[role], saved[role]):
                if not np.array_equal(was, now, equal_nan=True):
                    capacity = None if np.isnan(now) else now
                    add_change(SetCapacity(hubs=(hub,), role=role, capacity=capacity))

    return save


def _slider(scenario: Scenario, hub: str, role: Role) -> None:
    capacity = scenario.hubs[scenario.hub_index[hub]].capacity(role)
    total = float(network_of(scenario).volume[role].sum()) or 1.0
    shown = total if math.isinf(capacity) else capacity
    # The end of the scale stays put unless the capacity nears it, or leaves it far behind.
    larger = min(total, max(map(scenario.hubs[scenario.hub_index[hub]].capacity, ROLES))) or total
    top = total / 3 ** max(0, math.floor(math.log(total / (1.3 * larger), 3)))
    step = 10.0 ** math.floor(math.log10(max(top, shown) / 100))
    top = math.ceil(max(top, shown) / step) * step

    def resize(value: float) -> None:
        add_change(SetCapacity(hubs=(hub,), role=role, capacity=value))

    label = f"{role.capitalize()} capacity"
    if math.isinf(capacity):
        label += " (now unlimited)"
    binding = bound(f"slider {role} {hub} {top}", float(shown), resize)
    st.slider(label, 0.0, top, float(shown), step, "%,.0f" if step >= 1 else "%g", **binding)
