"""The plans of a comparison in one table."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.comparison import CHANGE, CHANGE_AND_HUBS, REPLANNING, Difference
from postscen.analysis.days import day_record
from postscen.analysis.linehaul_changes import lanes_between_hubs
from postscen.analysis.parts import ONE_OFF_COST, RUNNING_COST
from postscen.analysis.running_lanes import has_linehaul
from postscen.analysis.service import legs_without_co2
from postscen.analysis.tables import CO2, key_figures
from postscen.analysis.today import Today
from postscen.model import words

LINEHAUL_COLUMNS = [
    "Trunk lanes",
    "Lanes opened",
    "Lanes closed",
    "Modes changed",
    "Routes changed",
]


def summary_table(
    cases: Sequence[Case], baseline: Case | None = None, today: Today | None = None
) -> pd.DataFrame:
    """A row per case. The baseline is the first, unless another of them is named."""
    differences = [Difference(baseline or cases[0], case, today) for case in cases]
    table = pd.DataFrame(map(_row, differences))
    if not any(difference.is_split and difference.change for difference in differences):
        table = table.drop(columns=[REPLANNING, CHANGE])
    elif any(each.is_split and each.change_title == CHANGE_AND_HUBS for each in differences):
        table = table.rename(columns={CHANGE: CHANGE_AND_HUBS})
    if any(case.investment for case in cases):
        table.insert(1, ONE_OFF_COST, [case.investment for case in cases])
        table.insert(2, RUNNING_COST, [case.running_cost for case in cases])
    promises = [case.settings.promise_hours for case in cases]
    if any(hours is not None for hours in promises):
        table["On time"] = np.array([case.priced.on_time_share for case in cases], float)
    if len(set(promises) - {None}) > 1:
        table["Within hours"] = np.array(promises, float)
    if any(case.scenario.has_co2 for case in cases):
        table[CO2] = np.array([case.priced.figures["co2_kg"] for case in cases], float)
        gaps = [legs_without_co2(case) if case.scenario.has_co2 else [] for case in cases]
        if any(gaps):
            table["CO2e is partial, without"] = [words.listing(legs) for legs in gaps]
    if any(records := [day_record(case) for case in cases]):
        table["Days it fits"] = [
            f"{r.fits.sum():,} of {len(r.days):,}" if r else "" for r in records
        ]
        if not all(case.scenario.planned_days for case in cases):
            table["Cost over the days"] = np.array([r and r.cost for r in records], float)
    if any(case.scenario.chooses_hubs for case in cases):
        table["Hubs open"] = [len(case.open_hubs) for case in cases]
    if any(has_linehaul(case.scenario) for case in cases):
        table = table.join(pd.DataFrame(_linehaul_row(each.work) for each in differences))
    if any(difference.mismatch for difference in differences):
        units = [f"{case.settings.currency or '?'}, {case.settings.unit_name}" for case in cases]
        table["Scenario"] += [f" ({unit})" for unit in units]
    return table


def _linehaul_row(work: Difference) -> dict[str, float]:
    changes = work.linehaul
    kinds = changes.opened, changes.closed, changes.switched, changes.rerouted
    counts = [np.nan if work.case is work.baseline else len(pairs) for pairs in kinds]
    return dict(zip(LINEHAUL_COLUMNS, [len(lanes_between_hubs(work.case)), *counts]))


def _row(difference: Difference) -> dict[str, object]:
    case, figures = difference.case, key_figures(difference.case)
    gaps = dict.fromkeys(
        ("Difference", "Change", "At least", "At most", REPLANNING, CHANGE), np.nan
    )
    if case is not difference.baseline and not difference.mismatch:
        gaps |= {"Difference": difference.amount, "Change": difference.fraction}
        gaps |= {"At least": difference.claim.low, "At most": difference.claim.high}
        if difference.baseline.is_today and difference.replanning and difference.change:
            gaps |= {REPLANNING: difference.replanning.amount, CHANGE: difference.change.amount}
    work = difference.work
    moves = "Offices moved" if work.baseline.is_today else "Offices that differ"
    return {
        "Scenario": case.name,
        "Cost": case.cost,
        **gaps,
        "Cost per unit": figures.cost_per_unit,
        "Volume-km": figures.volume_km,
        "Average km": figures.average_km,
        "Fullest hub": figures.fullest_hub,
        "Fullest hub use": figures.fullest_use if figures.fullest_hub else np.nan,
        moves: np.nan if case is work.baseline else len(work.moved),
    }
