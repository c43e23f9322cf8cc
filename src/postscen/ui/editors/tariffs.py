"""A tariff's bands or a fleet's vehicles, under its curve. Every edit is saved as it is made."""

import math
from contextlib import suppress
from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from postscen.analysis.case import Case
from postscen.analysis.tariff_curve import oddities, priced_volumes
from postscen.charts.figures import tariff_figure
from postscen.model.changes import UsePreset
from postscen.model.changes.breakpoints import Zone, zones_of
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import LARGEST_NUMBER
from postscen.model.suggestions.presets import PRESETS
from postscen.model.tariff import Tariff
from postscen.ui.editors.band_edits import BandEdits
from postscen.ui.editors.band_table import band_editor, breakpoint_slider
from postscen.ui.editors.fleet_forms import add_vehicle_form, new_fleet_form, vehicle_table
from postscen.ui.editors.saving import apply_button
from postscen.ui.editors.zone_forms import add_zone_form, pick_zone, zone_forms
from postscen.ui.state.desk import Desk
from postscen.ui.state.session import parameter, set_parameter
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.bindings import select
from postscen.ui.widgets.slider import Scale


def tariff_editor(desk: Desk, last: Case | None) -> None:
    top_row = st.container(horizontal=True, vertical_alignment="bottom")
    with top_row:
        tariff = _pick_tariff(desk.scenario)
    with st.container():
        (_fleet_editor if tariff.is_fleet else _bands_editor)(desk, tariff, last, top_row)


def fleet_form(desk: Desk) -> None:
    with fields.panel("Add a fleet"):
        new_fleet_form(desk, _pick_tariff(desk.scenario))


def zones_form(desk: Desk) -> None:
    with fields.row("Price a tariff by distance", "Each zone then has its own bands."):
        if (tariff := _pick_tariff(desk.scenario)).is_fleet:
            show.text(small="A fleet has no zones. Choose another tariff.")
        else:
            add_zone_form(desk, tariff)


def _pick_tariff(scenario: Scenario) -> Tariff:
    names = {name: name for name in scenario.tariff_index}
    name = next(name for name in (parameter("tariff"), "trunk", *names) if name in names)
    select("Tariff", names, name, partial(set_parameter, "tariff"), labelled=True)
    return scenario.tariffs[scenario.tariff_index[name]]


def _fleet_editor(desk: Desk, fleet: Tariff, last: Case | None, top_row: DeltaGenerator) -> None:
    scenario = desk.scenario
    volumes, usual_km = priced_volumes(scenario, fleet.name, last)
    with top_row:
        km = _plotted_km(usual_km)
    scale = _scale(volumes, [vehicle.size for vehicle in fleet.vehicles])
    figure = tariff_figure(fleet, _base(desk, fleet), km, volumes, scale.top, scenario.settings)
    show.chart(figure, "curve", 270)
    vehicle_table(desk, fleet)
    with fields.panel("Add a vehicle"):
        add_vehicle_form(desk, fleet)


def _bands_editor(desk: Desk, tariff: Tariff, last: Case | None, top_row: DeltaGenerator) -> None:
    scenario, name = desk.scenario, tariff.name
    with top_row:
        number = pick_zone(tariff)
        volumes, usual_km = priced_volumes(scenario, name, last, number)
        km = _plotted_km(usual_km, zones_of(tariff)[number] if tariff.has_zones else None)
        shapes = {key: preset.title for key, preset in PRESETS.items()}
        shape = fields.choice("A usual shape", shapes, "preset")
        apply_button(
            desk, "Use this shape", ("preset", name), lambda: UsePreset(tariff=name, preset=shape())
        )
    edits = BandEdits(desk, name, number)
    bands = edits.zone_tariff.bands
    scale = _scale(volumes, [band.top for band in bands if band.up_to is not None])
    with st.container(gap=None):
        base = _base(desk, tariff)
        show.chart(
            tariff_figure(tariff, base, km, volumes, scale.top, scenario.settings), "curve", 225
        )
        if len(bands) > 1:
            breakpoint_slider(edits, scale, last)
    band_editor(edits)
    with st.container():
        if found := oddities(scenario, edits.zone_tariff, km, volumes):
            show.notice("warning", "", found)
    if tariff.has_zones:
        with fields.row("Zones by distance"):
            zone_forms(desk, tariff, zones_of(tariff)[number])


def _scale(volumes: np.ndarray, marks: list[float]) -> Scale:
    return Scale.up_to(1.25 * max([np.quantile(volumes, 0.95) if volumes.size else 1, *marks]))


def _plotted_km(usual: float, zone: Zone | None = None) -> float:
    """Within the zone, so that the curve is that of the bands below it."""
    high = min(zone.reach, LARGEST_NUMBER) if zone else LARGEST_NUMBER
    low = min(math.floor(zone.start) + 1, high) if zone and zone.start else 0
    usual = min(max(round(usual), low), high)
    rule = NumberRule(low, high, blank=f"{usual:,.0f}", unit="km", usual=1000)
    key = f"plotted km {zone.key}" if zone else "plotted km"
    typed = fields.optional_number("Plot at km", key, rule, width=110)
    with suppress(Refusal):  # the field shows it
        if (km := typed()) is not None:
            return km
    return usual


def _base(desk: Desk, tariff: Tariff) -> Tariff | None:
    return next((old for old in desk.variant.base.tariffs if old.name == tariff.name), None)
