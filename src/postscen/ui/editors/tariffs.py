"""A tariff's bands as a table, under its curve. Every edit is saved as it is made."""

import math
from contextlib import suppress

import numpy as np
import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims.breakpoints import breakpoint_sentences
from postscen.analysis.tariff_curve import oddities, priced_volumes
from postscen.charts.figures import TARIFF_MARGINS, tariff_figure
from postscen.model.changes import AddBreakpoint, SetPooled, UsePreset
from postscen.model.changes.breakpoints import keys_of
from postscen.model.costs.network import network_of
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import BAND_COLUMNS, Column
from postscen.model.suggestions.presets import PRESETS
from postscen.model.tariff import Band, Tariff
from postscen.ui.editors.band_edits import BLANK_AT_ZERO, BandEdits
from postscen.ui.editors.saving import (
    add_if_new,
    apply_button,
    desk_button,
    desk_handler,
    desk_switch,
    followed,
)
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow
from postscen.ui.widgets.slider import Scale, Thumb, slider


def tariff_editor(desk: Desk, last: Case | None) -> None:
    scenario = desk.scenario
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = {name: name for name in scenario.tariff_index}
        name = fields.choice("Tariff", names, "tariff", scenario.tariff_index.get("trunk", 0))()
        volumes, usual_km = priced_volumes(scenario, name, last)
        km = _plotted_km(round(usual_km))
        shapes = {key: preset.title for key, preset in PRESETS.items()}
        shape = fields.choice("A usual shape", shapes, "preset")
        apply_button(
            desk, "Use this shape", ("preset", name), lambda: UsePreset(tariff=name, preset=shape())
        )
    edits = BandEdits(desk, name)
    tariff, base = edits.tariff, _find(desk.variant.base, name)
    breakpoints = [band.top for band in tariff.bands if band.up_to is not None]
    scale = Scale.up_to(
        1.25 * max([np.quantile(volumes, 0.95) if volumes.size else 1, *breakpoints])
    )
    with st.container(gap=None):
        show.chart(
            tariff_figure(tariff, base, km, volumes, scale.top, scenario.settings), "curve", 225
        )
        if len(tariff.bands) > 1:
            _breakpoint_slider(edits, scale, last)
    table = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        desk_button(
            desk, "Add breakpoint", ("split", name), lambda: desk.add(AddBreakpoint(tariff=name))
        )
        _pooling_switch(desk, tariff)
        with_co2 = st.toggle("Edit CO2 factors", key="co2 factors")
    with table:
        _band_table(edits, with_co2)
    with st.container():
        if found := oddities(scenario, tariff, km, volumes):
            show.notice("warning", "", found)


def _plotted_km(usual: float) -> float:
    rule = NumberRule(blank=f"{usual:,.0f}", unit="km", usual=1000)
    typed = fields.optional_number("Plot at km", "plotted km", rule, width=110)
    with suppress(Refusal):  # the field shows it
        if (km := typed()) is not None:
            return km
    return usual


def _find(scenario: Scenario, name: str) -> Tariff | None:
    return next((tariff for tariff in scenario.tariffs if tariff.name == name), None)


def _breakpoint_slider(edits: BandEdits, scale: Scale, last: Case | None) -> None:
    desk, tariff = edits.desk, edits.tariff
    tops = [0.0, *(band.top for band in tariff.bands)]
    stops = [scale.stops(below, above) for below, above in zip(tops, tops[2:])]
    at_rest, sentences = breakpoint_sentences(desk.scenario, tariff, stops, last)
    thumbs = [
        Thumb(key, f"Breakpoint {number}", tops[number], said)
        for number, (key, said) in enumerate(zip(keys_of(tariff), sentences), 1)
    ]

    def move(band: str, top: float) -> None:
        followed(desk, lambda: edits.set(band, "up_to", top))

    name = desk.name, "breakpoints", tariff.name
    slider("breakpoints", name, scale, thumbs, at_rest, move, TARIFF_MARGINS)


def _pooling_switch(desk: Desk, tariff: Tariff) -> None:
    scenario = desk.scenario
    if (network_of(scenario).lanes["trunk"].tariff == scenario.tariff_index[tariff.name]).any():
        desk_switch(
            desk,
            "Pool the flows on each trunk lane",
            ("pooled", tariff.name),
            tariff.pooled,
            lambda pooled: add_if_new(desk, SetPooled(tariffs=(tariff.name,), pooled=pooled)),
            hint="Flows between two hubs then share vehicles, and the bands price their sum.",
        )


def _band_table(edits: BandEdits, with_co2: bool) -> None:
    desk, tariff = edits.desk, edits.tariff
    edits.forget_gone()
    columns = [
        column
        for column in BAND_COLUMNS
        if column.name.startswith("co2") == with_co2 or column.name in BLANK_AT_ZERO
        if column.name != "up_to_km"
    ]
    rows = [
        GridRow(key, f"band {number}", [_value(band, column) for column in columns])
        for number, (key, band) in enumerate(zip(keys_of(tariff), tariff.bands), 1)
    ]
    unit = desk.scenario.settings.unit
    grid = Grid(edits.table, [_grid_column(column, unit) for column in columns], rows, desk.unsaved)
    delete = desk_handler(desk, lambda event: edits.delete(event.row))
    grid.draw("bands", desk.name, desk_handler(desk, grid.handler(edits.set)), delete)


def _value(band: Band, column: Column) -> float | None:
    value = getattr(band, column.name)
    return None if value is None or math.isinf(value) else float(value)


def _grid_column(column: Column, unit: str) -> GridColumn:
    is_volume = column.name in BLANK_AT_ZERO
    usual = 1000 if is_volume or column.name == "fixed" else 1
    rule = NumberRule(
        0, column.high, blank=column.blank, unit=unit if is_volume else "", usual=usual
    )
    return GridColumn(column.name, column.title, rule, column.meaning)
