"""A tariff's bands as fields, beside its curve. Every edit is saved as it is made."""

from functools import partial

import numpy as np
import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.tariff_curve import oddities, priced_volumes
from postscen.charts.figures import tariff_figure
from postscen.model.changes import AddBreakpoint, DeleteBand, SetBandField, UsePreset
from postscen.model.changes.breakpoints import band_ends
from postscen.model.columns import TABLES
from postscen.model.presets import PRESETS
from postscen.model.scenario import Scenario
from postscen.model.tariff import Band, Tariff
from postscen.ui.editors.saving import add_change
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound, select

_FIELDS = TABLES["tariffs"][1:]
_ZERO = {"up_to": " Enter 0 for no end.", "vehicle_size": " Enter 0 for one trip."}
_WIDTHS = [1.0] * len(_FIELDS) + [0.35]


def tariff_editor(scenario: Scenario, base: Scenario, last: Case | None) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = list(scenario.tariff_index)
        name = st.selectbox(
            "Tariff", names, names.index("trunk") if "trunk" in names else 0, key="tariff"
        )
        tariff = _find(scenario, name)
        assert tariff is not None
        volumes, usual_km = priced_volumes(scenario, name, last)
        km = st.number_input(
            "Plot at km", 0.0, None, None, 50.0, "%g", placeholder=f"{usual_km:.0f}"
        )
        km = round(usual_km) if km is None else km
        shapes = {key: preset.title for key, preset in PRESETS.items()}
        select(
            "Replace with a preset",
            shapes,
            None,
            partial(_use_preset, name),
            labelled=True,
            placeholder="Choose a shape",
        )
        st.button("Add breakpoint", on_click=_add_breakpoint, args=(name,))
    breakpoints = [band.top for band in tariff.bands if band.up_to is not None]
    most = max([np.quantile(volumes, 0.95) if volumes.size else 1.0, *breakpoints]) * 1.25
    show.chart(
        tariff_figure(tariff, _find(base, name), km, volumes, most, scenario.settings), "curve", 250
    )
    with st.container(gap="xsmall"):
        for position, band in enumerate(tariff.bands):
            _band_fields(tariff, position, band)
    with st.container():
        if found := oddities(scenario, tariff, km, volumes):
            show.notice("warning", "", found)


def _find(scenario: Scenario, name: str) -> Tariff | None:
    return next((tariff for tariff in scenario.tariffs if tariff.name == name), None)


def _band_fields(tariff: Tariff, position: int, band: Band) -> None:
    between = band_ends(tariff)[position]
    *columns, last = st.columns(_WIDTHS, gap="xsmall", vertical_alignment="bottom")
    for column, field in zip(columns, _FIELDS):
        value, title = getattr(band, field.name), field.name.replace("_", " ").capitalize()
        value = None if value is None else float(value)
        edit = partial(_edit, tariff.name, position, between, field.name)
        binding = bound(f"band {position} {field.name} {value is None}", value, edit)
        column.number_input(
            f"{title}, band {position + 1}" if position else title,
            0.0,
            float(field.high),
            value,
            format="%.8g",
            placeholder=field.blank,
            label_visibility="collapsed" if position else "visible",
            help=None if position else field.meaning + _ZERO.get(field.name, ""),
            **binding,
        )
    last.button(
        "",
        icon=":material/delete:",
        key=f"delete band {position}",
        help=f"Delete band {position + 1}",
        type="tertiary",
        disabled=len(tariff.bands) == 1,
        on_click=add_change,
        args=(DeleteBand(tariff=tariff.name, band=position, between=between),),
    )


def _edit(
    name: str, position: int, between: tuple[str, str], field: str, value: float | None
) -> None:
    if value == 0 and field in _ZERO:
        value = None
    edit = {"tariff": name, "band": position, "between": between, "field": field, "value": value}
    add_change(SetBandField.model_validate(edit))


def _add_breakpoint(name: str) -> None:
    add_change(AddBreakpoint(tariff=name))


def _use_preset(name: str, preset: str | None) -> None:
    if preset:
        add_change(UsePreset(tariff=name, preset=preset))
