"""Charts described apart from how they are drawn, so that pages and slides show the same ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

Numbers = Sequence[float]


@dataclass(frozen=True)
class Series:
    name: str
    values: Numbers
    colour: str | Sequence[str]  # one, or one for each bar
    labels: Sequence[str] | None = None
    ranges: tuple[Numbers, Numbers] | None = None  # proven lows and highs


@dataclass(frozen=True)
class Bars:
    categories: Sequence[str]
    series: Sequence[Series]
    axis: str
    horizontal: bool = False
    stacked: bool = False
    limit: float | None = None  # a line across the bars
    percent: bool = False
    category_axis: str = ""

    @property
    def has_slanted_names(self) -> bool:
        """Left to themselves, many names stand upright and squash the bars, or break in two."""
        return (
            not self.horizontal and len(self.categories) > 12 and max(map(len, self.categories)) > 3
        )


@dataclass(frozen=True)
class Curve:
    name: str  # empty for a further piece of the previous curve
    x: Numbers
    y: Numbers
    colour: str
    style: str = "line"  # line, dashed, steps, dashed steps, dots, diamonds or crosses
    ranges: tuple[Numbers, Numbers] | None = None
    labels: Sequence[str] = ()  # of its points


@dataclass(frozen=True)
class Lines:
    curves: Sequence[Curve]
    x_axis: str
    y_axis: str
    y_range: tuple[float, float] | None = None
    log_x: bool = False
    x_step: float | None = None  # between ticks, where x is a count


@dataclass(frozen=True)
class Heat:
    columns: Sequence[str]
    rows: Sequence[str]
    values: Sequence[Numbers]  # NaN where there is none
    labels: Sequence[Sequence[str]]
    x_axis: str
    y_axis: str
    diverging: bool = False
    labelled: bool = True  # whether labels are printed, or only shown on hover
    what: str = ""  # that the cells show, if not a cost
    darkest: float = 0.0  # the end of a scale from zero; without it, the values set both ends


Chart = Bars | Lines | Heat


def round_step(most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is within `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return next(step * power for step in (5, 2, 1) if step * power <= most * 1.001)
