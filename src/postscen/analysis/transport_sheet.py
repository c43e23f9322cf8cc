"""What a transport manager works from: lanes, feeders, and where each hub sends its mail."""

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.running_lanes import RunningLanes, mode_name
from postscen.analysis.tables import CO2
from postscen.model.costs.linehaul import DIRECT


def trunk_sheet(case: Case) -> pd.DataFrame:
    """The fullest first. Mail that stays within a hub has no row, unless a tariff prices it."""
    lanes = RunningLanes(case, "trunk")
    table = _sheet(lanes).iloc[np.argsort(-lanes.volume, kind="stable")]
    return _without_blank_columns(table[table["Mode"] != ""])


def feeder_sheet(case: Case) -> pd.DataFrame:
    """Each hub's collections, and then its deliveries."""
    tables = []
    for lanes in (RunningLanes(case, "collection"), RunningLanes(case, "delivery")):
        table = _sheet(lanes).sort_values(["To", "From"] if lanes.leg == "collection" else "From")
        table.insert(0, "Leg", lanes.leg)
        tables.append(table)
    return _without_blank_columns(pd.concat(tables))


def _sheet(lanes: RunningLanes) -> pd.DataFrame:
    modes = np.array(lanes.modes, object)
    columns = {"From": lanes.starts, "To": lanes.ends, "Mode": modes}
    usual, busiest = lanes.usual_day, lanes.busiest_day
    if len(lanes.daily) == 1:
        columns |= {"Vehicles": lanes.vehicles_on(usual), "Load": lanes.volume}
    else:
        columns |= {"Usual vehicles": lanes.vehicles_on(usual), "Usual load": lanes.load_on(usual)}
        columns["Busiest day's vehicles"] = lanes.vehicles_on(busiest)
        columns["Busiest day's load"] = lanes.load_on(busiest)
    columns |= {"Load factor": lanes.load_factor, "Hours": lanes.hours, "Cost": lanes.cost}
    columns["Km"] = lanes.km
    if lanes.case.scenario.has_co2:
        columns[CO2] = lanes.co2_kg
    return pd.DataFrame(columns)


def sending_sheet(case: Case) -> pd.DataFrame:
    """For each hub and each other that it has mail for: the lane that the mail is put on.

    Mail that has been transferred once goes on direct, so it has rows of its own.
    """
    priced, names, rows = case.priced, case.hub_names, []
    lanes, via = priced.network.lanes["trunk"], priced.network.routing.via
    arriving: dict[tuple[int, int], list[int]] = {}
    for start, end in np.argwhere(priced.pair_volume).tolist():
        if start == end:
            continue
        stop = end if via[start, end] == DIRECT else int(via[start, end])
        if stop != end:
            arriving.setdefault((stop, end), []).append(start)
        way = names[stop], mode_name(lanes.names[start, stop], case.scenario)
        figures = priced.pair_volume[start, end], priced.network.pair_hours[start, end]
        route = "Direct" if stop == end else "Transfer there"
        rows.append((names[start], names[end], "Its own", *way, route, *figures))
    for (stop, end), starts in arriving.items():
        whose = f"From {', '.join(names[start] for start in starts)}"
        way = names[end], mode_name(lanes.names[stop, end], case.scenario)
        figures = priced.pair_volume[starts, end].sum(), lanes.hours[stop, end]
        rows.append((names[stop], names[end], whose, *way, "Direct", *figures))
    columns = ["Hub", "Mail for", "Which mail", "Send to", "Mode", "Route", "Volume", "Hours"]
    table = pd.DataFrame(rows, columns=columns).sort_values(["Hub", "Mail for"], kind="stable")
    return _without_blank_columns(table)


def mode_table(case: Case) -> pd.DataFrame:
    """The lanes between hubs, summed by their mode."""
    lanes = RunningLanes(case, "trunk")
    columns = {"Mode": lanes.modes, "Lanes": 1}
    table = pd.DataFrame(columns | {"Load": lanes.volume, "Cost": lanes.cost})
    sums = table[lanes.at[0] != lanes.at[1]].groupby("Mode", as_index=False).sum()
    return sums.sort_values("Load", ascending=False, ignore_index=True)


def _without_blank_columns(table: pd.DataFrame) -> pd.DataFrame:
    """Such as the hours, where no tariff has a speed."""
    is_filled = (table.notna() & table.ne("")).any() | table.empty
    return table.loc[:, is_filled].reset_index(drop=True)
