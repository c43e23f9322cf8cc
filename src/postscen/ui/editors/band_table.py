"""The bands of a tariff, or of one of its zones, as a table and a slider."""

import math

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims.breakpoints import breakpoint_sentences
from postscen.charts.figures import TARIFF_MARGINS
from postscen.model.changes import AddBreakpoint, SetPooled
from postscen.model.costs.network import network_of
from postscen.model.schema.columns import BAND_COLUMNS, Column
from postscen.model.tariff import Band, Tariff
from postscen.ui.editors.band_edits import BLANK_AT_ZERO, BandEdits
from postscen.ui.editors.saving import add_if_new, desk_button, desk_handler, desk_switch, followed
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.widgets.grid import Grid, GridColumn, GridRow
from postscen.ui.widgets.slider import Scale, Thumb, slider


def band_editor(edits: BandEdits) -> None:
    desk, tariff = edits.desk, edits.tariff
    name, zone = tariff.name, edits.zone.key
    table = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        desk_button(
            desk,
            "Add breakpoint",
            ("split", name, zone),
            lambda: desk.add(AddBreakpoint(tariff=name, zone=zone)),
        )
        _pooling_switch(desk, tariff)
        with_co2 = st.toggle("Edit CO2 factors", key="co2 factors")
    with table:
        _band_table(edits, with_co2)


def breakpoint_slider(edits: BandEdits, scale: Scale, last: Case | None) -> None:
    desk, tariff = edits.desk, edits.zone_tariff
    tops = [0.0, *(band.top for band in tariff.bands)]
    stops = [scale.stops(below, above) for below, above in zip(tops, tops[2:])]
    at_rest, sentences = breakpoint_sentences(desk.scenario, tariff, stops, last, edits.zone_number)
    thumbs = [
        Thumb(key, f"Breakpoint {number}", tops[number], said)
        for number, (key, said) in enumerate(zip(edits.zone.band_keys, sentences), 1)
    ]

    def move(band: str, top: float) -> None:
        followed(desk, lambda: edits.set(band, "up_to", top))

    name = desk.name, "breakpoints", edits.table
    slider("breakpoints", name, scale, thumbs, at_rest, move, TARIFF_MARGINS)


def _pooling_switch(desk: Desk, tariff: Tariff) -> None:
    offers = network_of(desk.scenario).linehaul.offers
    if any((lanes.names == tariff.name).any() for lanes in offers):
        desk_switch(
            desk,
            "Pool the flows on each trunk lane",
            ("pooled", tariff.name),
            tariff.pooled,
            lambda pooled: add_if_new(desk, SetPooled(tariffs=(tariff.name,), pooled=pooled)),
            hint="Flows between two hubs then share vehicles, and the bands price their sum.",
        )


def _band_table(edits: BandEdits, with_co2: bool) -> None:
    desk, zone = edits.desk, edits.zone
    edits.forget_gone()
    columns = [
        column
        for column in BAND_COLUMNS
        if column.name.startswith("co2") == with_co2 or column.name in BLANK_AT_ZERO
        if column.name != "up_to_km"
    ]
    rows = [
        GridRow(key, f"band {number}", [_value(band, column) for column in columns])
        for number, (key, band) in enumerate(zip(zone.band_keys, zone.bands.values()), 1)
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
