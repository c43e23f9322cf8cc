"""What a plan costs, and which rules it breaks. Every reported cost comes from here."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from postscen.model import words
from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.costs.placement import Placement
from postscen.model.costs.transport import Transport, flow_hours, transport, volume_later_than
from postscen.model.errors import refusal
from postscen.model.result import Breakdown, Plan, Result
from postscen.model.rules import rules_in_use
from postscen.model.rules.rule import Rule
from postscen.model.scenario import ACCESS_LEG, ROLES, Role, Scenario
from postscen.model.tariff import SLACK


@dataclass(frozen=True, eq=False)
class PricedPlan(Placement):
    """A plan on a scenario. Offices without a hub cost nothing and are listed in `breaches`."""

    plan: Plan
    money: Transport

    @property
    def access(self) -> dict[Role, np.ndarray]:
        """The cost of collection and delivery, by office."""
        return self.money.access

    @property
    def trunk(self) -> np.ndarray:
        """Its cost by origin and destination."""
        return self.money.trunk

    @cached_property
    def lane_cost(self) -> np.ndarray:
        """[start, end]: the same cost, on the trunk lanes that really run."""
        return self.money.by_lane(self.network, self.hub)

    @cached_property
    def lane_co2(self) -> np.ndarray:
        return self.co2.by_lane(self.network, self.hub)

    @cached_property
    def rules(self) -> list[Rule]:
        return rules_in_use(self.scenario)

    @cached_property
    def breakdown(self) -> Breakdown:
        return Breakdown(
            **self.money.by_leg,
            handling=self.handling,
            fixed=float(self.fixed.sum()),
            **{rule.part: rule.cost(self) for rule in self.rules if rule.part},
        )

    @cached_property
    def co2(self) -> Transport:
        return transport(self.network, self.hub, co2=True)

    @property
    def co2_kg(self) -> float:
        return sum(self.co2.by_leg.values())

    @cached_property
    def hours(self) -> np.ndarray:
        return flow_hours(self.network, self.hub)

    @cached_property
    def late(self) -> np.ndarray:
        """The late volume by origin and destination."""
        promise, flows = self.scenario.settings.promise_hours, self.network.flows
        if promise is None:
            return np.broadcast_to(0.0, flows.shape)
        return flows * (self.hours > promise * (1 + SLACK))

    @cached_property
    def late_volume(self) -> float:
        promise = self.scenario.settings.promise_hours
        if promise is None:
            return 0.0
        return volume_later_than(self.network, self.hub, promise * (1 + SLACK))

    @property
    def on_time_share(self) -> float | None:
        if self.scenario.settings.promise_hours is None:
            return None
        return float(1 - self.late_volume / (self.network.flows.sum() or 1.0))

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

    @property
    def offices_moved(self) -> int | None:
        return int(self.moved.sum()) if self.scenario.current else None

    @property
    def cost(self) -> float:
        return self.breakdown.total

    @property
    def running_cost(self) -> float:
        """Without the share of one-off costs."""
        return replace(self.breakdown, one_off=0.0).total

    @property
    def priceable(self) -> bool:
        """Whether `cost` covers all the mail, even if hubs are overloaded."""
        return bool(np.isfinite(self.cost)) and not any(self.unassigned(r) for r in ROLES)

    def unassigned(self, role: Role) -> list[str]:
        return self.office_labels((self.hub[role] == NO_HUB) & (self.network.volume[role] > 0))

    @cached_property
    def breaches(self) -> tuple[str, ...]:
        """Every broken rule in plain words; empty for a feasible plan."""
        broken = [breach for rule in self.rules for breach in rule.breaches(self)]
        return tuple(dict.fromkeys([*broken, *self._stranded_mail()]))

    def _stranded_mail(self) -> Iterator[str]:
        for role, leg in ACCESS_LEG.items():
            if names := self.unassigned(role):
                yield f"No {role} hub for {words.listing(names)}."
            if names := self.office_labels(np.isinf(self.access[role])):
                yield f"No usable {leg} lane for {words.listing(names)}."
        if names := self.office_labels(self.money.stranded):
            yield f"No usable trunk lane for some mail from {words.listing(names)}."


def hub_indexes(scenario: Scenario, plan: Plan, role: Role) -> np.ndarray:
    hubs = plan.hubs(role)
    return np.array([scenario.hub_index.get(hubs.get(o.id, ""), NO_HUB) for o in scenario.offices])


def price(scenario: Scenario, plan: Plan) -> PricedPlan:
    placed = _placed(scenario, plan)
    money = transport(placed.network, placed.hub)
    return PricedPlan(scenario, placed.network, placed.hub, plan, money)


def cost_if_feasible(scenario: Scenario, plan: Plan) -> float | None:
    """The rules are checked first, as pricing a large network takes most of a second."""
    placed = _placed(scenario, plan)
    if any(any(rule.breaches(placed)) for rule in rules_in_use(scenario)):
        return None
    priced = price(scenario, plan)
    return None if priced.breaches else priced.cost


def _placed(scenario: Scenario, plan: Plan) -> Placement:
    network = network_of(scenario)
    if plan.routes:
        network = network.routed(plan.routes)
    hubs = {
        role: np.where(volume > 0, hub_indexes(scenario, plan, role), NO_HUB)
        for role, volume in network.volume.items()
    }
    return Placement(scenario, network, hubs)


def current_plan(scenario: Scenario) -> Plan:
    """The tables `current` and `current_routes` as a plan, which may be partial or empty."""
    rows = scenario.current
    outbound, inbound = ({row.office: row.hub(r) for row in rows if row.hub(r)} for r in ROLES)
    return Plan(outbound, inbound, scenario.current_routes)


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
