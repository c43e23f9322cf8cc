"""How the lanes and routes of one plan differ from those of another."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from postscen.analysis.case import Case, names_by_id
from postscen.analysis.running_lanes import RunningLanes, has_linehaul, mode_name
from postscen.model.costs.linehaul import DIRECT

Pair = tuple[str, str]  # the ids of two different hubs


class Carried(NamedTuple):
    way: str  # a lane's tariff, or the id of the hub that a pair's mail passes through
    volume: float


def lanes_between_hubs(case: Case) -> dict[Pair, Carried]:
    """The fullest first."""
    lanes, ids = RunningLanes(case, "trunk"), list(case.scenario.hub_index)
    rows = sorted(zip(*lanes.at, lanes.tariffs, lanes.volume.tolist()), key=lambda row: -row[3])
    return {(ids[a], ids[b]): Carried(tariff, volume) for a, b, tariff, volume in rows if a != b}


def routes_between_hubs(case: Case) -> dict[Pair, Carried]:
    """Of the pairs that have mail, the most first. The way is blank for direct."""
    ids, volume = list(case.scenario.hub_index), case.priced.pair_volume
    via = case.priced.network.routing.via
    pairs = sorted(((a, b) for a, b in np.argwhere(volume) if a != b), key=lambda at: -volume[at])
    return {
        (ids[a], ids[b]): Carried("" if via[a, b] == DIRECT else ids[via[a, b]], volume[a, b])
        for a, b in pairs
    }


@dataclass(frozen=True, eq=False)
class LinehaulChanges:
    """A lane runs one way. Nothing is counted unless one of the plans has a linehaul to choose."""

    before: Case
    after: Case

    def __bool__(self) -> bool:
        return bool(self.opened or self.closed or self.switched or self.rerouted)

    @property
    def are_counted(self) -> bool:
        return has_linehaul(self.before.scenario) or has_linehaul(self.after.scenario)

    @cached_property
    def lanes(self) -> list[dict[Pair, Carried]]:
        """Before and after, as are `routes`."""
        cases = self.before, self.after
        return [lanes_between_hubs(case) if self.are_counted else {} for case in cases]

    @cached_property
    def routes(self) -> list[dict[Pair, Carried]]:
        cases = self.before, self.after
        return [routes_between_hubs(case) if self.are_counted else {} for case in cases]

    @property
    def opened(self) -> list[Pair]:
        old, new = self.lanes
        return [lane for lane in new if lane not in old]

    @property
    def closed(self) -> list[Pair]:
        old, new = self.lanes
        return [lane for lane in old if lane not in new]

    @property
    def switched(self) -> list[Pair]:
        """The lanes that run on another mode."""
        old, new = self.lanes
        return [lane for lane in new if lane in old and old[lane].way != new[lane].way]

    @property
    def rerouted(self) -> list[Pair]:
        """The pairs whose mail goes another way. A pair that is new counts unless it is direct."""
        old, new = self.routes
        return [pair for pair in new if new[pair].way != (old[pair].way if pair in old else "")]

    @cached_property
    def hub_names(self) -> dict[str, str]:
        return names_by_id(self.before.scenario.hubs) | names_by_id(self.after.scenario.hubs)

    def table(self) -> pd.DataFrame:
        names, rows = self.hub_names, []

        def way(via: str) -> str:
            return f"Through {names[via]}" if via else "Direct"

        def mode(tariff: str) -> str:
            case = self.after if tariff in self.after.scenario.tariff_index else self.before
            return mode_name(tariff, case.scenario)

        for what, pairs, (old, new), told in (
            ("Open the lane", self.opened, self.lanes, mode),
            ("Close the lane", self.closed, self.lanes, mode),
            ("Change the mode", self.switched, self.lanes, mode),
            ("Change the route", self.rerouted, self.routes, way),
        ):
            for pair in pairs:
                ways = (told(plan[pair].way) if pair in plan else "" for plan in (old, new))
                volume = (new.get(pair) or old[pair]).volume
                rows.append((what, names[pair[0]], names[pair[1]], *ways, volume))
        whens = ("Today", "New") if self.before.is_today else ("In the baseline", "Here")
        return pd.DataFrame(rows, columns=["What to do", "From", "To", *whens, "Volume"])
