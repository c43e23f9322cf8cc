"""Typed changes to a scenario. Each applies itself and says what it does in plain words.

Workspaces and exported variants store these as JSON, so kinds and fields only ever grow.
"""

from dataclasses import replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

from postscen.model import words
from postscen.model.network import lane_ends
from postscen.model.result import ExtraCapacity, Plan
from postscen.model.scenario import ROLES, Assignment, Hub, Lane, Leg, Role, Scenario
from postscen.model.tariff import Band, Tariff

Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]


class MisfitError(ValueError):
    """The change names something that the scenario lacks, or would make it invalid."""


class _Change(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")
    enabled: bool = True


class _HubChange(_Change):
    hubs: tuple[str, ...] = ()  # none means all

    def edit(self, hub: Hub) -> dict[str, Any]:
        raise NotImplementedError

    def apply(self, scenario: Scenario) -> Scenario:
        chosen = {hub.id for hub in self.chosen(scenario)}
        hubs = (replace(h, **self.edit(h)) if h.id in chosen else h for h in scenario.hubs)
        return replace(scenario, hubs=tuple(hubs))

    def chosen(self, scenario: Scenario) -> list[Hub]:
        return [_hub(scenario, hub) for hub in self.hubs] or list(scenario.hubs)

    def who(self, scenario: Scenario) -> str:
        return words.listing([h.label for h in self.chosen(scenario)]) if self.hubs else "All hubs"


class _CapacityChange(_HubChange):
    role: Role | Literal["both"] = "both"

    @property
    def roles(self) -> tuple[Role, ...]:
        return ROLES if self.role == "both" else (self.role,)

    def subject(self, scenario: Scenario) -> str:
        return f"{self.who(scenario)}: {'' if self.role == 'both' else self.role + ' '}capacity"


class SetCapacity(_CapacityChange):
    kind: Literal["set_capacity"] = "set_capacity"
    capacity: Amount | None

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {f"{role}_capacity": self.capacity for role in self.roles}

    def describe(self, scenario: Scenario) -> str:
        before = {hub.capacity(role) for hub in self.chosen(scenario) for role in self.roles}
        was = f" {words.number(before.pop())}" if len(before) == 1 else ""
        now = scenario.settings.volume(np.inf if self.capacity is None else self.capacity)
        return f"{self.subject(scenario)}{was} → {now}"


class ScaleCapacity(_CapacityChange):
    kind: Literal["scale_capacity"] = "scale_capacity"
    factor: Amount

    def edit(self, hub: Hub) -> dict[str, Any]:
        limited = (role for role in self.roles if np.isfinite(hub.capacity(role)))
        return {f"{role}_capacity": hub.capacity(role) * self.factor for role in limited}

    def describe(self, scenario: Scenario) -> str:
        return f"{self.subject(scenario)} {_step(self.factor)}"


class AddCapacity(_Change):
    kind: Literal["add_capacity"] = "add_capacity"
    extras: tuple[ExtraCapacity, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        for extra in self.extras:
            if np.isfinite(capacity := _hub(scenario, extra.hub).capacity(extra.role)):
                more = capacity + extra.amount
                scenario = SetCapacity(hubs=(extra.hub,), role=extra.role, capacity=more).apply(
                    scenario
                )
        return scenario

    def describe(self, scenario: Scenario) -> str:
        volume = scenario.settings.volume
        parts = [f"{_hub(scenario, e.hub).label} +{volume(e.amount)} {e.role}" for e in self.extras]
        return f"Extra capacity: {words.listing(parts)}"


class SetHubStatus(_HubChange):
    kind: Literal["set_hub_status"] = "set_hub_status"
    status: Literal["open", "closed"]

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {"status": self.status}

    def describe(self, scenario: Scenario) -> str:
        return f"{self.who(scenario)} {'closed' if self.status == 'closed' else 'reopened'}"


class SetHubCost(_HubChange):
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


class ScaleHubCost(_HubChange):
    kind: Literal["scale_hub_cost"] = "scale_hub_cost"
    cost: Literal["handling", "fixed"]
    factor: Amount

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {f"{self.cost}_cost": getattr(hub, f"{self.cost}_cost") * self.factor}

    def describe(self, scenario: Scenario) -> str:
        return f"{self.who(scenario)}: {self.cost} cost {_step(self.factor)}"


class AddHub(_Change):
    kind: Literal["add_hub"] = "add_hub"
    hub: Hub

    def apply(self, scenario: Scenario) -> Scenario:
        if self.hub.id in scenario.hub_index:
            raise MisfitError(f'there is already a hub "{self.hub.id}"')
        return replace(scenario, hubs=(*scenario.hubs, self.hub))

    def describe(self, scenario: Scenario) -> str:
        outbound, inbound = (scenario.settings.volume(self.hub.capacity(role)) for role in ROLES)
        costs = {"handling": self.hub.handling_cost, "fixed cost": self.hub.fixed_cost}
        extras = "".join(f", {k} {scenario.settings.money(v)}" for k, v in costs.items() if v)
        return f"New hub at {self.hub.label}: {outbound} outbound, {inbound} inbound{extras}"


class ScaleVolume(_Change):
    kind: Literal["scale_volume"] = "scale_volume"
    factor: Amount
    offices: tuple[str, ...] = ()  # none means all
    direction: Literal["from", "to", "both"] = "both"

    def apply(self, scenario: Scenario) -> Scenario:
        chosen = np.full(len(scenario.offices), not self.offices)
        chosen[[_find(scenario.office_index, "office", office) for office in self.offices]] = True
        rows, columns = chosen & (self.direction != "to"), chosen & (self.direction != "from")
        touched = rows[:, None] | columns[None]
        return replace(scenario, flows=scenario.flows * np.where(touched, self.factor, 1.0))

    def describe(self, scenario: Scenario) -> str:
        if not self.offices:
            return f"All volumes {_step(self.factor)}"
        names = words.listing([_office_label(scenario, office) for office in self.offices])
        direction = "from and to" if self.direction == "both" else self.direction
        return f"Volumes {direction} {names} {_step(self.factor)}"


class ScaleTariff(_Change):
    kind: Literal["scale_tariff"] = "scale_tariff"
    factor: Amount
    tariffs: tuple[str, ...] = ()  # none means all
    per_km_only: bool = False

    def apply(self, scenario: Scenario) -> Scenario:
        for name in self.tariffs:
            _find(scenario.tariff_index, "tariff", name)
        tariffs = (
            t.scaled(self.factor, self.per_km_only) if t.name in (self.tariffs or [t.name]) else t
            for t in scenario.tariffs
        )
        return replace(scenario, tariffs=tuple(tariffs))

    def describe(self, scenario: Scenario) -> str:
        rates = f"{'per-km' if self.per_km_only else 'all'} rates {_step(self.factor)}"
        return (
            f"Tariff {words.listing(self.tariffs)}: {rates}" if self.tariffs else rates.capitalize()
        )


class SetTariff(_Change):
    """Replaces a tariff's bands, or adds a new tariff."""

    kind: Literal["set_tariff"] = "set_tariff"
    tariff: str
    bands: tuple[Band, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        tariffs = {tariff.name: tariff for tariff in scenario.tariffs}
        tariffs[self.tariff] = Tariff(self.tariff, self.bands)
        return replace(scenario, tariffs=tuple(tariffs.values()))

    def describe(self, scenario: Scenario) -> str:
        if self.tariff not in scenario.tariff_index:
            return f"New tariff {self.tariff} with {words.count(len(self.bands), 'band')}"
        old = scenario.tariffs[scenario.tariff_index[self.tariff]].bands
        new = Tariff(self.tariff, self.bands).bands
        if len(old) != len(new):
            return f"Tariff {self.tariff}: {len(old)} → {words.count(len(new), 'band')}"
        edits = []
        for position, (before, after) in enumerate(zip(old, new), 1):
            for name, was in vars(before).items():
                if (now := getattr(after, name)) != was:
                    values = " → ".join("none" if v is None else words.exact(v) for v in (was, now))
                    edits.append(
                        f"breakpoint {values} {scenario.settings.unit_name}"
                        if name == "up_to"
                        else f"band {position} {name.replace('_', ' ')} {values}"
                    )
        return f"Tariff {self.tariff}: {words.listing(edits, 3) or 'unchanged'}"


class SetLane(_Change):
    """A field left as None keeps the lane's value."""

    kind: Literal["set_lane"] = "set_lane"
    leg: Leg
    start: str
    end: str
    km: Amount | None = None
    tariff: str | None = None
    allowed: bool | None = None

    def apply(self, scenario: Scenario) -> Scenario:
        self._ends(scenario)
        if self.tariff:
            _find(scenario.tariff_index, "tariff", self.tariff)
        lanes = {lane[:3]: lane for lane in scenario.lanes}
        key = self.leg, self.start, self.end
        edits = self.model_dump(include={"km", "tariff", "allowed"}, exclude_none=True)
        lanes[key] = lanes.get(key, Lane(*key))._replace(**edits)
        return replace(scenario, lanes=tuple(lanes.values()))

    def describe(self, scenario: Scenario) -> str:
        edits = [
            None if self.allowed is None else "allowed" if self.allowed else "forbidden",
            None if self.km is None else f"{words.number(self.km)} km",
            None if self.tariff is None else f"tariff {self.tariff or self.leg}",
        ]
        route = " → ".join(self._ends(scenario))
        return f"{self.leg.capitalize()} lane {route}: {', '.join(filter(None, edits))}"

    def _ends(self, scenario: Scenario) -> list[str]:
        return [
            _hub(scenario, end).label if ids is scenario.hub_index else _office_label(scenario, end)
            for end, ids in zip((self.start, self.end), lane_ends(scenario, self.leg))
        ]


class CapLegLength(_Change):
    kind: Literal["cap_leg_length"] = "cap_leg_length"
    leg: Leg
    km: Amount | None

    def apply(self, scenario: Scenario) -> Scenario:
        limit: dict[str, Any] = {f"max_{self.leg}_km": self.km}
        return replace(scenario, settings=replace(scenario.settings, **limit))

    def describe(self, scenario: Scenario) -> str:
        limit = "of any length" if self.km is None else f"at most {words.number(self.km)} km"
        return f"{self.leg.capitalize()} lanes {limit}"


class LockOffice(_Change):
    """A blank hub leaves that direction free; two blanks unlock the office."""

    kind: Literal["lock_office"] = "lock_office"
    office: str
    outbound_hub: str = ""
    inbound_hub: str = ""

    def apply(self, scenario: Scenario) -> Scenario:
        self.describe(scenario)  # checks the ids
        rows = {row.office: row for row in scenario.current}
        if self.outbound_hub or self.inbound_hub:
            rows[self.office] = Assignment(self.office, self.outbound_hub, self.inbound_hub, True)
        elif self.office in rows:
            rows[self.office] = replace(rows[self.office], locked=False)
        return replace(scenario, current=tuple(rows.values()))

    def describe(self, scenario: Scenario) -> str:
        hubs = zip(ROLES, (self.outbound_hub, self.inbound_hub))
        locks = [f"{_hub(scenario, hub).label} {role}" for role, hub in hubs if hub]
        if locks and self.outbound_hub == self.inbound_hub:
            locks = [_hub(scenario, self.outbound_hub).label]
        state = f"locked to {words.listing(locks)}" if locks else "unlocked"
        return f"{_office_label(scenario, self.office)}: {state}"


class AdoptPlan(_Change):
    """Makes a plan the one run today. Locked rows stay as they are."""

    kind: Literal["adopt_plan"] = "adopt_plan"
    plan: Plan

    def apply(self, scenario: Scenario) -> Scenario:
        rows = {row.office: row for row in scenario.current if row.locked}
        for office in self.plan.outbound | self.plan.inbound:
            _office_label(scenario, office)
            outbound, inbound = (self.plan.hubs(role).get(office, "") for role in ROLES)
            for hub in filter(None, (outbound, inbound)):
                _hub(scenario, hub)
            rows.setdefault(office, Assignment(office, outbound, inbound))
        return replace(scenario, current=tuple(rows.values()))

    def describe(self, scenario: Scenario) -> str:
        return "A solved plan adopted as today's plan"


Change = (
    SetCapacity
    | ScaleCapacity
    | AddCapacity
    | SetHubStatus
    | SetHubCost
    | ScaleHubCost
    | AddHub
    | ScaleVolume
    | ScaleTariff
    | SetTariff
    | SetLane
    | CapLegLength
    | LockOffice
    | AdoptPlan
)
CHANGE: TypeAdapter[Change] = TypeAdapter(Annotated[Change, Field(discriminator="kind")])
CHANGES = TypeAdapter(tuple[Annotated[Change, Field(discriminator="kind")], ...])


def _find(index: dict[str, int], kind: str, key: str) -> int:
    if key not in index:
        raise MisfitError(f'there is no {kind} "{key}"')
    return index[key]


def _hub(scenario: Scenario, hub: str) -> Hub:
    return scenario.hubs[_find(scenario.hub_index, "hub", hub)]


def _office_label(scenario: Scenario, office: str) -> str:
    return scenario.offices[_find(scenario.office_index, "office", office)].label


def _step(factor: float) -> str:
    return words.percent(factor - 1, signed=True)
