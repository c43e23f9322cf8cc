"""Capacities as a table and sliders, beside each hub's load."""

import math
from dataclasses import dataclass

import streamlit as st

from postscen.analysis.case import Case, names_by_id
from postscen.charts.plans import hub_loads
from postscen.model import words
from postscen.model.changes import ScaleCapacity, SetCapacity
from postscen.model.changes.hubs import capacity_of
from postscen.model.costs.loads import office_volumes
from postscen.model.costs.network import network_of
from postscen.model.scenario import ROLES, Role, Scenario
from postscen.ui.editors.saving import add_if_new, apply_button, desk_handler, followed
from postscen.ui.state.desk import Desk
from postscen.ui.state.screen import scaled
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow
from postscen.ui.widgets.products import product_choice
from postscen.ui.widgets.slider import Scale, Thumb, slider

_TABLE = "Capacities"
_DIRECTIONS = {direction: direction.capitalize() for direction in ("both", *ROLES)}


@dataclass(frozen=True)
class _Measure:
    """A product's capacity is shown and typed in items, where their volume is known."""

    unit: str
    size: float = 1.0
    is_items: bool = False

    @classmethod
    def of(cls, scenario: Scenario, product: str) -> "_Measure":
        size = scenario.item_volume(product)
        return cls("items", size, True) if size else cls(scenario.settings.unit)

    def volume(self, typed: float | None) -> float | None:
        return None if typed is None else typed * self.size

    def shown(self, volume: float) -> float | None:
        if math.isinf(volume):
            return None
        return float(f"{volume / self.size:.12g}") if self.is_items else volume

    def said(self, amount: float | None) -> str:
        return "unlimited" if amount is None else f"{words.number(amount)} {self.unit or 'units'}"


def capacity_editor(desk: Desk, last: Case | None) -> None:
    table, bars = st.columns([42, 58])
    with table:
        product = product_choice(desk.scenario, "capacity product", _first_limited(desk.scenario))()
        _table(desk, product)
    with bars:
        if last:
            show.chart(hub_loads(last, 20), "capacity bars", 285, font_size=12)
        else:
            show.notice("info", "Solve the scenario to see each hub's load here.")
    names, whose = names_by_id(desk.scenario.hubs), f", for {product}" if product else ""
    with fields.row(f"One hub{whose}"):
        hub = fields.choice("Hub to resize", names, "resized hub", width=200)()
        for role in ROLES:
            _slider(desk, hub, role, product)
    with fields.row(f"Some or all hubs{whose}"):
        hubs = fields.pick_some("Hubs", names, "capacity hubs")
        role_chosen = fields.choice("Direction", _DIRECTIONS, "capacity direction")

        def where() -> dict[str, object]:
            return {"hubs": hubs(), "role": role_chosen(), "product": product}

        factor = fields.factor("By, %", "capacity percent")
        apply_button(
            desk,
            "Scale",
            "scale capacity",
            lambda: ScaleCapacity.model_validate(where() | {"factor": factor()}),
        )
        measure = _Measure.of(desk.scenario, product)
        label = "Or to, items" if measure.is_items else "Or to"
        capacity = fields.optional_number(label, "capacity value", fields.volume_rule(measure.unit))
        apply_button(
            desk,
            "Set",
            "set capacity",
            lambda: SetCapacity.model_validate(where() | {"capacity": measure.volume(capacity())}),
        )


def _first_limited(scenario: Scenario) -> str:
    """Hubs may have capacities for their products alone."""
    loads = network_of(scenario).loads["outbound"]
    is_limited = ((loads.capacity > 0) & (loads.capacity < math.inf)).any(1)
    return loads.products[int(is_limited.argmax())]


def _table_name(product: str) -> str:
    return f"{product} capacities" if product else _TABLE


def _table(desk: Desk, product: str) -> None:
    scenario, name = desk.scenario, _table_name(product)
    for table, hub, role in list(desk.unsaved):
        if table == name and hub not in scenario.hub_index:
            del desk.unsaved[table, hub, role]
    measure = _Measure.of(scenario, product)
    rule, unit = fields.volume_rule(measure.unit, "unlimited"), measure.unit or "units"
    columns = [
        GridColumn(role, f"{role.removesuffix('bound').capitalize()}, {unit}", rule)
        for role in ROLES
    ]
    rows = [
        GridRow(hub, label, [measure.shown(capacity_of(scenario, hub, r, product)) for r in ROLES])
        for hub, label in names_by_id(scenario.hubs).items()
    ]

    def resize(hub: str, role: str, capacity: float | None) -> None:
        change = {"hubs": (hub,), "role": role, "product": product}
        add_if_new(
            desk, SetCapacity.model_validate(change | {"capacity": measure.volume(capacity)})
        )

    grid = Grid(name, columns, rows, desk.unsaved, "Hub")
    handler = desk_handler(desk, grid.handler(resize))
    grid.draw(f"capacities {product}".strip(), desk.name, handler, height=scaled(285))


def _slider(desk: Desk, hub: str, role: Role, product: str) -> None:
    scenario, measure = desk.scenario, _Measure.of(desk.scenario, product)
    sizes = {r: measure.shown(capacity_of(scenario, hub, r, product)) for r in ROLES}
    daily = office_volumes(scenario)[0].sum(2)
    mail = daily[:, scenario.planned_products.index(product)] if product else daily.sum(1)
    total, size = float(mail.max()) / measure.size or 1.0, sizes[role]
    shown = total if size is None else size
    # The end of the scale stays put unless the capacity nears it, or leaves it far behind.
    larger = min(total, max(math.inf if one is None else one for one in sizes.values())) or total
    top = total / 3 ** max(0, math.floor(math.log(total / (1.3 * larger), 3)))
    scale = Scale.up_to(max(top, shown))

    def said(capacity: float | None) -> str:
        return f"{role.capitalize()}: {measure.said(capacity)}"

    def resize(_: str, capacity: float) -> None:
        desk.unsaved.pop((_table_name(product), hub, role), None)
        change = SetCapacity(
            hubs=(hub,), role=role, product=product, capacity=measure.volume(capacity)
        )
        followed(desk, lambda: add_if_new(desk, change))

    stops = {value: said(value) for value in scale.stops()}
    thumb = Thumb(role, f"{role.capitalize()} capacity", shown, stops)
    name = desk.name, "capacity", hub, role, product
    with st.container():
        slider(f"{role} slider", name, scale, [thumb], said(size), resize)
