"""Changes to hubs: their capacities, costs and status, and new ones."""

from dataclasses import replace
from statistics import median_high
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import field_serializer

from postscen.model import words
from postscen.model.changes.base import (
    LATER,
    Amount,
    BaseChange,
    MisfitError,
    RateScaling,
    check_product,
    hub_of,
    percent_step,
    without_unused,
)
from postscen.model.changes.product_rows import row_of, with_rows_edited, with_usual_rows
from postscen.model.result import ExtraCapacity
from postscen.model.scenario import ROLES, Hub, HubStatus, Role, Scenario
from postscen.model.suggestions.spreading import assumed_spreading, with_usual_spreading


def capacity_of(scenario: Scenario, hub: str, role: Role, product: str = "") -> float:
    whole = hub_of(scenario, hub)
    return (row_of(scenario, hub, product) if product else whole).capacity(role)


class HubChange(BaseChange):
    hubs: tuple[str, ...] = ()  # none means all

    def edit(self, hub: Any) -> dict[str, Any]:
        """Of a hub, or of its row for one product."""
        raise NotImplementedError

    def apply(self, scenario: Scenario) -> Scenario:
        chosen = {hub.id for hub in self.chosen(scenario)}
        hubs = (replace(h, **self.edit(h)) if h.id in chosen else h for h in scenario.hubs)
        return replace(scenario, hubs=tuple(hubs))

    def apply_to_products(self, scenario: Scenario, product: str) -> Scenario:
        check_product(scenario, product)
        hubs = [hub.id for hub in self.chosen(scenario)]
        return with_rows_edited(scenario, hubs, product, self.edit)

    def chosen(self, scenario: Scenario) -> list[Hub]:
        return [hub_of(scenario, hub) for hub in self.hubs] or list(scenario.hubs)

    def who(self, scenario: Scenario) -> str:
        return words.listing([h.label for h in self.chosen(scenario)]) if self.hubs else "All hubs"


class _CapacityChange(HubChange):
    role: Role | Literal["both"] = "both"
    product: Annotated[str, LATER] = ""

    @property
    def roles(self) -> tuple[Role, ...]:
        return ROLES if self.role == "both" else (self.role,)

    def subject(self, scenario: Scenario) -> str:
        which = filter(None, ["" if self.role == "both" else self.role, self.product, "capacity"])
        return f"{self.who(scenario)}: {' '.join(which)}"


class SetCapacity(_CapacityChange):
    kind: Literal["set_capacity"] = "set_capacity"
    capacity: Amount | None

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {f"{role}_capacity": self.capacity for role in self.roles}

    def apply(self, scenario: Scenario) -> Scenario:
        if self.product:
            return self.apply_to_products(scenario, self.product)
        return super().apply(scenario)

    def describe(self, scenario: Scenario) -> str:
        hubs = [hub.id for hub in self.chosen(scenario)]
        before = {capacity_of(scenario, h, role, self.product) for h in hubs for role in self.roles}
        was = f" {words.number(before.pop())}" if len(before) == 1 else ""
        now = scenario.settings.volume(np.inf if self.capacity is None else self.capacity)
        return f"{self.subject(scenario)}{was} → {now}"


class ScaleCapacity(_CapacityChange):
    """Without a product it scales the hub as a whole: its own capacities and its products'.
    In both directions, that includes its transfers."""

    kind: Literal["scale_capacity"] = "scale_capacity"
    factor: Amount

    def apply(self, scenario: Scenario) -> Scenario:
        scenario = self.apply_to_products(scenario, self.product)
        return scenario if self.product else super().apply(scenario)

    def edit(self, hub: Hub) -> dict[str, Any]:
        limited = (role for role in self.roles if np.isfinite(hub.capacity(role)))
        scaled = {f"{role}_capacity": hub.capacity(role) * self.factor for role in limited}
        if self.role == "both" and isinstance(hub, Hub) and hub.transfer_capacity is not None:
            scaled["transfer_capacity"] = hub.transfer_capacity * self.factor
        return scaled

    def describe(self, scenario: Scenario) -> str:
        return f"{self.subject(scenario)} {percent_step(self.factor)}"


class AddCapacity(BaseChange):
    kind: Literal["add_capacity"] = "add_capacity"
    extras: tuple[ExtraCapacity, ...]

    @field_serializer("extras", mode="wrap")
    def _without_blank_products(self, extras: Any, serialize: Any) -> list[dict[str, Any]]:
        return [{k: v for k, v in e.items() if k != "product" or v} for e in serialize(extras)]

    def apply(self, scenario: Scenario) -> Scenario:
        for extra in self.extras:
            if np.isfinite(capacity := capacity_of(scenario, extra.hub, extra.role, extra.product)):
                more = capacity + extra.amount
                change = SetCapacity(
                    hubs=(extra.hub,), role=extra.role, product=extra.product, capacity=more
                )
                scenario = change.apply(scenario)
        return scenario

    def describe(self, scenario: Scenario) -> str:
        volume = scenario.settings.volume
        parts = [
            f"{hub_of(scenario, e.hub).label} +{volume(e.amount)} {e.role} {e.product}".rstrip()
            for e in self.extras
        ]
        return f"Extra capacity: {words.listing(parts)}"


class SetHubStatus(HubChange):
    kind: Literal["set_hub_status"] = "set_hub_status"
    status: HubStatus
    spares_closed: bool = False

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {} if self.spares_closed and hub.status == "closed" else {"status": self.status}

    def describe(self, scenario: Scenario) -> str:
        were_optional = any(hub.status == "optional" for hub in self.chosen(scenario))
        opened = "kept open" if were_optional else "reopened"
        verbs = {"closed": "closed", "optional": "left to the solver", "open": opened}
        spared = self.spares_closed and any(h.status == "closed" for h in self.chosen(scenario))
        return (
            f"{self.who(scenario)}{' but the closed ones' if spared else ''} {verbs[self.status]}"
        )


class SetHubCost(HubChange):
    kind: Literal["set_hub_cost"] = "set_hub_cost"
    cost: Literal["handling", "fixed"]
    amount: Amount

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {f"{self.cost}_cost": self.amount}

    def describe(self, scenario: Scenario) -> str:
        before = {getattr(hub, f"{self.cost}_cost") for hub in self.chosen(scenario)}
        was = f" {words.number(before.pop())}" if len(before) == 1 else ""
        per = f" per {scenario.settings.unit or 'unit'}" if self.cost == "handling" else ""
        now = scenario.settings.money(self.amount)
        return f"{self.who(scenario)}: {self.cost} cost{was} → {now}{per}"


class ScaleHubCost(HubChange, RateScaling):
    kind: Literal["scale_hub_cost"] = "scale_hub_cost"
    cost: Literal["handling", "fixed", "transfer", "opening", "closing"]
    factor: Amount

    def apply(self, scenario: Scenario) -> Scenario:
        scenario = super().apply(scenario)
        return self.apply_to_products(scenario, "") if self.cost == "handling" else scenario

    def edit(self, hub: Hub) -> dict[str, Any]:
        amount = getattr(hub, f"{self.cost}_cost")
        return {} if amount is None else {f"{self.cost}_cost": amount * self.factor}

    def describe(self, scenario: Scenario) -> str:
        what = "building" if self.cost == "opening" else self.cost
        return self.marked(f"{self.who(scenario)}: {what} cost {percent_step(self.factor)}")


class AddHub(BaseChange):
    kind: Literal["add_hub"] = "add_hub"
    hub: Hub
    usual_costs: bool = False  # the middling costs and dwell time of the other hubs

    @field_serializer("hub", mode="wrap")
    def _without_unused_fields(self, hub: Hub, serialize: Any) -> dict[str, Any]:
        return without_unused(hub, serialize(hub), "hubs")

    def apply(self, scenario: Scenario) -> Scenario:
        if self.hub.id in scenario.hub_index:
            raise MisfitError(f'there is already a hub "{self.hub.id}"')
        hubs = (*scenario.hubs, self._with_costs(scenario))
        scenario = with_usual_spreading(replace(scenario, hubs=hubs))
        is_unlimited = self.hub.outbound_capacity is None and self.hub.inbound_capacity is None
        return with_usual_rows(scenario, [self.hub.id] if self.usual_costs else [], is_unlimited)

    def describe(self, scenario: Scenario) -> str:
        hub = self._with_costs(scenario)
        outbound, inbound = (scenario.settings.volume(hub.capacity(role)) for role in ROLES)
        costs = {"handling": hub.handling_cost, "fixed cost": hub.fixed_cost}
        extras = "".join(f", {k} {scenario.settings.money(v)}" for k, v in costs.items() if v)
        if hub.transfer_cost is not None:
            extras += f", transfers at {scenario.settings.money(hub.transfer_cost)}"
        if hub.opening_cost:
            extras += f", {building_cost(scenario, hub.opening_cost)}"
        what = "Candidate site" if hub.status == "optional" else "New hub"
        return f"{what} at {hub.label}: {outbound} outbound, {inbound} inbound{extras}"

    def _with_costs(self, scenario: Scenario) -> Hub:
        if not self.usual_costs:
            return self.hub
        return replace(
            self.hub,
            handling_cost=median_high(hub.handling_cost for hub in scenario.hubs),
            dwell_hours=median_high(hub.dwell_hours for hub in scenario.hubs),
            fixed_cost=median_high(hub.fixed_cost for hub in scenario.hubs),
            transfer_cost=usual_transfer_cost(scenario),
        )


def building_cost(scenario: Scenario, amount: float) -> str:
    return f"building cost {scenario.settings.money(amount)}{assumed_spreading(scenario)}"


def usual_building_cost(scenario: Scenario) -> float | None:
    """A site that is free to build would beat those that are not."""
    costs = [hub.opening_cost for hub in scenario.hubs if hub.opening_cost]
    return median_high(costs) if costs else None


def usual_transfer_cost(scenario: Scenario) -> float | None:
    """For a new hub: the middling price, if most hubs allow transfers."""
    prices = [hub.transfer_cost for hub in scenario.hubs if hub.transfer_cost is not None]
    return median_high(prices) if 2 * len(prices) > len(scenario.hubs) else None
