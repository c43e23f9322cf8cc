"""How full hubs run over the days of a history."""

import numpy as np
import pandas as pd

from postscen.charts import palette
from postscen.charts.plans import part_shown
from postscen.charts.shapes import Bars, Series


def average_and_peak(fills: pd.DataFrame, most: int) -> Bars:
    shown = fills.head(most)
    over = (shown["Days overloaded"] > 0).to_numpy()
    peaks = list(np.where(over, palette.DEARER, palette.BLUE)) if over.any() else palette.BLUE
    series = [
        Series("Average day", shown["Average fill"].tolist(), palette.GREY),
        Series("Busiest day", shown["Peak fill"].tolist(), peaks),
    ]
    axis, which = "Load as a share of capacity", part_shown(len(shown), len(fills), "hubs")
    return Bars(list(shown["Hub"]), series, axis, limit=1.0, percent=True, category_axis=which)
