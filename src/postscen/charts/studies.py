"""The chart of each kind of study."""

import numpy as np
import pandas as pd

from postscen.charts import palette
from postscen.charts.plans import cost_axis, signed
from postscen.charts.shapes import Bars, Chart, Curve, Heat, Lines, Series
from postscen.model import words
from postscen.studies.findings import Findings

MOST_BARS = 20


def study_chart(findings: Findings, most: int = MOST_BARS) -> Chart | None:
    if findings.table.empty:
        return None
    if findings.design.kind == "sweep":
        return _curve(findings) if len(findings.design.axes) == 1 else _heat(findings)
    return _tornado(findings) if findings.design.kind == "sensitivity" else _ranking(findings, most)


def _label(findings: Findings, row: pd.Series, value: float) -> str:
    if not np.isnan(value):
        return signed(value)
    if row["Status"] != "infeasible":
        return "failed" if row["Status"] == "failed" else "no plan in time"
    if row["Missing capacity"] > 0:
        return f"no plan: {findings.scenario.settings.volume(row['Missing capacity'])} short"
    return "no plan"


def _ranking(findings: Findings, most: int) -> Bars:
    table, settings = findings.table.head(most), findings.scenario.settings
    values, ranges = table["Difference"], (table["At least"], table["At most"])
    axis, colours = cost_axis(settings, "Extra cost"), [palette.CHEAPER, palette.DEARER]
    if findings.design.kind == "add-capacity":
        values = table["Saving per unit"]
        ranges = -table["At most"] / table["Added"], -table["At least"] / table["Added"]
        axis = f"{cost_axis(settings, 'Saving')}, per {settings.unit or 'unit'} added"
        colours.reverse()
    labels = [_label(findings, row, value) for (_, row), value in zip(table.iterrows(), values)]
    series = Series(
        axis,
        values.fillna(0).tolist(),
        [colours[value > 0] for value in values],
        labels,
        (ranges[0].tolist(), ranges[1].tolist()),
    )
    return Bars(list(table["What if"]), [series], axis, horizontal=True)


def _tornado(findings: Findings) -> Bars:
    points = [findings.points[number] for number in findings.table.index]
    table = findings.table.assign(
        input=[p.subject for p in points], up=[p.at[0] > 1 for p in points]
    )
    swing = table["Difference"].abs().groupby(table["input"]).max()
    inputs, series = list(swing.sort_values(ascending=False).index), []
    for up, sign, colour in ((False, "−", palette.BLUE), (True, "+", palette.ORANGE)):
        rows = table[table["up"] == up].set_index("input").reindex(inputs)
        labels = [
            _label(findings, row, row["Difference"]) if pd.notna(row["Status"]) else ""
            for _, row in rows.iterrows()
        ]
        ranges = rows["At least"].tolist(), rows["At most"].tolist()
        name = f"Input {sign}{words.percent(findings.design.step)}"
        series.append(Series(name, rows["Difference"].fillna(0).tolist(), colour, labels, ranges))
    return Bars(inputs, series, cost_axis(findings.scenario.settings, "Change in cost"), True)


def _curve(findings: Findings) -> Lines:
    (axis,), scenario = findings.design.axes, findings.scenario
    at = np.array([findings.points[number].at[0] for number in findings.table.index])
    is_volume = axis.input == "breakpoint"
    table = findings.table.assign(x=at if is_volume else (at - 1) * 100)
    priced, impossible = table.dropna(subset="Cost"), table[table["Status"] == "infeasible"]
    replanned, costs = priced[priced["Plan changes"] != ""], priced["Cost"].tolist()
    proven = priced["Lower bound"].tolist(), costs
    curves = [
        Curve("Cost, with its proven range", list(priced["x"]), costs, palette.BLUE, ranges=proven),
        Curve(
            "The plan changes",
            list(replanned["x"]),
            list(replanned["Cost"]),
            palette.ORANGE,
            "diamonds",
        ),
        Curve(
            "No plan exists",
            list(impossible["x"]),
            [min(costs, default=0)] * len(impossible),
            palette.RED,
            "crosses",
        ),
    ]
    unit = scenario.settings.unit_name if is_volume else "change in %"
    title = f"{axis.title(scenario)}, {unit}"
    return Lines([curve for curve in curves if curve.x], title, cost_axis(scenario.settings))


def _heat(findings: Findings) -> Heat:
    (across, down), scenario = findings.design.axes, findings.scenario
    values = np.full((len(down.values), len(across.values)), np.nan)
    labels = np.full(values.shape, "", object)
    what = "Difference" if findings.baseline and findings.baseline.plan else "Cost"
    for number, row in zip(findings.table.index, findings.table.to_dict("records")):
        column, line = divmod(number - 1, len(down.values))
        values[line, column] = row[what]
        text = _label(findings, pd.Series(row), row[what]).split(":")[0]
        labels[line, column] = text + (" ◆" if row["Plan changes"] else "")
    columns, rows = ([axis.label(scenario, v) for v in axis.values] for axis in (across, down))
    x_axis = f"{across.title(scenario)} (◆ the plan differs from the one to its left)"
    return Heat(columns, rows, values.tolist(), labels.tolist(), x_axis, down.title(scenario), True)
