"""A tariff's bands as fields, beside its curve. Every edit is saved as it is made."""

from functools import partial

import numpy as np
import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.tariff_curve import oddities, priced_volumes
from postscen.charts.figures import tariff_figure
from postscen.model.changes import AddBreakpoint, DeleteBand, SetBandField, SetPooled, UsePreset
from postscen.model.changes.breakpoints import band_ends
from postscen.model.columns import BAND_COLUMNS
from postscen.model.network import network_of
from postscen.model.presets import PRESETS
from postscen.model.scenario import Scenario
from postscen.model.tariff import Band, Tariff
from postscen.ui.editors.saving import add_change
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound, select

_ZERO = {"up_to": " Enter 0 for no end.", "vehicle_size": " Enter 0 for one trip."}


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
    with_co2 = _switches(scenario, tariff)
    breakpoints = [band.top for band in tariff.bands if band.up_to is not None]
    most = max([np.quantile(volumes, 0.95) if volumes.size else 1.0, *breakpoints]) * 1.25
    show.chart(
        tariff_figure(tariff, _find(base, name), km, volumes, most, scenario.settings), "curve", 250
    )
    with st.container(gap="xsmall", key="bands"):
        for position, band in enumerate(tariff.bands):
            _band_fields(tariff, position, band, with_co2)
    with st.container():
        if found := oddities(scenario, tariff, km, volumes):
            show.notice("warning", "", found)


def _switches(scenario: Scenario, tariff: Tariff) -> bool:
    """Returns whether the bands show their CO2."""

    def pool(pooled: bool) -> None:
        add_change(SetPooled(tariffs=(tariff.name,), pooled=pooled))

    with st.container(horizontal=True):
        if (network_of(scenario).lanes["trunk"].tariff == scenario.tariff_index[tariff.name]).any():
            st.toggle(
                "Pool the flows on each trunk lane",
                tariff.pooled,
                help="Flows between two hubs then share vehicles, and the bands price their sum.",
                **bound(f"pooled {tariff.name}", tariff.pooled, pool),
            )
        return st.toggle("Edit CO2 factors", key="co2 factors")


def _find(scenario: Scenario, name: str) -> Tariff | None:
    return next((tariff for tariff in scenario.tariffs if tariff.name == name), None)


def _band_fields(tariff: Tariff, position: int, band: Band, with_co2: bool) -> None:
    between = band_ends(tariff)[position]
    fields = [
        field
        for field in BAND_COLUMNS
        if field.name.startswith("co2") == with_co2 or field.name in _ZERO
    ]
    widths = [1.0] * len(fields) + [0.35]
    *columns, last = st.columns(widths, gap="xsmall", vertical_alignment="bottom")
    for column, field in zip(columns, fields):
        value, title = (
            getattr(band, field.name),
            field.name.replace("_", " ").capitalize().replace("Co2", "CO2"),
        )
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
