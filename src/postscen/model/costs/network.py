"""The one boundary from a scenario's labels to arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from postscen.model.costs.carried import Carried
from postscen.model.costs.days import Days, days_of
from postscen.model.costs.lanes import Lanes, usual_lanes
from postscen.model.costs.linehaul import DIRECT, Linehaul, Misroutes, Routing
from postscen.model.costs.loads import ALL_MAIL, Loads, loads_of
from postscen.model.routes import Route
from postscen.model.scenario import (
    ACCESS_LEG,
    ROLES,
    Assignment,
    Leg,
    Lock,
    Role,
    Scenario,
)

NO_HUB = NO_OFFICE = -1
_PRICES_AT_ONCE = 200_000


@dataclass(frozen=True)
class Network:
    """As `network_of` gives it, all mail goes direct on the usual tariffs. A plan's is `routed`."""

    lanes: dict[Leg, Lanes]
    flows: np.ndarray  # the mean, where the plan is for the days
    days: Days | None
    loads: dict[Role, Loads]
    locked: dict[Role, np.ndarray]  # by office: a hub or NO_HUB
    dwell: np.ndarray  # hours by hub
    fixed: np.ndarray  # by hub, while it is open
    available: np.ndarray  # by hub: open or optional
    optional: np.ndarray
    open_today: np.ndarray
    one_off: np.ndarray  # by hub: of closing it if it is open today, and else of opening it
    home: dict[Role, np.ndarray]  # by hub: the office that must use it in this role, or NO_OFFICE
    today: dict[Role, np.ndarray]  # by office: its hub in `current`; NO_HUB for none, or no mail
    linehaul: Linehaul
    routing: Routing
    misroutes: Misroutes

    def routed(self, routes: Iterable[Route]) -> "Network":
        """With the transfers of these routes, and each trunk lane on its mode."""
        routing, misroutes = self.linehaul.read(routes)
        lanes = self.lanes.copy()
        lanes["trunk"] = self.linehaul.lanes(routing.offer)
        routed = replace(self, lanes=lanes, routing=routing, misroutes=misroutes)
        vars(routed)["carried"] = self.carried  # so that each plan need not find them again
        return routed

    @cached_property
    def carried(self) -> Carried:
        return Carried.of(self.flows)

    @cached_property
    def has_transfers(self) -> bool:
        return bool((self.routing.via != DIRECT).any())

    def legs(self, starts: np.ndarray, ends: np.ndarray) -> list[tuple[Any, Any, Any]]:
        """For mail between these hubs: the start and end of its first trunk lane, and whether it
        has one. The same for its second lane follows, if any mail has a transfer."""
        if not self.has_transfers:
            return [(starts, ends, True)]
        via = self.routing.via[starts, ends]
        stops = np.where(via == DIRECT, ends, via)
        return [(starts, stops, True), (stops, ends, via != DIRECT)]

    @cached_property
    def pair_hours(self) -> np.ndarray:
        """[outbound hub, inbound hub]: the time between them, with any transfer."""
        lanes, via = self.lanes["trunk"].hours, self.routing.via
        hours, (start, end) = lanes.copy(), np.nonzero(via != DIRECT)
        stop = via[start, end]
        hours[start, end] = lanes[start, stop] + (self.dwell[stop] + lanes[stop, end])
        return hours

    @cached_property
    def volume(self) -> dict[Role, np.ndarray]:
        """By office: all that it sends and receives in a period."""
        return {role: loads.mean[ALL_MAIL] for role, loads in self.loads.items()}

    @cached_property
    def capacity(self) -> dict[Role, np.ndarray]:
        """By hub, for all mail together; 0 when closed."""
        return {role: loads.capacity[ALL_MAIL] for role, loads in self.loads.items()}

    @property
    def overflow_price(self) -> np.ndarray:
        return self.loads["outbound"].overflow_price

    @property
    def always_open(self) -> np.ndarray:
        return self.available & ~self.optional

    @property
    def largest_flows(self) -> np.ndarray:
        return self.days.peak if self.days else self.flows

    @property
    def most_mail(self) -> float:
        """In any one period."""
        return float(self.days.totals.max() if self.days else self.flows.sum())

    def limit(self, role: Role) -> np.ndarray:
        """By hub: the load of all mail that no plan may pass."""
        return np.asarray(self.loads[role].limit[ALL_MAIL])

    def access_cost(
        self, role: Role, office: ArrayLike, hub: ArrayLike, co2: bool = False
    ) -> np.ndarray:
        """Collection for the outbound role, delivery for the inbound; in money or in kg of CO2e."""
        lanes, daily = self.lanes[ACCESS_LEG[role]], self.loads[role].volume[:, ALL_MAIL]
        offices, hubs = np.broadcast_arrays(office, hub)
        ends = (offices, hubs) if role == "outbound" else (hubs, offices)
        lanes, step = lanes.in_co2 if co2 else lanes, _PRICES_AT_ONCE // max(offices.size, 1) + 1
        parts = (daily[first : first + step, offices] for first in range(0, len(daily), step))
        return np.asarray(sum(lanes.cost(*ends, part).sum(0) for part in parts) / len(daily))

    def access_hours(self, role: Role) -> np.ndarray:
        """[office, hub]: the lane, and the time at the hub."""
        hours = self.lanes[ACCESS_LEG[role]].hours
        return (hours if role == "outbound" else hours.T) + self.dwell

    def usable(self, leg: Leg) -> np.ndarray:
        """The lanes that are allowed, between offices with mail and hubs with the role."""
        if leg == "trunk":
            return np.asarray(self.trunk_ends & self.lanes[leg].allowed)
        role: Role = "outbound" if leg == "collection" else "inbound"
        ends = np.outer(self.volume[role] > 0, self.capacity[role] > 0)
        return np.asarray((ends if leg == "collection" else ends.T) & self.lanes[leg].allowed)

    @cached_property
    def trunk_ends(self) -> np.ndarray:
        """[start, end]: whether the hubs' roles could put mail on this lane."""
        (outbound, inbound), stops = (self.capacity[r] > 0 for r in ROLES), self.linehaul.transfers
        passing = np.outer(outbound, stops) | np.outer(stops, inbound)
        np.fill_diagonal(passing, False)
        return np.asarray(np.outer(outbound, inbound) | passing)

    @cached_property
    def pools(self) -> bool:
        """Whether any trunk lane that can be used is priced on its pooled volume, in any mode."""
        return any((o.pooled & o.allowed & self.trunk_ends).any() for o in self.linehaul.offers)

    @cached_property
    def has_trunk_fleet(self) -> bool:
        return any((o.by_fleet & o.allowed & self.trunk_ends).any() for o in self.linehaul.offers)


@lru_cache(maxsize=8)
def network_of(scenario: Scenario) -> Network:
    hubs = scenario.hubs
    available = np.array([hub.status != "closed" for hub in hubs])
    loads = loads_of(scenario)
    capacity = {role: loads[role].capacity[ALL_MAIL] for role in ROLES}
    volume = {role: loads[role].mean[ALL_MAIL] for role in ROLES}
    home = np.array([scenario.office_index.get(hub.home_office, NO_OFFICE) for hub in hubs])
    today = _hubs_named(scenario, scenario.current)
    lanes, open_today = usual_lanes(scenario), np.array([*map(scenario.is_open_today, hubs)])
    return Network(
        lanes=lanes,
        flows=scenario.planned_flows,
        days=days_of(scenario.planned_days) if scenario.planned_days else None,
        loads=loads,
        locked=_hubs_named(scenario, scenario.binding_locks),
        dwell=np.array([hub.dwell_hours for hub in hubs], float),
        fixed=np.array([hub.fixed_cost for hub in hubs], float),
        available=available,
        optional=np.array([hub.status == "optional" for hub in hubs]),
        open_today=open_today,
        one_off=np.where(
            open_today, [h.closing_cost for h in hubs], [h.opening_cost for h in hubs]
        ),
        home={
            r: np.where((capacity[r] > 0) & (volume[r][home] > 0), home, NO_OFFICE) for r in ROLES
        },
        today={role: np.where(volume[role] > 0, today[role], NO_HUB) for role in ROLES},
        linehaul=Linehaul.of(scenario, lanes["trunk"]),
        routing=Routing.direct(len(hubs)),
        misroutes=Misroutes({}, {}),
    )


def _hubs_named(scenario: Scenario, rows: Sequence[Assignment | Lock]) -> dict[Role, np.ndarray]:
    named = {role: np.full(len(scenario.offices), NO_HUB) for role in ROLES}
    for row in rows:
        for role in ROLES:
            if hub_id := row.hub(role):
                named[role][scenario.office_index[row.office]] = scenario.hub_index[hub_id]
    return named
