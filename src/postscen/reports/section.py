"""One slide, or one part of a page."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from postscen.charts.picture import Picture
from postscen.charts.shapes import Chart
from postscen.reports.key_figures import Figure


@dataclass(frozen=True)
class Section:
    topic: str
    title: str
    lead: str = ""
    figures: Sequence[Figure] = ()
    bullets: Sequence[str] = ()
    chart: Chart | None = None
    maps: Sequence[Picture] = ()
    table: pd.DataFrame | None = None
    notes: Sequence[str] = ()  # for the speaker
