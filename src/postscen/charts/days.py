"""The charts of the studies of days and of free routing."""

import numpy as np

from postscen.charts import palette
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Bars, Heat, Series
from postscen.model import words
from postscen.studies.kinds.day_by_day import DayByDayStudy
from postscen.studies.kinds.free_routing import FreeRoutingStudy

MOST_DAYS_SHOWN = 35


def overload_heat(study: DayByDayStudy, most: int) -> Heat:
    """The fullest hubs on the fullest days. Only loads above capacity get a figure."""
    use = study.hub_use.fillna(9.99)  # a load on a hub that lacks the role
    use = use.loc[use.max(axis=1).nlargest(most).index]
    use = use.loc[:, use.columns.isin(use.max().nlargest(MOST_DAYS_SHOWN).index)]
    is_over = use.to_numpy() > 1 + 1e-9
    labels = np.where(
        is_over, np.vectorize("{:.0f}".format, otypes=[object])(np.ceil(use * 100 - 1e-7)), ""
    )
    days = [day[5:] if day[4:5] == "-" and len(study.days) <= 366 else day for day in use.columns]
    values = np.where(is_over, 0.5 + (use - 1).clip(upper=0.5), (use - 1) / 2)
    what = "Load in % of capacity, where it is over; greener is emptier"
    across = "Day" if len(days) == len(study.days) else f"The {len(days)} fullest days"
    return Heat(
        days, list(use.index), values.tolist(), labels.tolist(), across, "Hub", True, what=what
    )


def daily_savings(study: DayByDayStudy, most: int) -> Bars:
    table = study.table
    ranges = table["At least"].tolist(), table["At most"].tolist()
    axis = f"Saving, {study.scenario.settings.currency}".rstrip(", ")
    labels = ["" if np.isfinite(saving) else "×" for saving in table["Saving"]]
    series = Series(axis, table["Saving"].fillna(0).tolist(), palette.CHEAPER, labels, ranges)
    days = [day[5:] if day[4:5] == "-" else day for day in table["What if"]]
    return Bars(days, [series], axis, category_axis="Day (× not counted)")


def free_and_single(study: FreeRoutingStudy, most: int) -> Bars:
    claims = [claim for claim in (study.single, study.free) if claim.figure is not None]
    costs, axis = [claim.high for claim in claims], cost_axis(study.scenario.settings)
    ranges = [claim.low for claim in claims], costs
    series = Series(axis, costs, palette.BLUE, list(map(words.number, costs)), ranges)
    return Bars([claim.subject for claim in claims], [series], axis, horizontal=True)
