"""Charts as plotly figures. Backgrounds and text colours are left to the page's theme."""

import html
import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
import plotly.graph_objects as go

from postscen.analysis.fleet_steps import FleetStep, fleet_steps, named_steps
from postscen.analysis.tariff_curve import curve_pieces, zone_at
from postscen.charts import palette
from postscen.charts.shapes import Bars, Chart, Curve, Heat, Lines, Numbers, Series
from postscen.model.direction import in_reading_order
from postscen.model.scenario import Settings
from postscen.model.tariff import Tariff

TARIFF_MARGINS = 64, 24  # pixels left and right; fixed, so that a slider can line up with the axis
_MARKERS = {"diamonds": "diamond", "crosses": "x", "dots": "circle"}
_NUMBER = ",~r"
_FAINT = "rgba(86,180,233,0.45)"


def figure_of(chart: Chart, font_size: int = 14) -> go.Figure:
    if isinstance(chart, Bars):
        figure = _bars(chart)
    else:
        figure = _lines(chart) if isinstance(chart, Lines) else _heat(chart)
    return _styled(figure, font_size)


def tariff_figure(
    tariff: Tariff,
    base: Tariff | None,
    km: float,
    volumes: np.ndarray,
    most: float,
    settings: Settings,
) -> go.Figure:
    """Cost against volume, over a histogram of the volumes that the tariff prices."""
    is_edited, price = base != tariff, settings.carbon_price
    tariff, curves = tariff.at_carbon_price(price), _other_zones(tariff, km, most)
    if base and is_edited:
        base = base.at_carbon_price(price)
        curves += _price_curves(base, km, most, "Base tariff", palette.GREY, "dashed")
    name = "This fleet" if tariff.is_fleet else "This zone" if tariff.has_zones else "This tariff"
    curves += (own := _price_curves(tariff, km, most, name, palette.BLUE, "line"))
    ends = [(curve.x[-1], curve.y[-1]) for curve in own[:-1]]  # each belongs to the band below it
    curves.append(Curve("", [x for x, _ in ends], [y for _, y in ends], palette.BLUE, "dots"))
    axes = f"Volume, {settings.unit_name}", f"Price at {km:,.0f} km {settings.currency}".strip()
    figure = _lines(Lines(curves, *axes))
    if tariff.is_fleet:
        _name_mixes(figure, fleet_steps(tariff, km, most), most)
    counts, edges = np.histogram(volumes, 40, (0, most))
    figure.add_bar(
        x=(edges[1:] + edges[:-1]) / 2,
        y=counts,
        yaxis="y2",
        name="Lanes priced" if tariff.pooled else "Consignments priced",
        marker={"color": palette.ORANGE, "opacity": 0.35},
        hovertemplate="%{y:,}<extra></extra>",
    )
    hidden = {"overlaying": "y", "visible": False, "range": [0, 2.5 * max(counts.max(), 1)]}
    figure.update_layout(
        yaxis2=hidden, yaxis_rangemode="tozero", xaxis_range=[0, most], bargap=0.05
    )
    _styled(figure, 14).update_yaxes(automargin=False, tickformat="~s")
    figure.update_layout(margin={"l": TARIFF_MARGINS[0], "r": TARIFF_MARGINS[1]})
    return figure


def _price_curves(
    tariff: Tariff, km: float, most: float, name: str, colour: str, style: Any
) -> list[Curve]:
    if tariff.is_fleet:
        steps = fleet_steps(tariff, km, most)
        volumes = [end for step in steps for end in (step.low, step.high)]
        return [Curve(name, volumes, np.repeat([s.cost for s in steps], 2).tolist(), colour, style)]
    return [
        Curve("" if number else name, x.tolist(), y.tolist(), colour, style)
        for number, (x, y) in enumerate(curve_pieces(tariff, km, most))
    ]


def _other_zones(tariff: Tariff, km: float, most: float) -> list[Curve]:
    """Their bands at the same km, so that only the rates differ."""
    others = [zone for zone in tariff.zones.values() if zone is not zone_at(tariff, km)]
    return [
        curve
        for number, zone in enumerate(others)
        for curve in _price_curves(
            zone, km, most, "" if number else "Other zones' rates", _FAINT, "line"
        )
    ]


def _name_mixes(figure: go.Figure, steps: list[FleetStep], most: float) -> None:
    """Each shows when it is pointed at, and those that have room are written on their steps."""
    figure.add_scatter(
        x=[(step.low + min(step.high, most)) / 2 for step in steps],
        y=[step.cost for step in steps],
        hovertext=_texts(f"{step.mix}, up to {step.high:,.10g}" for step in steps),
        hovertemplate="%{hovertext}: %{y:,.8~r}<extra></extra>",
        mode="markers",
        marker={"opacity": 0, "color": palette.BLUE},
        showlegend=False,
    )
    for step, end in named_steps(steps, most):
        place = {"x": end, "y": step.cost, "xanchor": "right", "yanchor": "bottom"}
        figure.add_annotation(text=_text(step.mix), showarrow=False, font_size=12, **place)


def _text(text: str, width: int = 200) -> str:
    """Plotly reads tags and entities in every label."""
    lines = textwrap.wrap(in_reading_order(text), width, max_lines=3, placeholder="…")
    return "<br>".join(html.escape(line, quote=False).replace("$", "&#36;") for line in lines)


def _texts(texts: Iterable[str], width: int = 200) -> list[str]:
    return [_text(text, width) for text in texts]


def _styled(figure: go.Figure, font_size: int) -> go.Figure:
    font = {"size": font_size}
    legend = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"}
    margin = {"l": 8, "r": 16, "t": 12, "b": 8}
    figure.update_layout(font=font, margin=margin, legend=legend | {"font": font}, uirevision=1)
    for update in (figure.update_xaxes, figure.update_yaxes):
        update(automargin=True, ticklabeloverflow="allow", tickfont=font, title_font=font)
    return figure


def _bars(chart: Bars) -> go.Figure:
    along, across = ("x", "y") if chart.horizontal else ("y", "x")
    positions, figure = list(range(len(chart.categories))), go.Figure()
    several = len(chart.series) > 1
    number = ".1%" if chart.percent else ",.6~r"
    for series in chart.series:
        colour = series.colour if isinstance(series.colour, str) else list(series.colour)
        inside = chart.stacked and several
        trace: dict[str, Any] = {
            along: list(series.values),
            across: positions,
            "name": _text(series.name, 60),
            "orientation": "h" if chart.horizontal else "v",
            "marker_color": colour,
            "showlegend": several,
            "hovertext": _texts(chart.categories),
            "hovertemplate": f"%{{hovertext}}: %{{{along}:{number}}}",
        }
        if series.labels and series.ranges and chart.horizontal and not several:
            figure.add_trace(_labels_past_whiskers(series))
        elif series.labels:
            trace |= {"text": _texts(series.labels), "cliponaxis": False, "constraintext": "none"}
            trace |= {"textposition": "inside" if inside else "outside", "textangle": 0}
        if series.labels and inside:
            ink = "black" if palette.is_light(str(series.colour)) else "white"
            trace |= {"insidetextanchor": "middle", "insidetextfont": {"color": ink}}
        if series.ranges:
            trace[f"error_{along}"] = _whiskers(series.values, series.ranges)
        figure.add_bar(**trace)
    wrap = 30 if chart.horizontal else 14 if len(positions) < 9 else 200
    names = {"tickvals": positions, "ticktext": _texts(chart.categories, wrap), "showgrid": False}
    names |= {"title": _text(chart.category_axis)}
    names |= {"autorange": "reversed"} if chart.horizontal else {}
    if chart.has_slanted_names:
        names |= {"tickangle": -45}
    values: dict[str, Any] = {
        "title": _text(chart.axis),
        "tickformat": ".0%" if chart.percent else _NUMBER,
    }
    values |= {"range": _value_range(chart), "showgrid": True, "nticks": 7}
    figure.update_layout({f"{along}axis": values, f"{across}axis": names | {"zeroline": False}})
    figure.update_layout(barmode="stack" if chart.stacked else "group", bargap=0.25)
    if chart.limit is not None:
        figure.add_hline(chart.limit, line={"color": palette.GREY, "dash": "dash", "width": 1.5})
    return figure


def _labels_past_whiskers(series: Series) -> go.Scatter:
    """A bar's own label would lie on its whisker."""
    assert series.labels and series.ranges
    values, (lows, highs) = np.array(series.values), series.ranges
    return go.Scatter(
        x=np.where(values < 0, np.fmin(values, lows), np.fmax(values, highs)),
        y=list(range(len(values))),
        text=[f"\u00a0{text}\u00a0" for text in _texts(series.labels)],
        textposition=["middle left" if value < 0 else "middle right" for value in values],
        mode="text",
        cliponaxis=False,
        showlegend=False,
        hoverinfo="skip",
    )


def _value_range(chart: Bars) -> list[float]:
    """With room for the labels beyond the bars."""
    values = np.array([s.values for s in chart.series], float).reshape(
        -1, len(chart.categories) or 1
    )
    ends = [0.0, chart.limit or 0.0, *(values.sum(0) if chart.stacked else values).ravel()]
    ends += [end for series in chart.series for part in series.ranges or () for end in part]
    low, high = float(np.nanmin(ends)), float(np.nanmax(ends))
    inside = chart.stacked and len(chart.series) > 1
    outside = any(series.labels for series in chart.series) and not inside
    room = (high - low or 1) * (0.03 if not outside else 0.3 if chart.horizontal else 0.12)
    return [low - room * (low < 0), high + room]


def _whiskers(values: Numbers, ranges: tuple[Numbers, Numbers]) -> dict[str, Any]:
    below, above = np.subtract(values, ranges[0]), np.subtract(ranges[1], values)
    return {
        "array": above,
        "arrayminus": below,
        "color": palette.GREY,
        "thickness": 1.5,
        "width": 3,
    }


def _mode(curve: Curve) -> str:
    if curve.style in _MARKERS:
        return "markers"
    if curve.labels:
        return "lines+markers+text"
    return "lines+markers" if curve.ranges or len(curve.x) == 1 else "lines"


def _lines(chart: Lines) -> go.Figure:
    figure = go.Figure()
    for curve in chart.curves:
        marked = curve.style in _MARKERS
        figure.add_scatter(
            x=list(curve.x),
            y=list(curve.y),
            name=_text(curve.name),
            showlegend=bool(curve.name),
            mode=_mode(curve),
            text=_texts(curve.labels),
            textposition="top left",
            marker={
                "symbol": _MARKERS.get(curve.style),
                "size": 13 if marked and curve.name else 7,
            },
            line={
                "color": curve.colour,
                "width": 2.5,
                "dash": "dot" if "dashed" in curve.style else "solid",
                "shape": "hv" if "steps" in curve.style else "linear",
            },
            error_y=curve.ranges and _whiskers(curve.y, curve.ranges),
            hovertemplate="%{x:,.4~r}: %{y:,.8~r}",
        )
    figure.update_layout(showlegend=any(curve.labels for curve in chart.curves) or None)
    figure.update_xaxes(title=_text(chart.x_axis), type="log" if chart.log_x else "linear")
    figure.update_xaxes(
        tickformat=_NUMBER, dtick=1 if chart.log_x else chart.x_step, zeroline=False
    )
    figure.update_yaxes(title=_text(chart.y_axis), tickformat=",.8~r", range=chart.y_range)
    return figure


def _heat(chart: Heat) -> go.Figure:
    clear = "rgba(140,150,163,0.12)"
    cheaper, dearer = (
        "rgba({},{},{},0.6)".format(*palette.rgb(c)) for c in (palette.CHEAPER, palette.DEARER)
    )
    colours = [cheaper, clear, dearer] if chart.diverging else [clear, palette.BLUE]
    hover = [
        [_text(f"{row} / {column}: {label}") for column, label in zip(chart.columns, labels)]
        for row, labels in zip(chart.rows, chart.labels)
    ]
    figure = go.Figure(
        go.Heatmap(
            z=np.nan_to_num(np.array(chart.values, float)),
            zmid=0 if chart.diverging else None,
            zmin=0 if chart.darkest else None,
            zmax=chart.darkest or None,
            colorscale=colours,
            showscale=False,
            hovertext=hover,
            hoverinfo="text",
            xgap=2,
            ygap=2,
        )
    )
    if chart.labelled:
        rows, columns = np.indices(np.shape(chart.labels)).reshape(2, -1)
        labels = _texts(label for line in chart.labels for label in line)
        figure.add_scatter(x=columns, y=rows, text=labels, mode="text", hoverinfo="skip")
    for update, names, title, ends in (
        (figure.update_xaxes, chart.columns, chart.x_axis, [-0.5, len(chart.columns) - 0.5]),
        (figure.update_yaxes, chart.rows, chart.y_axis, [len(chart.rows) - 0.5, -0.5]),
    ):
        ticks = {"tickvals": list(range(len(names))), "ticktext": _texts(names)}
        update(title=_text(title), range=ends, showgrid=False, zeroline=False, **ticks)
    return figure
