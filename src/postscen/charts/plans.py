"""Charts of plans, comparisons and runs."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.comparison import Difference
from postscen.analysis.parts import part_title
from postscen.analysis.tables import hub_table, hub_use
from postscen.charts import palette
from postscen.charts.shapes import Bars, Curve, Heat, Lines, Series
from postscen.model import words
from postscen.model.result import Progress
from postscen.model.scenario import ROLES, Settings
from postscen.solvers.methods import METHODS

MOST_HUBS_SHOWN = 24


def cost_axis(settings: Settings, what: str = "Cost") -> str:
    unit = " per ".join(filter(None, [settings.currency, settings.period]))
    return f"{what}, {'' if settings.currency else 'per '}{unit}" if unit else what


def part_shown(most: int, total: int, noun: str) -> str:
    """For the axis of a chart that has no room for all. Empty if it has."""
    return f"{most} of {total:,} {noun}" if total > most else ""


def signed(value: float) -> str:
    return f"{'+' if value > 0 else ''}{words.number(value)}"


def cost_parts(case: Case) -> Bars:
    parts = {part: cost for part, cost in vars(case.priced.breakdown).items() if cost}
    labels = [f"{words.number(c)} ({words.whole_percent(c / case.cost)})" for c in parts.values()]
    series = Series("Cost", list(parts.values()), [palette.PARTS[part] for part in parts], labels)
    return Bars(list(map(part_title, parts)), [series], cost_axis(case.settings), horizontal=True)


def costs_by_leg(cases: Sequence[Case]) -> Bars:
    series, largest = [], max(case.cost for case in cases)
    for part, colour in palette.PARTS.items():
        if any(costs := [getattr(case.priced.breakdown, part) for case in cases]):
            labels = [words.number(cost) if cost > 0.11 * largest else "" for cost in costs]
            series.append(Series(part_title(part), costs, colour, labels))
    names = [case.name for case in cases]
    return Bars(names, series, cost_axis(cases[0].settings), horizontal=True, stacked=True)


def waterfall(difference: Difference) -> Bars:
    """Each change from zero. The totals are left to the text, as they would dwarf the changes."""
    steps = difference.steps()
    amounts = [amount for _, amount in steps]
    colours = [palette.DEARER if amount > 0 else palette.CHEAPER for amount in amounts]
    amounts.append(difference.amount)
    series = Series("Change", amounts, [*colours, palette.GREY], list(map(signed, amounts)))
    net = "Against today" if difference.baseline.is_today else "Net change"
    names = [*(name for name, _ in steps), f"{net}, with that share" if difference.share else net]
    axis = cost_axis(difference.case.settings, "Change in cost")
    return Bars(names, [series], axis, horizontal=True)


def costs_by_hub(case: Case, most: int = 12) -> Bars:
    table = hub_table(case).sort_values("Cost", ascending=False, kind="stable")
    table = table[table["Cost"] > 0]
    which = part_shown(most, len(table), "hubs")
    table = table.head(most)
    series = [
        Series(part_title(part), table[part_title(part)].tolist(), colour)
        for part, colour in palette.PARTS.items()
        if getattr(case.priced.breakdown, part)
    ]
    axis, hubs = cost_axis(case.settings), list(table["Hub"])
    return Bars(hubs, series, axis, horizontal=True, stacked=True, category_axis=which)


def hub_loads(case: Case, most: int = MOST_HUBS_SHOWN) -> Bars:
    """Use of capacity in each direction, fullest first; volumes where no hub has a limit."""
    table = hub_table(case)[case.priced.open]
    what = "use" if np.isfinite(hub_use(case)).any() else "load"
    columns = [f"{role.capitalize()} {what}" for role in ROLES]
    has_transfers = f"Transfer {what}" in table
    columns += [f"Transfer {what}"] if has_transfers else []
    fullest = table[columns].max(axis=1).dropna()
    table = table.loc[fullest.nlargest(most).index]
    series = []
    for role, column in zip(ROLES, columns):
        over = table[f"{role.capitalize()} use"] > 1 + 1e-9
        colour = palette.DIRECTIONS[role]
        colours = list(np.where(over, palette.DEARER, colour)) if over.any() else colour
        series.append(Series(role.capitalize(), table[column].fillna(0).tolist(), colours))
    if has_transfers:
        series.append(
            Series("Transfers", table[columns[-1]].fillna(0).tolist(), palette.TRANSFER_HUB)
        )
    return _load_bars(list(table["Hub"]), series, what == "use", case.settings, len(fullest))


def hub_loads_compared(cases: Sequence[Case], most: int = MOST_HUBS_SHOWN) -> Bars:
    """Each hub's fuller direction. Of many hubs, those that change most are shown."""
    limited = all(np.isfinite(hub_use(case)).any() for case in cases)
    loads = [hub_use(c) if limited else np.maximum(*c.priced.load.values()) for c in cases]
    loads = [np.where(case.priced.open, load, np.nan) for case, load in zip(cases, loads)]
    table = pd.concat([pd.Series(v, c.hub_names) for v, c in zip(loads, cases)], axis=1)
    table = table.dropna(how="all").fillna(0.0)
    interest = table.max(axis=1) - 0.9 * table.min(axis=1)
    table = table.loc[table.loc[interest.nlargest(most).index, 0].nlargest(most).index]
    colours = palette.case_colours(cases)
    series = [Series(c.name, table[n].tolist(), colours[n]) for n, c in enumerate(cases)]
    return _load_bars(list(table.index), series, limited, cases[0].settings, len(interest))


def _load_bars(
    hubs: list[str], series: list[Series], as_use: bool, settings: Settings, total: int
) -> Bars:
    which = part_shown(len(hubs), total, "hubs")
    if as_use:
        load = "Busiest day's load" if settings.plan_for == "days" else "Load"
        axis = f"{load} as a share of capacity"
        return Bars(hubs, series, axis, limit=1.0, percent=True, category_axis=which)
    return Bars(hubs, series, f"Load, {settings.unit_name}", category_axis=which)


def hub_to_hub(case: Case, most: int = MOST_HUBS_SHOWN) -> Heat:
    return hub_to_hub_compared([case], most)[0]


def hub_to_hub_compared(cases: Sequence[Case], most: int) -> list[Heat]:
    """All have the same hubs in the same order, and one scale if their units agree."""
    volumes = [pd.DataFrame(c.trunk_volume, c.hub_names, c.hub_names) for c in cases]
    through = pd.concat(
        [matrix.sum(axis=0) + matrix.sum(axis=1) for matrix in volumes], axis=1
    ).sum(axis=1)
    names = list(through[through > 0].sort_values(ascending=False, kind="stable").index[:most])
    shown = [
        matrix.reindex(index=names, columns=names, fill_value=0.0).to_numpy() for matrix in volumes
    ]
    which = part_shown(most, int((through > 0).sum()), "hubs")
    # Square roots keep the largest lane from washing out the others.
    shades = [np.sqrt(matrix) for matrix in shown]
    is_one_scale = len(cases) > 1 and not any(Difference(cases[0], c).mismatch for c in cases)
    darkest = float(np.max(shades, initial=0.0)) if is_one_scale else 0.0
    return [
        Heat(
            names,
            names,
            shade.tolist(),
            [[case.settings.volume(value) for value in row] for row in volume],
            f"To hub ({which})" if which else "To hub",
            "From hub",
            labelled=False,
            what="Volume",
            darkest=darkest,
        )
        for case, volume, shade in zip(cases, shown, shades)
    ]


def convergence(
    runs: Mapping[str, Sequence[Progress]], settings: Settings, close_up: bool
) -> Lines:
    """Cost and bound against time, by method."""
    curves = []
    for method, points in runs.items():
        colour, title = palette.SERIES[list(METHODS).index(method)], METHODS[method].title
        for field, name, style in (
            ("cost", "plan", "steps"),
            ("lower_bound", "bound", "dashed steps"),
        ):
            if known := [point for point in points if getattr(point, field)]:
                label = f"{title}: {name}" if len(runs) > 1 else f"Best {name}"
                x, y = [p.seconds for p in known], [getattr(p, field) for p in known]
                curves.append(Curve(label, x, y, colour, style))
    y_range = None
    if close_up and (costs := [c.y[-1] for c in curves if c.style == "steps"]):
        bound = max((c.y[-1] for c in curves if c.style != "steps"), default=min(costs))
        bound = bound if bound > 0.85 * min(costs) else min(costs)
        reach = max(max(costs) - bound, 0.004 * bound)
        y_range = max(0, bound - reach), max(costs) + reach
    return Lines(curves, "Seconds", cost_axis(settings), y_range, log_x=len(runs) > 1)
