"""Charts and tables as native, editable PowerPoint objects."""

import io
import math
import re
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

import numpy as np
import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml.xmlchemy import OxmlElement
from pptx.util import Pt

from postscen.charts import palette
from postscen.charts.shapes import Bars, Chart, Heat, Lines, Series, round_step

Box = tuple[int, int, int, int]  # left, top, width and height

_MARKERS = {"diamonds": XL_MARKER_STYLE.DIAMOND, "crosses": XL_MARKER_STYLE.SQUARE}
_RULE = "#DDE2E8"
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def colour_of(colour: str) -> RGBColor:
    return RGBColor(*palette.rgb(colour))


def add_chart(slide: Any, chart: Chart, box: Box) -> None:
    if isinstance(chart, Heat):
        _add_heat(slide, chart, box)
    elif isinstance(chart, Lines):
        _add_lines(slide, chart, box)
    elif chart.categories and chart.series:
        _add_bars(slide, _with_labels_on_top(chart), box)


def add_table(slide: Any, rows: Sequence[Sequence[str]], numeric: Sequence[bool], box: Box) -> Any:
    size = 15 if len(rows) <= 5 else 13 if len(rows) <= 12 else 9
    size = max(6, min(size, 105 // len(numeric)))
    height = min(box[3], Pt(size * 2.4) * len(rows))
    table = slide.shapes.add_table(len(rows), len(numeric), *box[:3], height).table
    table.horz_banding = False
    # Words may wrap, but numbers must not.
    lengths = [
        min(30, max(8, len(heading) * 0.8, *map(len, cells))) + (5 if is_number else 3)
        for (heading, *cells), is_number in zip(zip(*rows), numeric)
    ]
    for column, length in zip(table.columns, lengths):
        column.width = int(box[2] * length / sum(lengths))
    for (row, column), text in np.ndenumerate(np.array(rows, object)):
        cell = table.cell(row, column)
        cell.text, cell.vertical_anchor = printable(text), MSO_ANCHOR.MIDDLE
        _fill(cell, palette.BLUE if row == 0 else "#F1F4F7" if row % 2 == 0 else "#FFFFFF")
        for paragraph in cell.text_frame.paragraphs:
            paragraph.alignment = PP_ALIGN.RIGHT if numeric[column] else PP_ALIGN.LEFT
            paragraph.font.size = Pt(size)
            paragraph.font.color.rgb = colour_of(palette.INK if row else "#FFFFFF")
    return table


class _TextSafeData(CategoryChartData):
    """python-pptx would store a name that starts with = as a formula in the chart's workbook."""

    @property
    def xlsx_blob(self) -> bytes:
        content = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        with xlsxwriter.Workbook(content, options) as book:
            sheet = book.add_worksheet()
            for row, category in enumerate(self.categories, 1):
                sheet.write_string(row, 0, category.label)
            for column, series in enumerate(self, 1):
                sheet.write_string(0, column, series.name)
                sheet.write_column(1, column, series.values)
        return content.getvalue()


def _with_labels_on_top(bars: Bars) -> Bars:
    """A stacked bar cannot have a label outside it, so an unseen bar on top carries it."""
    *spacers, top = bars.series
    if not (bars.stacked and top.labels and spacers and spacers[0].colour is None):
        return bars
    height = 0.1 * (np.sum([series.values for series in bars.series], 0).max() - (bars.floor or 0))
    carrier = Series("Room for labels", [height] * len(top.values), None, top.labels)
    return replace(bars, series=[*spacers, replace(top, labels=None), carrier])


def _add_bars(slide: Any, bars: Bars, box: Box) -> None:
    data = _TextSafeData()
    data.categories = [textwrap.fill(printable(name), 32) for name in bars.categories]
    for series in bars.series:
        data.add_series(printable(series.name), [float(value) for value in series.values])
    kind = f"{'BAR' if bars.horizontal else 'COLUMN'}_{'STACKED' if bars.stacked else 'CLUSTERED'}"
    visible = [series for series in bars.series if series.colour is not None]
    chart = _framed(slide, getattr(XL_CHART_TYPE, kind), box, data, legend=len(visible) > 1)
    chart.plots[0].gap_width, chart.plots[0].overlap = 45, 100 if bars.stacked else 0
    largest = max(abs(value) for series in bars.series for value in series.values)
    _axis(
        chart.value_axis,
        bars.axis,
        "0%" if bars.percent else "#,##0" if largest > 20 else "General",
    )
    if bars.floor:
        step = 10 ** math.floor(math.log10(max(largest - bars.floor, 1e-9)))
        chart.value_axis.minimum_scale = math.floor(bars.floor / step) * step
    elif min(value for series in bars.series for value in series.values) >= 0:
        chart.value_axis.minimum_scale = 0
    else:
        least = min(value for series in bars.series for value in series.values)
        step = 10 ** math.floor(math.log10(largest))
        chart.value_axis.minimum_scale = math.floor((least - 0.25 * largest) / step) * step
    if bars.horizontal:  # reversing the categories would put the numbers along the top
        chart.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.HIGH
        values = np.array([series.values for series in bars.series])
        span = np.ptp(np.r_[0, values.sum(0) if bars.stacked else values.ravel()])
        chart.value_axis.major_unit = round_step(span / 2.5 or 1)  # or long numbers collide
    if bars.limit and largest <= bars.limit * (1 + 1e-6):
        chart.value_axis.maximum_scale = bars.limit
    if bars.category_axis:
        _axis(chart.category_axis, bars.category_axis, "General")
        chart.category_axis.has_major_gridlines = False
    chart.category_axis.reverse_order = bars.horizontal
    chart.category_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    chart.category_axis.major_tick_mark = XL_TICK_MARK.NONE
    for series, drawn in zip(bars.series, chart.plots[0].series):
        drawn.invert_if_negative = False
        if series.colour is None:
            drawn.format.fill.background()
        elif isinstance(series.colour, str):
            _fill(drawn.format, series.colour)
        else:
            _fill(drawn.format, max(series.colour, key=list(series.colour).count))
            for point, colour in zip(drawn.points, series.colour):
                _fill(point.format, colour)
            _keep_colours_of_negative_points(drawn)
        for point, text, colour in zip(drawn.points, series.labels or (), _each(series.colour)):
            if text:
                label = point.data_label
                label.text_frame.text, label.text_frame.word_wrap = printable(text), False
                font = label.text_frame.paragraphs[0].runs[0].font
                dark = bars.stacked and len(visible) > 1 and colour in (palette.BLUE, palette.GREEN)
                font.size, font.color.rgb = Pt(14), colour_of("#FFFFFF" if dark else palette.INK)
                label.position = (
                    XL_LABEL_POSITION.CENTER if bars.stacked else XL_LABEL_POSITION.OUTSIDE_END
                )


def _keep_colours_of_negative_points(series: Any) -> None:
    """PowerPoint draws them white otherwise, as a point does not take this from its series."""
    for point in series._element.dPt_lst:
        invert = OxmlElement("c:invertIfNegative")
        invert.set("val", "0")
        point.idx.addnext(invert)


def _each(colour: str | Sequence[str] | None) -> Any:
    return repeat(colour) if isinstance(colour, str | None) else colour


def _add_lines(slide: Any, lines: Lines, box: Box) -> None:
    data = XyChartData()
    for curve in lines.curves:
        series = data.add_series(printable(curve.name))
        for x, y in zip(curve.x, curve.y):
            series.add_data_point(x, y)
    if not lines.curves:
        return
    chart = _framed(slide, XL_CHART_TYPE.XY_SCATTER_LINES, box, data, legend=True)
    _axis(chart.value_axis, lines.y_axis, "#,##0")
    _axis(chart.category_axis, lines.x_axis, "General")
    chart.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    for curve, drawn in zip(lines.curves, chart.plots[0].series):
        drawn.marker.style = _MARKERS.get(curve.style, XL_MARKER_STYLE.CIRCLE)
        drawn.marker.size = 12 if curve.style in _MARKERS else 6
        _fill(drawn.marker.format, curve.colour)
        drawn.format.line.color.rgb = colour_of(curve.colour)
        if curve.style in _MARKERS:
            drawn.format.line.fill.background()
        for point, text in zip(drawn.points, curve.labels):
            point.data_label.text_frame.text = printable(text)
            point.data_label.position = XL_LABEL_POSITION.ABOVE


def _add_heat(slide: Any, heat: Heat, box: Box) -> None:
    corner = f"{heat.y_axis} ↓"
    rows = [[corner, *heat.columns], *([name, *line] for name, line in zip(heat.rows, heat.labels))]
    caption = slide.shapes.add_textbox(*box[:3], Pt(24)).text_frame
    what = heat.what or ("Difference in cost" if heat.diverging else "Cost")
    caption.text, caption.word_wrap = printable(f"{what}. Across: {heat.x_axis}"), True
    caption.paragraphs[0].font.size = Pt(13)
    below = box[0], box[1] + Pt(28), box[2], box[3] - Pt(28)
    table = add_table(slide, rows, [False] + [True] * len(heat.columns), below)
    first = max(box[2] // len(rows[0]), Pt(75))
    for number, column in enumerate(table.columns):
        column.width = (box[2] - first) // len(heat.columns) if number else first
    for cell in table.iter_cells() if len(heat.columns) > 12 else ():
        cell.margin_left = cell.margin_right = 0
        cell.text_frame.paragraphs[0].alignment = PP_ALIGN.CENTER
        cell.text_frame.paragraphs[0].font.size = Pt(8)
    values = np.nan_to_num(np.array(heat.values, float))
    for (row, column), value in np.ndenumerate(values / (np.abs(values).max() or 1)):
        hue = np.array(palette.rgb(palette.DEARER if value > 0 else palette.CHEAPER))
        mixed = (255 + (hue - 255) * 0.7 * abs(value)).astype(np.uint8)
        _fill(table.cell(row + 1, column + 1), f"#{mixed.tobytes().hex()}")


def _framed(slide: Any, kind: Any, box: Box, data: Any, legend: bool) -> Any:
    chart = slide.shapes.add_chart(kind, *box, data).chart
    chart.font.size, chart.font.color.rgb = Pt(13), colour_of(palette.INK)
    chart.has_title, chart.has_legend = False, legend
    if legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
    return chart


def _axis(axis: Any, title: str, number_format: str) -> None:
    axis.axis_title.text_frame.text = printable(title)
    font = axis.axis_title.text_frame.paragraphs[0].runs[0].font
    font.size, font.bold = Pt(13), False
    axis.tick_labels.number_format, axis.tick_labels.number_format_is_linked = number_format, False
    axis.has_major_gridlines, axis.major_tick_mark = True, XL_TICK_MARK.NONE
    axis.major_gridlines.format.line.color.rgb = colour_of(_RULE)
    axis.format.line.fill.background()


def _fill(target: Any, colour: str) -> None:
    target.fill.solid()
    target.fill.fore_color.rgb = colour_of(colour)


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)
