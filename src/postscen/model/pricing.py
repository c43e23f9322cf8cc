"""What a plan costs, and which rules it breaks. Every reported cost comes from here."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from postscen.model import words
from postscen.model.errors import refusal
from postscen.model.network import NO_HUB, NO_OFFICE, Network, network_of
from postscen.model.result import Breakdown, Plan, Result
from postscen.model.scenario import ACCESS_LEG, ROLES, Role, Scenario
from postscen.model.tariff import SLACK
from postscen.model.transport import Transport, flow_hours, transport


@dataclass(frozen=True, eq=False)
class PricedPlan:
    """A plan on a scenario. Offices without a hub cost nothing and are listed in `breaches`."""

    scenario: Scenario
    network: Network
    plan: Plan
    hub: dict[Role, np.ndarray]  # by office, or NO_HUB
    access: dict[Role, np.ndarray]  # collection and delivery cost by office
    trunk: np.ndarray  # cost by origin and destination
    load: dict[Role, np.ndarray]  # by hub

    @cached_property
    def breakdown(self) -> Breakdown:
        settings = self.scenario.settings
        is_carbon_priced = settings.carbon_price > 0 and self.scenario.has_co2
        return Breakdown(
            **Transport(self.access, self.trunk).by_leg,
            handling=float((self.load["outbound"] + self.load["inbound"]) @ self.network.handling),
            fixed=float(self.fixed.sum()),
            overflow=float(sum(self.overflow_cost(role).sum() for role in ROLES)),
            moves=float(self.moved.sum() * settings.move_cost),
            lateness=float(self.late.sum() * settings.late_cost) if settings.late_cost else 0.0,
            carbon=self.co2_kg / 1000 * settings.carbon_price if is_carbon_priced else 0.0,
        )

    @cached_property
    def co2(self) -> Transport:
        return transport(self.network, self.scenario.flows, self.hub, co2=True)

    @property
    def co2_kg(self) -> float:
        return sum(self.co2.by_leg.values())

    @cached_property
    def hours(self) -> np.ndarray:
        return flow_hours(self.network, self.hub)

    @cached_property
    def late(self) -> np.ndarray:
        """The late volume by origin and destination."""
        promise, flows = self.scenario.settings.promise_hours, self.scenario.flows
        if promise is None:
            return np.broadcast_to(0.0, flows.shape)
        return flows * (self.hours > promise * (1 + SLACK))

    @property
    def on_time_share(self) -> float | None:
        if self.scenario.settings.promise_hours is None:
            return None
        return float(1 - self.late.sum() / (self.scenario.flows.sum() or 1.0))

    @cached_property
    def open(self) -> np.ndarray:
        """By hub. An optional one is open exactly when it is used."""
        used = self.load["outbound"] + self.load["inbound"] > 0
        return self.network.always_open | (self.network.optional & used)

    @property
    def fixed(self) -> np.ndarray:
        """By hub: the fixed cost that is paid."""
        return np.where(self.open, self.network.fixed, 0.0)

    @property
    def figures(self) -> dict[str, Any]:
        """A result's fields for what only some scenarios define."""
        scenario = self.scenario
        open_hubs = tuple(scenario.hubs[hub].id for hub in np.flatnonzero(self.open))
        return {
            "offices_moved": self.offices_moved,
            "open_hubs": open_hubs if scenario.chooses_hubs else None,
            "co2_kg": self.co2_kg if scenario.has_co2 and self.priceable else None,
            "on_time_share": self.on_time_share if self.priceable else None,
        }

    def overflow(self, role: Role) -> np.ndarray:
        """By hub: the load above its capacity that it may take at a price."""
        load, capacity = self.load[role], self.network.capacity[role]
        is_over = np.isinf(self.network.limit(role)) & (load > capacity * (1 + SLACK))
        return np.where(is_over, load - capacity, 0.0)

    def overflow_cost(self, role: Role) -> np.ndarray:
        overflow = self.overflow(role)
        return overflow * np.where(overflow > 0, self.network.overflow_price, 0.0)

    @cached_property
    def moved(self) -> np.ndarray:
        """By office: whether it leaves a hub that `current` names."""
        pairs = ((self.network.today[role], self.hub[role]) for role in ROLES)
        return np.any([(was != NO_HUB) & (now != NO_HUB) & (was != now) for was, now in pairs], 0)

    @property
    def offices_moved(self) -> int | None:
        return int(self.moved.sum()) if self.scenario.current else None

    @property
    def cost(self) -> float:
        return self.breakdown.total

    @property
    def priceable(self) -> bool:
        """Whether `cost` covers all the mail, even if hubs are overloaded."""
        return bool(np.isfinite(self.cost)) and not any(self.unassigned(r) for r in ROLES)

    def unassigned(self, role: Role) -> list[str]:
        return self._offices((self.hub[role] == NO_HUB) & (self.network.volume[role] > 0))

    def overloaded(self, role: Role) -> np.ndarray:
        return self.network.overloaded(role, self.load[role])

    @cached_property
    def breaches(self) -> tuple[str, ...]:
        """Every broken rule in plain words; empty for a feasible plan."""
        found = []
        hubs, volume = self.scenario.hubs, self.scenario.settings.volume
        for role, leg in ACCESS_LEG.items():
            hub, locked = self.hub[role], self.network.locked[role]
            for index in self.overloaded(role):
                load, capacity = self.load[role][index], self.network.capacity[role][index]
                found.append(
                    f"{hubs[index].label} is {volume(load - capacity)} over its {role} capacity."
                    if self.network.available[index]
                    else f"{hubs[index].label} is closed but still has offices."
                )
            moved = (locked != NO_HUB) & (hub != NO_HUB) & (hub != locked)
            for text, names in (
                (f"No {role} hub for", self.unassigned(role)),
                (f"No usable {leg} lane for", self._offices(np.isinf(self.access[role]))),
                (f"The {role} lock is broken for", self._offices(moved)),
            ):
                if names:
                    found.append(f"{text} {words.listing(names)}.")
        if names := self._offices(np.isinf(self.trunk).any(1)):
            found.append(f"No usable trunk lane for some mail from {words.listing(names)}.")
        return tuple(dict.fromkeys([*found, *self._absent_homes(), *self._broken_settings()]))

    def _absent_homes(self) -> Iterator[str]:
        for role, home in self.network.home.items():
            for hub in np.flatnonzero(self.open & (home != NO_OFFICE)):
                if self.hub[role][home[hub]] not in (hub, NO_HUB):
                    name, office = self.scenario.hubs[hub].label, self.scenario.offices[home[hub]]
                    yield f"{name} is open, but its home office {office.label} uses another hub."

    def _broken_settings(self) -> Iterator[str]:
        settings, (outbound, inbound) = self.scenario.settings, (self.hub[r] for r in ROLES)
        split = (outbound != inbound) & (outbound != NO_HUB) & (inbound != NO_HUB)
        if settings.same_hub and split.any():
            yield f"Two hubs instead of one for {words.listing(self._offices(split))}."
        if settings.max_moves is not None and (moves := int(self.moved.sum())) > settings.max_moves:
            moved = words.count(moves, "office")
            yield f"The plan moves {moved}, and the limit is {settings.max_moves:,.0f}."
        if settings.max_hubs is not None and (count := int(self.open.sum())) > settings.max_hubs:
            hubs = words.count(count, "open hub")
            yield f"The plan has {hubs}, and the limit is {settings.max_hubs:,.0f}."

    def _offices(self, chosen: np.ndarray) -> list[str]:
        return [self.scenario.offices[index].label for index in np.flatnonzero(chosen)]


def hub_indexes(scenario: Scenario, plan: Plan, role: Role) -> np.ndarray:
    hubs = plan.hubs(role)
    return np.array([scenario.hub_index.get(hubs.get(o.id, ""), NO_HUB) for o in scenario.offices])


def price(scenario: Scenario, plan: Plan) -> PricedPlan:
    network = network_of(scenario)
    hub, load = _hubs_and_loads(scenario, plan)
    access, trunk = transport(network, scenario.flows, hub)
    return PricedPlan(scenario, network, plan, hub, access, trunk, load)


def cost_if_feasible(scenario: Scenario, plan: Plan) -> float | None:
    """Capacities are checked first, as pricing a large network takes most of a second."""
    network, (_, load) = network_of(scenario), _hubs_and_loads(scenario, plan)
    if any(network.overloaded(role, load[role]).size for role in ROLES):
        return None
    priced = price(scenario, plan)
    return None if priced.breaches else priced.cost


def _hubs_and_loads(
    scenario: Scenario, plan: Plan
) -> tuple[dict[Role, np.ndarray], dict[Role, np.ndarray]]:
    hub, load = {}, {}
    for role, volume in network_of(scenario).volume.items():
        hub[role] = np.where(volume > 0, hub_indexes(scenario, plan, role), NO_HUB)
        served = np.flatnonzero(hub[role] != NO_HUB)
        load[role] = np.bincount(hub[role][served], volume[served], len(scenario.hubs))
    return hub, load


def current_plan(scenario: Scenario) -> Plan:
    """The `current` table as a plan, which may be partial or empty."""
    rows = scenario.current
    return Plan(*({row.office: row.hub(role) for row in rows if row.hub(role)} for role in ROLES))


def evaluate(scenario: Scenario, plan: Plan | None = None) -> Result:
    started = time.perf_counter()
    table = "current" if plan is None else "plan"
    if plan is None and not scenario.current:
        raise refusal(table, "there is no plan to price. Add a current table, or solve instead.")
    priced = price(scenario, plan or current_plan(scenario))
    for role in ROLES:
        if names := priced.unassigned(role):
            raise refusal(table, f"no {role} hub for {words.listing(names)}. Give each one a hub.")
    return Result(
        method="evaluate",
        status="infeasible" if priced.breaches else "feasible",
        stop_reason="evaluated",
        cost=priced.cost if priced.priceable else None,
        seconds=time.perf_counter() - started,
        breakdown=priced.breakdown if priced.priceable else None,
        plan=priced.plan,
        reasons=priced.breaches,
        **priced.figures,
    )
