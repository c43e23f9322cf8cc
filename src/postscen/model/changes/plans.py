"""Changes to locks and to today's plan."""

from dataclasses import asdict, replace
from typing import Any, Literal

from pydantic import field_serializer

from postscen.model import words
from postscen.model.changes.base import (
    BaseChange,
    hub_of,
    office_label,
)
from postscen.model.open_today import without_open_today
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Assignment, Lock, Scenario


class LockOffice(BaseChange):
    """Replaces whatever lock the office has, and leaves today's hubs alone.

    A blank hub leaves that direction free; two blanks unlock the office.
    """

    kind: Literal["lock_office"] = "lock_office"
    office: str
    outbound_hub: str = ""
    inbound_hub: str = ""

    def apply(self, scenario: Scenario) -> Scenario:
        self.describe(scenario)  # checks the ids
        locks = {lock.office: lock for lock in scenario.locks}
        if self.outbound_hub or self.inbound_hub:
            locks[self.office] = Lock(self.office, self.outbound_hub, self.inbound_hub)
        else:
            locks.pop(self.office, None)
        current = tuple(
            replace(row, locked=False) if row.office == self.office else row
            for row in scenario.current
        )
        return replace(scenario, current=current, locks=tuple(locks.values()))

    def describe(self, scenario: Scenario) -> str:
        hubs = zip(ROLES, (self.outbound_hub, self.inbound_hub))
        locks = [f"{hub_of(scenario, hub).label} {role}" for role, hub in hubs if hub]
        if locks and self.outbound_hub == self.inbound_hub:
            locks = [hub_of(scenario, self.outbound_hub).label]
        state = f"locked to {words.listing(locks)}" if locks else "unlocked"
        return f"{office_label(scenario, self.office)}: {state}"


class AdoptPlan(BaseChange):
    """Makes a plan the one run today. What binds stays as it is."""

    kind: Literal["adopt_plan"] = "adopt_plan"
    plan: Plan

    @field_serializer("plan")
    def _as_format_1_without_routes(self, plan: Plan) -> dict[str, Any]:
        return {key: part for key, part in asdict(plan).items() if part or key != "routes"}

    def apply(self, scenario: Scenario) -> Scenario:
        binding = {lock.office: lock for lock in scenario.binding_locks}
        locked_rows = {row.office: row for row in scenario.current if row.locked}
        # Locked offices stay first and in their order, or the fingerprint would change.
        order = [row.office for row in scenario.current if row.locked or row.office in binding]
        rows = {office: Assignment(office) for office in (*order, *binding)}
        for office in self.plan.outbound | self.plan.inbound:
            office_label(scenario, office)
            outbound, inbound = (self.plan.hubs(role).get(office, "") for role in ROLES)
            for hub in filter(None, (outbound, inbound)):
                hub_of(scenario, hub)
            rows[office] = Assignment(office, outbound, inbound)
        locks = {lock.office: lock for lock in scenario.locks}
        for office, row in locked_rows.items():
            if all(rows[office].hub(role) in ("", row.hub(role)) for role in ROLES):
                rows[office] = row
            elif office in binding:  # one row cannot hold both today's hubs and this lock
                locks[office] = binding[office]
        for route in self.plan.routes:
            for hub in filter(None, (route.start, route.end, route.via)):
                hub_of(scenario, hub)
        adopted = replace(
            scenario,
            current=tuple(rows.values()),
            locks=tuple(locks.values()),
            current_routes=self.plan.routes,
        )
        return without_open_today(adopted)  # today's hubs are now this plan's

    def describe(self, scenario: Scenario) -> str:
        paid = ", with its one-off costs as paid" if scenario.has_one_off_costs else ""
        return f"A solved plan adopted as today's plan{paid}"
