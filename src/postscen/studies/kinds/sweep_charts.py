"""The charts of a sweep."""

import numpy as np

from postscen.analysis.claims.labels import (
    COST_WITH_RANGE,
    NO_PLAN_EXISTS,
    UNSETTLED,
)
from postscen.analysis.claims.service import Trade
from postscen.analysis.tables import CO2
from postscen.charts import palette
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Curve, Heat, Lines
from postscen.model import words
from postscen.studies.study import Study


def trade_off(study: Study, trades: list[Trade]) -> Lines:
    settings, is_late = study.scenario.settings, study.design.axes[0].input == "late_cost"
    alike: dict[tuple[float, float], list[Trade]] = {}
    for trade in sorted(trades, key=lambda trade: (trade.figure, trade.price)):
        alike.setdefault((round(trade.figure, 9), round(trade.cost, 4)), []).append(trade)
    ordered = [same[0] for same in alike.values()]
    x = [trade.figure * (100 if is_late else 1) for trade in ordered]
    ends = (dict.fromkeys((same[0].price, same[-1].price)) for same in alike.values())
    prices = [" to ".join(map(words.number, pair)) for pair in ends]
    name = f"Plans found, marked with the price of {'lateness' if is_late else 'carbon'}"
    curve = Curve(name, x, [trade.cost for trade in ordered], palette.BLUE, labels=prices)
    axis = cost_axis(settings, f"Cost without {'lateness' if is_late else 'carbon'}")
    return Lines([curve], "On time, %" if is_late else CO2, axis)


def cost_curve(study: Study) -> Lines:
    (axis,), scenario = study.design.axes, study.scenario
    at = np.array([study.points[number].at[0] for number in study.table.index])
    is_volume = axis.input == "breakpoint" or axis.is_money
    table = study.table.assign(x=at if is_volume else (at - (axis.input != "max_fill")) * 100)
    priced = table.dropna(subset="Cost")
    replanned, costs = priced[priced["Plan changes"] != ""], priced["Cost"].tolist()
    proven = priced["Lower bound"].fillna(0.0).tolist(), costs
    changes = list(replanned["x"]), list(replanned["Cost"])
    curves = [
        Curve(COST_WITH_RANGE, list(priced["x"]), costs, palette.BLUE, ranges=proven),
        Curve("The plan changes", *changes, palette.ORANGE, "diamonds"),
    ]
    for name, colour, statuses in (
        (NO_PLAN_EXISTS, palette.RED, ["infeasible"]),
        (UNSETTLED, palette.GREY, ["unknown", "failed"]),
    ):
        x = list(table["x"][table["Status"].isin(statuses)])
        curves.append(Curve(name, x, [min(costs, default=0)] * len(x), colour, "crosses"))
    unit = scenario.settings.unit_name if is_volume else "change in %"
    unit = "%" if axis.input == "max_fill" else unit
    unit = scenario.settings.currency if axis.is_money else unit
    title = ", ".join(filter(None, [axis.title(scenario), unit]))
    return Lines([curve for curve in curves if curve.x], title, cost_axis(scenario.settings))


def cost_heat(study: Study, columns: list[float], rows: list[float]) -> Heat:
    (across, down), scenario = study.design.axes, study.scenario
    values = np.full((len(rows), len(columns)), np.nan)
    labels = np.full(values.shape, "", object)
    what = "Difference" if study.has_baseline_plan else "Cost"
    for number, row in zip(study.table.index, study.table.to_dict("records")):
        x, y = study.points[number].at
        cell = rows.index(y), columns.index(x)
        text = study.label(number, row[what]).split(":")[0]
        if not study.has_baseline_plan:
            text = text.removeprefix("+")
        values[cell], labels[cell] = row[what], f"{text} ◆" if row["Plan changes"] else text
    return Heat(
        [across.label(scenario, value) for value in columns],
        [down.label(scenario, value) for value in rows],
        values.tolist(),
        labels.tolist(),
        f"{across.title(scenario)} (◆ the plan differs from the one to its left)",
        down.title(scenario),
        diverging=study.has_baseline_plan,
    )
