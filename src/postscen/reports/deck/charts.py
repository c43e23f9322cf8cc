"""Charts as native, editable PowerPoint objects."""

import io
import math
import textwrap
from typing import Any

import numpy as np
import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.enum.dml import MSO_LINE
from pptx.oxml.xmlchemy import OxmlElement

from postscen.charts import palette
from postscen.charts.shapes import Bars, Chart, Heat, Lines, Series, round_step
from postscen.reports.deck.box import Box
from postscen.reports.deck.heat import add_heat
from postscen.reports.deck.look import Look
from postscen.reports.deck.ranges import add_whiskers, labels_with_ranges
from postscen.reports.deck.text import printable

_MARKERS = {"diamonds": XL_MARKER_STYLE.DIAMOND, "crosses": XL_MARKER_STYLE.SQUARE}
_DEGREE = 60_000
_GRID = 0.15  # the opacity of the text colour


def add_chart(slide: Any, chart: Chart, box: Box, look: Look) -> None:
    if isinstance(chart, Heat):
        add_heat(slide, chart, box, look)
    elif isinstance(chart, Lines):
        _add_lines(slide, chart, box, _for_colours([c.colour for c in chart.curves], look))
    elif chart.categories and chart.series:
        colours = np.concatenate([np.atleast_1d(series.colour) for series in chart.series])
        _add_bars(slide, chart, box, _for_colours(colours.tolist(), look))


def _for_colours(colours: list[str], look: Look) -> Look:
    """Where red means bad or green means good, a house colour beside it would mislead."""
    tells_good_from_bad = palette.RED in colours or set(colours) <= {palette.CHEAPER, palette.GREY}
    return look.in_our_colours() if tells_good_from_bad else look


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


def _add_bars(slide: Any, bars: Bars, box: Box, look: Look) -> None:
    data = _TextSafeData()
    data.categories = [_wrapped(name) for name in bars.categories]
    for series in bars.series:
        data.add_series(printable(series.name), [float(value) for value in series.values])
    kind = f"{'BAR' if bars.horizontal else 'COLUMN'}_{'STACKED' if bars.stacked else 'CLUSTERED'}"
    chart = _framed(slide, getattr(XL_CHART_TYPE, kind), box, data, len(bars.series) > 1, look)
    chart.plots[0].gap_width, chart.plots[0].overlap = 45, 100 if bars.stacked else 0
    _value_axis(chart.value_axis, bars, look)
    if bars.category_axis:
        _axis(chart.category_axis, bars.category_axis, "General", look)
        chart.category_axis.has_major_gridlines = False
    if bars.has_slanted_names:
        chart.category_axis._element.get_or_add_txPr()[0].set("rot", str(-45 * _DEGREE))
    chart.category_axis.reverse_order = bars.horizontal
    chart.category_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    chart.category_axis.major_tick_mark = XL_TICK_MARK.NONE
    for series, drawn in zip(bars.series, chart.plots[0].series):
        _paint_bars(drawn, series, look)
        for point, text in zip(drawn.points, labels_with_ranges(bars, series)):
            if text:
                _label_bar(point.data_label, text, series, bars.stacked, look)
        if series.ranges and not bars.horizontal:
            add_whiskers(drawn, series.values, series.ranges)


def _wrapped(name: str) -> str:
    return textwrap.fill(printable(name), 32, max_lines=4, placeholder="…")


def _value_axis(axis: Any, bars: Bars, look: Look) -> None:
    values = np.array([series.values for series in bars.series], float)
    least, largest = float(values.min()), float(np.abs(values).max())
    _axis(axis, bars.axis, "0%" if bars.percent else "#,##0" if largest > 20 else "General", look)
    span = np.ptp(np.r_[0, values.sum(0) if bars.stacked else values.ravel()])
    has_long_labels = any(labels_with_ranges(bars, s) != list(s.labels or ()) for s in bars.series)
    room = span * (1.0 if has_long_labels else 0.25)  # for the labels beyond the bars
    length = span + room if has_long_labels else span
    step = round_step(length / 2.5 or 1)
    axis.minimum_scale = math.floor((least - room) / step) * step if least < 0 else 0
    if has_long_labels:
        axis.maximum_scale = math.ceil((max(float(values.max()), 0) + room) / step) * step or step
    if bars.horizontal:  # reversing the categories would put the numbers along the top
        axis.tick_label_position = XL_TICK_LABEL_POSITION.HIGH
        axis.major_unit = step  # or long numbers collide
    if bars.limit and largest <= bars.limit * (1 + 1e-6):
        axis.maximum_scale = bars.limit


def _paint_bars(drawn: Any, series: Series, look: Look) -> None:
    drawn.invert_if_negative = False
    if isinstance(series.colour, str):
        look.fill(drawn.format, series.colour)
        return
    usual = max(series.colour, key=list(series.colour).count)
    look.fill(drawn.format, usual)
    for point, colour in zip(drawn.points, series.colour):
        look.fill(point.format, colour)
    _keep_colours_of_negative_points(drawn)


def _label_bar(label: Any, text: str, series: Series, inside: bool, look: Look) -> None:
    label.text_frame.text, label.text_frame.word_wrap = printable(text), False
    font = label.text_frame.paragraphs[0].runs[0].font
    font.size = look.font_size(14)
    look.paint(font.color, look.text_on(str(series.colour)) if inside else palette.INK)
    label.position = XL_LABEL_POSITION.CENTER if inside else XL_LABEL_POSITION.OUTSIDE_END


def _keep_colours_of_negative_points(series: Any) -> None:
    """PowerPoint draws them white otherwise, as a point does not take this from its series."""
    for point in series._element.dPt_lst:
        invert = OxmlElement("c:invertIfNegative")
        invert.set("val", "0")
        point.idx.addnext(invert)


def _add_lines(slide: Any, lines: Lines, box: Box, look: Look) -> None:
    data = XyChartData()
    for curve in lines.curves:
        series = data.add_series(printable(curve.name))
        for x, y in zip(curve.x, curve.y):
            series.add_data_point(x, y)
    if not lines.curves:
        return
    chart = _framed(slide, XL_CHART_TYPE.XY_SCATTER_LINES, box, data, True, look)
    _axis(chart.value_axis, lines.y_axis, "#,##0", look)
    _axis(chart.category_axis, lines.x_axis, "General", look)
    chart.category_axis.major_unit = lines.x_step
    for axis in (chart.value_axis, chart.category_axis):
        axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    for curve, drawn in zip(lines.curves, chart.plots[0].series):
        drawn.marker.style = _MARKERS.get(curve.style, XL_MARKER_STYLE.CIRCLE)
        drawn.marker.size = 12 if curve.style in _MARKERS else 6
        look.fill(drawn.marker.format, curve.colour)
        look.fill(drawn.format.line, curve.colour)
        if curve.style in _MARKERS:
            drawn.format.line.fill.background()
        if "dashed" in curve.style:
            drawn.marker.style, drawn.format.line.dash_style = XL_MARKER_STYLE.NONE, MSO_LINE.DASH
        for point, text in zip(drawn.points, curve.labels):
            point.data_label.text_frame.text = printable(text)
            point.data_label.position = XL_LABEL_POSITION.ABOVE
        if curve.ranges:
            add_whiskers(drawn, curve.y, curve.ranges)


def _framed(slide: Any, kind: Any, box: Box, data: Any, legend: bool, look: Look) -> Any:
    chart = slide.shapes.add_chart(kind, *look.lengths(box), data).chart
    for axis_id in chart._chartSpace.xpath("//c:axId | //c:crossAx"):
        axis_id.set("val", axis_id.get("val").lstrip("-"))  # the schema forbids python-pptx's sign
    chart.font.size = look.font_size(13)
    look.paint(chart.font.color, palette.INK)
    chart.has_title, chart.has_legend = False, legend
    if legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
    return chart


def _axis(axis: Any, title: str, number_format: str, look: Look) -> None:
    axis.axis_title.text_frame.text = printable(title) or " "
    font = axis.axis_title.text_frame.paragraphs[0].runs[0].font
    font.size, font.bold = look.font_size(13), False
    look.paint(font.color, palette.INK)
    axis.tick_labels.number_format, axis.tick_labels.number_format_is_linked = number_format, False
    axis.has_major_gridlines, axis.major_tick_mark = True, XL_TICK_MARK.NONE
    look.fill(axis.major_gridlines.format.line, palette.INK, _GRID)
    axis.format.line.fill.background()
