"""A tariff's bands as fields, beside its curve. Every edit is saved as it is made."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.tariff_curve import oddities, priced_volumes
from postscen.charts.figures import tariff_figure
from postscen.model.changes import SetTariff
from postscen.model.columns import TABLES
from postscen.model.presets import PRESETS, preset_tariff, typical_volume
from postscen.model.scenario import Scenario
from postscen.model.tariff import Band, Tariff
from postscen.ui.editors.saving import add_change, edited_scenario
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
        use_preset = partial(_use_preset, name, typical_volume(volumes))
        select(
            "Replace with a preset",
            shapes,
            None,
            use_preset,
            labelled=True,
            placeholder="Choose a shape",
        )
        st.button("Add breakpoint", on_click=_add_band, args=(name, typical_volume(volumes)))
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
    *columns, last = st.columns(_WIDTHS, gap="xsmall", vertical_alignment="bottom")
    for column, field in zip(columns, _FIELDS):
        value, title = getattr(band, field.name), field.name.replace("_", " ").capitalize()
        value, edit = (
            None if value is None else float(value),
            partial(_edit, tariff.name, position, field.name),
        )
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
        on_click=_delete_band,
        args=(tariff.name, position),
    )


def _bands(name: str) -> list[Band]:
    tariff = _find(edited_scenario(), name)
    return list(tariff.bands) if tariff else [Band()]


def _edit(name: str, position: int, field: str, value: float | None) -> None:
    bands = _bands(name)
    if position < len(bands):
        if value is None or (value == 0 and field in ("up_to", "vehicle_size")):
            value = getattr(Band(), field)
        bands[position] = replace(bands[position], **{field: value})
        add_change(SetTariff(tariff=name, bands=Tariff(name, tuple(bands)).bands))


def _add_band(name: str, typical: float) -> None:
    """Splits the last band. Prices stay as they are until one half is edited."""
    bands = _bands(name)
    low, high = bands[-2].top if len(bands) > 1 else 0.0, bands[-1].top
    split = (low + high) / 2 if np.isfinite(high) else float(f"{2 * low or typical:.2g}")
    bands.insert(-1, replace(bands[-1], up_to=split))
    add_change(SetTariff(tariff=name, bands=tuple(bands)))


def _delete_band(name: str, position: int) -> None:
    """A neighbour takes over its volumes."""
    bands = _bands(name)
    if position < len(bands) > 1:
        gone = bands.pop(position)
        if position == len(bands):
            bands[-1] = replace(bands[-1], up_to=gone.up_to)
        add_change(SetTariff(tariff=name, bands=tuple(bands)))


def _use_preset(name: str, typical: float, preset: str | None) -> None:
    """The new shape charges about what the old one did for a typical consignment."""
    if preset:
        tariff = Tariff(name, tuple(_bands(name)))
        volume = min(typical, tariff.bands[-1].top) or 1.0
        flat, at_one_km = np.nan_to_num(tariff.cost(volume, [0, 1]), posinf=0) / volume
        rates = (float(f"{rate:.2g}") for rate in (flat, at_one_km - flat))
        add_change(SetTariff(tariff=name, bands=preset_tariff(preset, name, typical, *rates).bands))
