"""One slide, or one part of a page."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from postscen.charts.picture import Picture
from postscen.charts.shapes import Chart
from postscen.reports.key_figures import Figure

APPENDIX, METHOD = "Appendix", "Method and assumptions"
WIDE = 1.5  # a map's width over its height, from which it leaves little room beside it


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
    warning: str = ""  # about the savings that it states
    map_caption: str = ""  # of a single map; several have their own titles
    in_appendix: bool = False

    @property
    def label(self) -> str:
        return f"{APPENDIX} · {self.topic}" if self.in_appendix else self.topic

    @property
    def map_has_company(self) -> bool:
        """Whether a single map shares the room below the title."""
        others = self.figures or self.bullets or self.chart or self.table is not None
        return len(self.maps) == 1 and bool(others)
