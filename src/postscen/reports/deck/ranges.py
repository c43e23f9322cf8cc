"""Proven ranges on PowerPoint charts: as whiskers, or in words where those would cross a label."""

from typing import Any

import numpy as np
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from postscen.analysis.claims.studies import range_label
from postscen.charts import palette
from postscen.charts.shapes import Bars, Numbers, Series

WIDE = 0.05  # of the longest bar; a narrower range would hardly show as a whisker either


def labels_with_ranges(bars: Bars, series: Series) -> list[str]:
    labels = list(series.labels or ())
    if not (labels and series.ranges and bars.horizontal):
        return labels
    longest = np.abs([series.values for series in bars.series]).max()
    for position, (low, high) in enumerate(zip(*series.ranges)):
        if np.isfinite(high - low) and high - low > WIDE * longest:
            labels[position] += f" ({range_label(low, high)})"
    return labels


def add_whiskers(drawn: Any, values: Numbers, ranges: tuple[Numbers, Numbers]) -> None:
    """For upright bars or a curve. python-pptx has no error bars."""
    (first_data,) = drawn._element.xpath("c:cat | c:xVal")
    direction = '<c:errDir val="y"/>' if first_data.tag.endswith("xVal") else ""
    whiskers = parse_xml(
        f"<c:errBars {nsdecls('c', 'a')}>{direction}"
        '<c:errBarType val="both"/><c:errValType val="cust"/><c:noEndCap val="0"/>'
        f"<c:plus>{_lengths(np.subtract(ranges[1], values))}</c:plus>"
        f"<c:minus>{_lengths(np.subtract(values, ranges[0]))}</c:minus>"
        f'<c:spPr><a:ln w="15875"><a:solidFill><a:srgbClr val="{palette.GREY[1:]}"/>'
        "</a:solidFill></a:ln></c:spPr></c:errBars>"
    )
    first_data.addprevious(whiskers)


def _lengths(lengths: np.ndarray) -> str:
    known = np.where(np.isfinite(lengths), lengths, 0.0).tolist()
    points = (f'<c:pt idx="{at}"><c:v>{length!r}</c:v></c:pt>' for at, length in enumerate(known))
    return f'<c:numLit><c:ptCount val="{len(known)}"/>{"".join(points)}</c:numLit>'
