"""One plan's vehicles, delivery times and CO2."""

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.running_lanes import RunningLanes
from postscen.analysis.tables import CO2
from postscen.model.changes import ScaleVolume
from postscen.model.costs.pricing import PricedPlan, price
from postscen.model.scenario import ACCESS_LEG, LEGS, ROLES
from postscen.model.tariff import SLACK

MORE_VOLUME = 0.05  # for the test of a plan that fills its vehicles to the brim


def pooled_lane_table(case: Case) -> pd.DataFrame:
    """The pooled trunk lanes in use, with the emptiest vehicles first."""
    lanes = RunningLanes(case, "trunk")
    columns = {"From": lanes.starts, "To": lanes.ends, "Km": lanes.km, "Volume": lanes.volume}
    if any(lanes.vehicles):
        columns |= {"Vehicles": lanes.trips, "Load factor": lanes.load_factor}
    if case.scenario.has_co2:
        columns[CO2] = lanes.co2_kg
    columns |= {"Cost": lanes.cost, "Cost per unit": lanes.cost / lanes.volume}
    table = pd.DataFrame(columns)[lanes.pooled]
    order = ["Load factor", "Volume"] if "Load factor" in table else ["Volume"]
    return table.sort_values(order, kind="stable", ignore_index=True)


def fleet(case: Case) -> tuple[int, float] | None:
    """The vehicles on pooled lanes, and the share of their room that is used."""
    table = pooled_lane_table(case)
    if "Vehicles" not in table:
        return None
    table = table.dropna(subset="Vehicles")
    room = (table["Volume"] / table["Load factor"]).sum()
    return round(table["Vehicles"].sum()), float(table["Volume"].sum() / room)


def with_more_volume(case: Case) -> PricedPlan:
    busier = ScaleVolume(factor=1 + MORE_VOLUME).apply(case.scenario)
    return price(busier, case.priced.plan)


def hours_by_share(case: Case, share: float) -> float:
    """The time within which this share of the volume arrives."""
    carried = case.scenario.planned_flows > 0
    hours, volume = case.priced.hours[carried], case.scenario.planned_flows[carried]
    order = np.argsort(hours)
    reached = np.searchsorted(volume[order].cumsum(), share * volume.sum() * (1 - 1e-12))
    return float(hours[order[min(reached, len(order) - 1)]])


def share_within(case: Case, hours: float) -> float | None:
    """Of the volume. None unless the time of all the plan's mail is known."""
    carried = case.scenario.planned_flows > 0
    taken, volume = case.priced.hours[carried], case.scenario.planned_flows[carried]
    if np.isnan(taken).any() or not volume.size:
        return None
    return float(volume[taken <= hours * (1 + SLACK)].sum() / volume.sum())


def legs_without_co2(case: Case) -> list[str]:
    """Those on which the plan moves mail by a tariff that has no CO2 factor."""
    lanes = case.priced.network.lanes
    used = {ACCESS_LEG[role]: case.access_lanes(role) for role in ROLES}
    first, second = np.nonzero(case.trunk_volume)
    used["trunk"] = first, second
    silent = [index for index, tariff in enumerate(lanes["trunk"].tariffs) if not tariff.emits]
    return [
        leg
        for leg in LEGS
        if (np.isin(lanes[leg].tariff[used[leg]], silent) & (lanes[leg].km[used[leg]] > 0)).any()
    ]


def late_table(case: Case) -> pd.DataFrame:
    """The offices that send or receive late mail, the most first."""
    late = case.priced.late
    table = pd.DataFrame(
        {"Office": case.office_names, "Sent late": late.sum(1), "Received late": late.sum(0)}
    )
    both = table["Sent late"] + table["Received late"]
    return table.loc[both[both > 0].sort_values(ascending=False, kind="stable").index]
