"""The lanes, vehicles and routes of a plan, split by hub."""

from collections import defaultdict
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.running_lanes import RunningLanes, mode_name
from postscen.model.scenario import ACCESS_LEG, LEGS, Leg

TRIPS, MOST_TRIPS = "Trips", "Most trips on one day"
_WORK: dict[Leg, str] = {"collection": "Collection", "trunk": "Linehaul", "delivery": "Delivery"}


class Runs:
    """Hubs are positions among the case's. A hub runs its feeders, and the lanes that leave it."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.lanes = {leg: RunningLanes(case, leg) for leg in LEGS}
        self.has_days = len(self.lanes["trunk"].daily) > 1
        self._tables = {leg: self._table(lanes) for leg, lanes in self.lanes.items()}

    def feeders(self, hub: int) -> pd.DataFrame:
        tables = []
        for leg in ACCESS_LEG.values():
            depot, own = ("From", "To") if leg == "collection" else ("To", "From")
            table = self._tables[leg][self._hubs(leg) == hub]
            table = table.drop(columns=own).rename(columns={depot: "Depot", "Mode": "Run"})
            tables.append(table.assign(Run=leg.capitalize()))
        return pd.concat(tables).sort_values(["Depot", "Run"])

    def departures(self, hub: int) -> pd.DataFrame:
        """Mail that stays within the hub has no row, unless a tariff prices it."""
        lanes = self.lanes["trunk"]
        table = self._tables["trunk"][(lanes.at[0] == hub) & self._is_priced]
        return table.drop(columns="From").sort_values("To")

    def arrivals(self, hub: int) -> pd.DataFrame:
        starts, ends = self.lanes["trunk"].at
        table = self._tables["trunk"][(ends == hub) & (starts != hub)]
        return table.drop(columns=["To", "Cost"]).sort_values("From")

    def vehicles(self, hub: int) -> pd.DataFrame:
        daily = defaultdict[tuple[str, str], np.ndarray](lambda: np.zeros(1))
        for leg, lanes in self.lanes.items():
            for lane in np.flatnonzero(self._hubs(leg) == hub):
                if own := lanes.vehicles[lane]:
                    for name, counts in zip(own.names, own.counts.T):
                        daily[_WORK[leg], name] = daily[_WORK[leg], name] + counts
        rows = [(*key, trips.mean(), trips.max()) for key, trips in daily.items() if trips.any()]
        table = pd.DataFrame(rows, columns=["Run", "Vehicle", TRIPS, MOST_TRIPS])
        return table if self.has_days else table.drop(columns=MOST_TRIPS)

    def sending(self, hub: int) -> pd.DataFrame:
        """For the mail of the hub's own depots."""
        volume, names, rows = self.case.priced.pair_volume, self.case.hub_names, []
        for end in np.flatnonzero(volume[hub]).tolist():
            stop = self.case.way(hub, end)[1]
            if end != hub:
                then = "Direct" if stop == end else f"{names[stop]} passes it on"
                rows.append(
                    (names[end], names[stop], volume[hub, end], self._mode(hub, stop), then)
                )
        columns = ["Mail for hub", "Put on the run to", "Volume", "Mode", "Route"]
        return pd.DataFrame(rows, columns=columns).sort_values("Mail for hub")

    def passing(self, hub: int) -> pd.DataFrame:
        priced, names = self.case.priced, self.case.hub_names
        via = priced.network.routing.via
        rows = [
            (names[start], names[end], priced.pair_volume[start, end], self._mode(hub, end))
            for start, end in np.argwhere((via == hub) & (priced.pair_volume > 0))
        ]
        columns = ["Arrives from", "Put on the run to", "Volume", "Mode"]
        return pd.DataFrame(rows, columns=columns).sort_values(columns[:2])

    @cached_property
    def _is_priced(self) -> np.ndarray:
        return np.asarray(self.lanes["trunk"].tariffs != "")

    @cached_property
    def _has_modes(self) -> bool:
        return len(set(self.lanes["trunk"].modes) - {""}) > 1 or bool(self.case.scenario.modes)

    def _mode(self, start: int, end: int) -> str:
        tariff = self.case.priced.network.lanes["trunk"].names[start, end]
        return mode_name(tariff, self.case.scenario) if self._has_modes else ""

    def _hubs(self, leg: Leg) -> np.ndarray:
        return self.lanes[leg].at[leg == "collection"]

    def _table(self, lanes: RunningLanes) -> pd.DataFrame:
        modes = lanes.modes if self._has_modes else ""
        table = pd.DataFrame({"From": lanes.starts, "To": lanes.ends, "Mode": modes})
        table["Km"], table["Load"], table[TRIPS] = lanes.km.round(), lanes.volume, lanes.trips
        table["Usual vehicles" if self.has_days else "Vehicles"] = lanes.vehicles_on(
            lanes.usual_day
        )
        if self.has_days:
            table["Busiest day's load"] = lanes.load_on(lanes.busiest_day)
            table["Busiest day's vehicles"] = lanes.vehicles_on(lanes.busiest_day)
        return table.assign(Cost=lanes.cost)
