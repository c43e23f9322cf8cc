"""The chart and the map of each kind of study."""

from collections.abc import Callable
from typing import Any

import numpy as np

from postscen.analysis.claims.claim import Claim
from postscen.analysis.claims.labels import (
    COST_WITH_RANGE,
    NO_PLAN_EXISTS,
    NO_SAVING_FOUND,
    SAVING_WITH_RANGE,
    TOO_CLOSE,
    UNSETTLED,
)
from postscen.analysis.claims.service import Trade
from postscen.analysis.claims.studies import missing_figure_label
from postscen.analysis.tables import CO2
from postscen.charts import palette
from postscen.charts.days import daily_savings, free_and_single
from postscen.charts.hub_count import chosen_sites_map, count_bars
from postscen.charts.picture import Frame, Key, Picture, Spot
from postscen.charts.plans import cost_axis, part_shown, signed
from postscen.charts.shapes import Bars, Chart, Curve, Heat, Lines, Series, round_step
from postscen.model import words
from postscen.studies.kinds.add_capacity import AddCapacityStudy
from postscen.studies.kinds.day_by_day import DayByDayStudy
from postscen.studies.kinds.free_routing import FreeRoutingStudy
from postscen.studies.kinds.hub_count import HubCountStudy
from postscen.studies.kinds.hub_outage import HubOutageStudy
from postscen.studies.kinds.moves import MovesStudy
from postscen.studies.kinds.sensitivity import SensitivityStudy
from postscen.studies.kinds.sweep import SweepStudy
from postscen.studies.study import Study

MOST_BARS = 20


def study_chart(study: Study, most: int = MOST_BARS) -> Chart | None:
    """Charts of differences need a baseline that has a plan."""
    if study.table.empty or (study.needs_baseline and not study.has_baseline_plan):
        return None
    chart = _CHARTS[type(study)](study, most)
    return None if isinstance(chart, Bars) and not chart.categories else chart


def study_map(study: Study) -> Picture | None:
    """Hubs sized by what losing or enlarging them does to the cost."""
    if isinstance(study, HubCountStudy):
        return chosen_sites_map(study)
    if study.table.empty or not (study.is_by_hub and study.has_baseline_plan):
        return None
    scenario = study.scenario
    frame, keys = Frame.around(scenario.offices + scenario.hubs), []
    spots = [
        Spot(at, palette.GREY, 2, office.label, "office", office.id)
        for office, at in zip(scenario.offices, frame.place(scenario.offices).tolist())
    ]
    largest = np.nan_to_num(study.table["Difference"].abs().max()) or 1.0
    for number in study.numbers:
        hub = scenario.hubs[scenario.hub_index[study.points[number].subject]]
        extra = study.extra(number)
        if extra.is_impossible:
            key, radius = Key("ring", palette.RED, NO_PLAN_EXISTS), 14.0
        elif extra.figure is None:
            key, radius = Key("ring", palette.GREY, UNSETTLED), 7.0
        else:
            key, radius = _effect(extra), 4 + 14 * (abs(extra.figure) / largest) ** 0.5
        amount = f"{signed(extra.figure or 0.0)} {scenario.settings.currency}"
        tip = f"{hub.label}\n{key.text if extra.figure is None else amount}"
        at, hollow = frame.place([hub])[0].tolist(), key.mark == "ring"
        spots.append(Spot(at, key.colour, radius, tip, "hub", hub.id, hub.label, hollow))
        keys.append(key)
    return Picture(frame, "", [], spots, sorted(set(keys)))


def _effect(extra: Claim) -> Key:
    """Only what is proven gets a colour."""
    if extra.low > 0:
        return Key("disc", palette.DEARER, "Costs more")
    if extra.high < 0:
        return Key("disc", palette.CHEAPER, "Saves")
    if extra.is_exact:
        return Key("disc", palette.BLUE, "Costs the same")
    return Key("disc", palette.GREY, TOO_CLOSE)


def _label(study: Study, number: int, value: float) -> str:
    if np.isnan(value):
        return missing_figure_label(study.scenario, study.result(number))
    return signed(value)


def _outages(study: HubOutageStudy, most: int) -> Bars:
    table, axis = study.table.head(most), cost_axis(study.scenario.settings, "Extra cost")
    values = table["Difference"]
    series = Series(
        axis,
        values.fillna(0).tolist(),
        [palette.DEARER if value > 0 else palette.CHEAPER for value in values],
        [_label(study, number, value) for number, value in zip(table.index, values)],
        (table["At least"].tolist(), table["At most"].tolist()),
    )
    which = part_shown(most, len(study.table), "hubs")
    return Bars(list(table["What if"]), [series], axis, horizontal=True, category_axis=which)


def _enlargements(study: AddCapacityStudy, most: int) -> Bars:
    """Most hubs save nothing, so those share one row."""
    settings, is_idle = study.scenario.settings, study.table["Saving per unit"] == 0
    table = study.table[~is_idle].head(most)
    axis = f"{cost_axis(settings, 'Saving')}, per {settings.unit or 'unit'} added"
    names, values = list(table["What if"]), table["Saving per unit"].tolist()
    labels = [_label(study, number, value) for number, value in zip(table.index, values)]
    lows, highs = ((-table[end] / table["Added"]).tolist() for end in ("At most", "At least"))
    if is_idle.any():
        names.append(words.listing(list(study.table["What if"][is_idle]), 2))
        labels.append(NO_SAVING_FOUND)
        values, lows, highs = [*values, 0.0], [*lows, np.nan], [*highs, np.nan]
    colours = [palette.CHEAPER if value > 0 else palette.DEARER for value in values]
    series = Series(axis, np.nan_to_num(values).tolist(), colours, labels, (lows, highs))
    which = part_shown(len(table) + int(is_idle.sum()), len(study.table), "hubs")
    return Bars(names, [series], axis, horizontal=True, category_axis=which)


def _tornado(study: SensitivityStudy, most: int) -> Bars:
    points = [study.points[number] for number in study.table.index]
    table = study.table.assign(
        number=study.table.index,
        input=[point.subject for point in points],
        factor=[point.at[0] for point in points],
    )
    swing = table["Difference"].abs().groupby(table["input"]).max()
    inputs, series = list(swing.sort_values(ascending=False).index), []
    factors = sorted({study.points[number].at[0] for number in study.numbers})
    for factor, colour in zip(factors, (palette.BLUE, palette.ORANGE)):
        rows = table[table["factor"] == factor].set_index("input").reindex(inputs)
        labels = [
            "" if np.isnan(number) else _label(study, int(number), value)
            for number, value in zip(rows["number"], rows["Difference"])
        ]
        ranges = rows["At least"].tolist(), rows["At most"].tolist()
        name = f"Input {words.percent(factor - 1, signed=True)}"
        series.append(Series(name, rows["Difference"].fillna(0).tolist(), colour, labels, ranges))
    return Bars(inputs, series, cost_axis(study.scenario.settings, "Change in cost"), True)


def _sweep(study: SweepStudy, most: int) -> Chart:
    if trades := study.trades:
        return _trade_off(study, trades)
    return _curve(study) if len(study.design.axes) == 1 else _heat(study)


def _trade_off(study: SweepStudy, trades: list[Trade]) -> Lines:
    settings, is_late = study.scenario.settings, study.design.axes[0].input == "late_cost"
    alike: dict[tuple[float, float], list[Trade]] = {}
    for trade in sorted(trades, key=lambda trade: (trade.figure, trade.price)):
        alike.setdefault((round(trade.figure, 9), round(trade.cost, 4)), []).append(trade)
    ordered = [same[0] for same in alike.values()]
    x = [trade.figure * (100 if is_late else 1) for trade in ordered]
    ends = (dict.fromkeys((same[0].price, same[-1].price)) for same in alike.values())
    prices = [" to ".join(map(words.number, own)) for own in ends]
    name = f"Plans found, marked with the price of {'lateness' if is_late else 'carbon'}"
    curve = Curve(name, x, [trade.cost for trade in ordered], palette.BLUE, labels=prices)
    axis = cost_axis(settings, f"Cost without {'lateness' if is_late else 'carbon'}")
    return Lines([curve], "On time, %" if is_late else CO2, axis)


def _curve(study: SweepStudy) -> Lines:
    (axis,), scenario = study.design.axes, study.scenario
    at = np.array([study.points[number].at[0] for number in study.table.index])
    is_volume = axis.input == "breakpoint" or axis.is_price
    table = study.table.assign(x=at if is_volume else (at - 1) * 100)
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
    title = f"{axis.title(scenario)}, {unit}"
    return Lines([curve for curve in curves if curve.x], title, cost_axis(scenario.settings))


def _heat(study: SweepStudy) -> Heat:
    (across, down), scenario = study.design.axes, study.scenario
    columns, rows = study.values(0), study.values(1)
    values = np.full((len(rows), len(columns)), np.nan)
    labels = np.full(values.shape, "", object)
    what = "Difference" if study.has_baseline_plan else "Cost"
    for number, row in zip(study.table.index, study.table.to_dict("records")):
        x, y = study.points[number].at
        cell = rows.index(y), columns.index(x)
        text = _label(study, number, row[what]).split(":")[0]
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


def _savings(study: MovesStudy, most: int) -> Lines:
    """The curve ends soon after it levels off."""
    table = study.table.assign(x=[study.limit(number) for number in study.table.index])
    priced = table.dropna(subset="Saving")
    rising = int((priced["Saving"] < 0.995 * priced["Saving"].max()).sum())
    priced = priced.head(rising + 2)
    proven = priced["At least"].tolist(), priced["At most"].tolist()
    impossible = list(table["x"][table["Status"] == "infeasible"])
    curves = [
        Curve(
            SAVING_WITH_RANGE,
            list(priced["x"]),
            priced["Saving"].tolist(),
            palette.BLUE,
            ranges=proven,
        ),
        Curve(NO_PLAN_EXISTS, impossible, [0.0] * len(impossible), palette.RED, "crosses"),
    ]
    axis = cost_axis(study.scenario.settings, "Saving")
    step = round_step(max([4, *priced["x"], *impossible]) / 4)
    return Lines(
        [curve for curve in curves if curve.x], "Offices moved, at most", axis, x_step=step
    )


_CHARTS: dict[type[Study], Callable[[Any, int], Chart]] = {
    HubOutageStudy: _outages,
    AddCapacityStudy: _enlargements,
    SensitivityStudy: _tornado,
    SweepStudy: _sweep,
    MovesStudy: _savings,
    HubCountStudy: count_bars,
    DayByDayStudy: daily_savings,
    FreeRoutingStudy: free_and_single,
}
