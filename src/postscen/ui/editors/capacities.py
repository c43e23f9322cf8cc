"""Capacities as a table and sliders, beside each hub's load."""

import math

import streamlit as st

from postscen.analysis.case import Case, names_by_id
from postscen.charts.plans import hub_loads
from postscen.model.changes import ScaleCapacity, SetCapacity
from postscen.model.costs.network import network_of
from postscen.model.scenario import ROLES, Role
from postscen.ui.editors.saving import add_if_new, apply_button, desk_handler, followed
from postscen.ui.state.desk import Desk
from postscen.ui.state.screen import scaled
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow
from postscen.ui.widgets.slider import Scale, Thumb, slider

_TABLE = "Capacities"
_DIRECTIONS = {direction: direction.capitalize() for direction in ("both", *ROLES)}


def capacity_editor(desk: Desk, last: Case | None) -> None:
    table, bars = st.columns([42, 58])
    with table:
        _table(desk)
    with bars:
        if last:
            show.chart(hub_loads(last, 20), "capacity bars", 285, font_size=12)
        else:
            show.notice("info", "Solve the scenario to see each hub's load here.")
    names = names_by_id(desk.scenario.hubs)
    with fields.row("One hub"):
        hub = fields.choice("Hub to resize", names, "resized hub", width=200)()
        for role in ROLES:
            _slider(desk, hub, role)
    with fields.row("Some or all hubs"):
        hubs = fields.pick_some("Hubs", names, "capacity hubs")
        role_chosen = fields.choice("Direction", _DIRECTIONS, "capacity direction")

        def where() -> dict[str, object]:
            return {"hubs": hubs(), "role": role_chosen()}

        factor = fields.factor("By, %", "capacity percent")
        apply_button(
            desk,
            "Scale",
            "scale capacity",
            lambda: ScaleCapacity.model_validate(where() | {"factor": factor()}),
        )
        rule = fields.volume_rule(desk.scenario.settings.unit)
        capacity = fields.optional_number("Or to", "capacity value", rule)
        apply_button(
            desk,
            "Set",
            "set capacity",
            lambda: SetCapacity.model_validate(where() | {"capacity": capacity()}),
        )


def _table(desk: Desk) -> None:
    scenario = desk.scenario
    for table, hub, role in list(desk.unsaved):
        if table == _TABLE and hub not in scenario.hub_index:
            del desk.unsaved[table, hub, role]
    rule, unit = (
        fields.volume_rule(scenario.settings.unit, "unlimited"),
        scenario.settings.unit_name,
    )
    columns = [
        GridColumn(role, f"{role.removesuffix('bound').capitalize()}, {unit}", rule)
        for role in ROLES
    ]
    rows = [
        GridRow(hub.id, name, [hub.outbound_capacity, hub.inbound_capacity])
        for hub, name in zip(scenario.hubs, names_by_id(scenario.hubs).values())
    ]

    def resize(hub: str, role: str, capacity: float | None) -> None:
        change = {"hubs": (hub,), "role": role, "capacity": capacity}
        add_if_new(desk, SetCapacity.model_validate(change))

    grid = Grid(_TABLE, columns, rows, desk.unsaved, "Hub")
    grid.draw("capacities", desk.name, desk_handler(desk, grid.handler(resize)), height=scaled(285))


def _slider(desk: Desk, hub_id: str, role: Role) -> None:
    scenario = desk.scenario
    hub = scenario.hubs[scenario.hub_index[hub_id]]
    total = float(network_of(scenario).volume[role].sum()) or 1.0
    shown = total if math.isinf(hub.capacity(role)) else hub.capacity(role)
    # The end of the scale stays put unless the capacity nears it, or leaves it far behind.
    larger = min(total, max(map(hub.capacity, ROLES))) or total
    top = total / 3 ** max(0, math.floor(math.log(total / (1.3 * larger), 3)))
    scale = Scale.up_to(max(top, shown))

    def said(capacity: float) -> str:
        return f"{role.capitalize()}: {scenario.settings.volume(capacity)}"

    def resize(_: str, capacity: float) -> None:
        desk.unsaved.pop((_TABLE, hub_id, role), None)
        change = SetCapacity(hubs=(hub_id,), role=role, capacity=capacity)
        followed(desk, lambda: add_if_new(desk, change))

    stops = {value: said(value) for value in scale.stops()}
    thumb = Thumb(role, f"{role.capitalize()} capacity", shown, stops)
    name = desk.name, "capacity", hub_id, role
    with st.container():
        slider(f"{role} slider", name, scale, [thumb], said(hub.capacity(role)), resize)
