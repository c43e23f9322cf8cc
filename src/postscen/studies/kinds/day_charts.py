"""The charts of the study of days."""

import numpy as np
import pandas as pd

from postscen.charts import palette
from postscen.charts.plans import part_shown
from postscen.charts.shapes import Bars, Heat, Series
from postscen.studies.study import Study

MOST_DAYS_SHOWN = 35


def overload_heat(every: pd.DataFrame, most: int) -> Heat:
    """`every` is the use by hub and day. The fullest are shown, and only overloads get a figure."""
    fullness = every.fillna(np.inf)  # a load on a hub that is closed, or lacks the role
    hubs = fullness.max(axis=1).nlargest(most).index
    is_shown = every.columns.isin(fullness.loc[hubs].max().nlargest(MOST_DAYS_SHOWN).index)
    use = fullness.loc[hubs, is_shown].to_numpy()
    is_over = use > 1 + 1e-9
    percents = np.vectorize("{:.0f}".format, otypes=[object])(np.ceil(use * 100 - 1e-7))
    labels = np.where(np.isinf(use), "×", np.where(is_over, percents, ""))
    is_one_year = len(every.columns) <= 366
    days = [day[5:] if day[4:5] == "-" and is_one_year else day for day in every.columns[is_shown]]
    values = np.where(is_over, 0.5 + (use - 1).clip(max=0.5), (use - 1) / 2)
    what = "Load in % of capacity, where it is over; greener is emptier"
    if np.isinf(use).any():
        what += "; × is mail at a hub that cannot take it"
    across = "Day" if len(days) == len(every.columns) else f"The {len(days)} fullest days"
    down = part_shown(most, len(every), "hubs") or "Hub"
    return Heat(days, list(hubs), values.tolist(), labels.tolist(), across, down, True, what=what)


def daily_gains(study: Study) -> Bars:
    table, gains = study.table, study.table["Daily gain"]
    most_gained = table["Single plan cost"] - table["Lower bound"].fillna(0.0)
    axis = f"Gain over one plan, {study.scenario.settings.currency}".rstrip(", ")
    labels = ["" if np.isfinite(gain) else "×" for gain in gains]
    ranges = gains.tolist(), most_gained.tolist()
    series = Series(axis, gains.fillna(0).tolist(), palette.CHEAPER, labels, ranges)
    days = [day[5:] if day[4:5] == "-" else day for day in table["What if"]]
    return Bars(days, [series], axis, category_axis="Day (× not counted)")
