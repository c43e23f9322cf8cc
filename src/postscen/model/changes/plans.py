"""Changes to locks and to today's plan."""

from dataclasses import replace
from typing import Literal

from postscen.model import words
from postscen.model.changes.base import (
    BaseChange,
    hub_of,
    office_label,
)
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Assignment, Scenario


class LockOffice(BaseChange):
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
        locks = [f"{hub_of(scenario, hub).label} {role}" for role, hub in hubs if hub]
        if locks and self.outbound_hub == self.inbound_hub:
            locks = [hub_of(scenario, self.outbound_hub).label]
        state = f"locked to {words.listing(locks)}" if locks else "unlocked"
        return f"{office_label(scenario, self.office)}: {state}"


class AdoptPlan(BaseChange):
    """Makes a plan the one run today. Locked rows stay as they are."""

    kind: Literal["adopt_plan"] = "adopt_plan"
    plan: Plan

    def apply(self, scenario: Scenario) -> Scenario:
        rows = {row.office: row for row in scenario.current if row.locked}
        for office in self.plan.outbound | self.plan.inbound:
            office_label(scenario, office)
            outbound, inbound = (self.plan.hubs(role).get(office, "") for role in ROLES)
            for hub in filter(None, (outbound, inbound)):
                hub_of(scenario, hub)
            rows.setdefault(office, Assignment(office, outbound, inbound))
        return replace(scenario, current=tuple(rows.values()))

    def describe(self, scenario: Scenario) -> str:
        return "A solved plan adopted as today's plan"
