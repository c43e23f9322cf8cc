"""Changes to the flows."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import (
    LATER,
    Amount,
    BaseChange,
    MisfitError,
    check_product,
    office_label,
    percent_step,
    position_of,
)
from postscen.model.history import Scaling
from postscen.model.scenario import PlanFor, Scenario


class ScaleVolume(BaseChange):
    kind: Literal["scale_volume"] = "scale_volume"
    factor: Amount
    offices: tuple[str, ...] = ()  # none means all
    direction: Literal["from", "to", "both"] = "both"
    product: Annotated[str, LATER] = ""  # blank means all

    def apply(self, scenario: Scenario) -> Scenario:
        chosen = np.full(len(scenario.offices), not self.offices)
        for office in self.offices:
            chosen[position_of(scenario.office_index, "office", office)] = True
        rows, columns = chosen & (self.direction != "to"), chosen & (self.direction != "from")
        check_product(scenario, self.product)
        if self.product and scenario.history and not scenario.history.products:
            raise MisfitError("the history names no products, so it cannot follow")
        scaling = Scaling(rows, columns, self.factor, self.product or None)
        history = scenario.history and scenario.history.scaled(scaling)
        parts = {name: scaling.of(part, name) for name, part in scenario.product_flows.items()}
        flows = np.sum(list(parts.values()), axis=0) if parts else scaling.of(scenario.flows)
        return replace(scenario, flows=flows, product_flows=parts, history=history)

    def describe(self, scenario: Scenario) -> str:
        if not self.offices:
            return f"{self.product or 'All'} volumes {percent_step(self.factor)}"
        names = words.listing([office_label(scenario, office) for office in self.offices])
        direction = "from and to" if self.direction == "both" else self.direction
        what = f"{self.product} volumes" if self.product else "Volumes"
        return f"{what} {direction} {names} {percent_step(self.factor)}"


class UseDay(BaseChange):
    """Takes the flows of one day of the history."""

    kind: Literal["use_day"] = "use_day"
    day: str

    def apply(self, scenario: Scenario) -> Scenario:
        if not (scenario.history and self.day in scenario.history.stored):
            raise MisfitError(f'the history has no day "{self.day}"')
        one_day = scenario.on_day(self.day)
        if scenario.has_one_off_costs:  # the day still bears its share
            return one_day
        return one_day.with_settings(periods_per_year=None)  # a year is not that day repeated

    def describe(self, scenario: Scenario) -> str:
        return f"The flows of {'day ' if self.day.isdigit() else ''}{self.day}"


class SetPlanFor(BaseChange):
    kind: Literal["set_plan_for"] = "set_plan_for"
    plan_for: PlanFor

    def apply(self, scenario: Scenario) -> Scenario:
        if self.plan_for == "days" and not scenario.history:
            raise MisfitError("there is no history of days")
        return scenario.with_settings(plan_for=self.plan_for)

    def describe(self, scenario: Scenario) -> str:
        return "Planned for every day" if self.plan_for == "days" else "Planned for the flows alone"


class LeaveOutDays(BaseChange):
    """Takes them from the history. The flows stay as they are."""

    kind: Literal["leave_out_days"] = "leave_out_days"
    days: tuple[str, ...] = Field(min_length=1)

    def apply(self, scenario: Scenario) -> Scenario:
        known = scenario.history.stored if scenario.history else {}
        if missing := [day for day in self.days if day not in known]:
            raise MisfitError(f'the history has no day "{missing[0]}"')
        if not scenario.history or set(known) <= set(self.days):
            raise MisfitError("no day would be left")
        return replace(scenario, history=scenario.history.without(self.days))

    def describe(self, scenario: Scenario) -> str:
        return f"Without {words.listing(self.days, 3)}"
