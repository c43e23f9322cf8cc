"""The standing plan on each day of the history, against a new plan for that day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import distinct_names, names_by_id
from postscen.analysis.claims.claim import Statement
from postscen.analysis.claims.days import Day, days_statement, overloads_title
from postscen.analysis.claims.studies import no_baseline_statement
from postscen.model import words
from postscen.model.changes import UseDay
from postscen.model.errors import refusal
from postscen.model.pricing import current_plan, price
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Scenario
from postscen.model.tariff import SLACK
from postscen.studies.design import Design, Point
from postscen.studies.study import BASELINE, Study


class DayByDayStudy(Study):
    """The standing plan is today's, or without one the best for the scenario's own flows."""

    title = "Day by day"
    question = "Does the plan hold on each day, and what is daily re-planning worth?"
    needs_baseline = False

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return scenario.history is not None

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        if not scenario.history:
            raise refusal(
                "history", "there are no days. Add a history table, or dates to the flows."
            )
        for day in scenario.history.days:
            yield Point(f"Day {day}" if day.isdigit() else day, (UseDay(day=day),), day)

    def start(self) -> Plan | None:
        """The standing plan."""
        return current_plan(self.scenario) if self.scenario.current else super().start()

    @property
    def standing_name(self) -> str:
        return "today's plan" if self.scenario.current else "the plan for the scenario's own flows"

    @cached_property
    def _priced(self) -> dict[int, tuple[Day, np.ndarray]]:
        """With each hub's load over its capacity, in its fuller direction."""
        history, plan, found = self.scenario.history, self.start(), {}
        names = np.array(distinct_names(self.scenario.hubs), object)
        for number in self.numbers if history and plan else ():
            assert history and plan
            priced = price(
                replace(self.scenario, flows=history.flows(self.points[number].subject)), plan
            )
            loads, capacity = (
                np.array([own[r] for r in ROLES]) for own in (priced.load, priced.network.capacity)
            )
            over = (loads > capacity * (1 + SLACK)).any(0)
            use = np.where(loads > 0, loads / np.where(capacity > 0, capacity, np.nan), 0.0).max(0)
            cost = priced.cost if priced.priceable else None
            found[number] = (
                Day(self.cost(number), cost, not priced.breaches, list(names[over])),
                use,
            )
        return found

    @property
    def days(self) -> dict[int, Day]:
        return {number: day for number, (day, _) in self._priced.items()}

    @property
    def hub_use(self) -> pd.DataFrame:
        """By hub and day, under the standing plan."""
        use = {self.points[number].label: use for number, (_, use) in self._priced.items()}
        return pd.DataFrame(use, distinct_names(self.scenario.hubs))

    @cached_property
    def statement(self) -> Statement:
        if not self.days:
            return no_baseline_statement(self.cost(BASELINE), [self.cost(n) for n in self.numbers])
        return days_statement(list(self.days.values()), self.standing_name, self.scenario.settings)

    def overloads(self) -> str:
        return overloads_title(list(self.days.values()), self.standing_name)

    def changes_on(self, number: int) -> pd.DataFrame:
        """What a dispatcher would do on that day."""
        offices, hubs = names_by_id(self.scenario.offices), names_by_id(self.scenario.hubs)
        result, old = self.result(number), self.start() or Plan({}, {})
        new = result.plan if result and result.plan else Plan({}, {})
        rows = [
            (offices[office], role, hubs.get(was, "none"), hubs[hub])
            for role in ROLES
            for office, hub in new.hubs(role).items()
            if (was := old.hubs(role).get(office, "")) != hub
        ]
        return pd.DataFrame(sorted(rows), columns=["Office", "Direction", "Old hub", "New hub"])

    def lists(self) -> dict[str, pd.DataFrame]:
        by_day = {self.points[n].subject: self.changes_on(n) for n in self.numbers}
        return {"Daily changes": pd.concat(by_day, names=["Day", None]).reset_index(level=0)}

    def keys(self, numbers: Sequence[int]) -> dict[str, list[str] | list[float]]:
        return {"day": [self.points[number].subject for number in numbers]}

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        days = [self.days.get(n, Day(self.cost(n), None, False, ())) for n in table.index]
        standing = np.array([day.standing_cost for day in days], float)
        counted = np.where([day.fits for day in days], standing, np.nan) + 0 * table["Cost"]
        table = table.rename(columns={"Difference": "Saving"})
        table.insert(4, "Standing cost", standing)
        table.insert(5, "Standing fits", ["yes" if day.fits else "no" for day in days])
        table["Saving"] = table["At least"] = counted - table["Cost"]
        table["At most"] = counted - table["Lower bound"].fillna(0.0)
        moved = [self.changes_on(number)["Office"].nunique() for number in table.index]
        table["Offices moved"] = np.where(table["Cost"].notna(), moved, np.nan)
        over = (
            f"Over capacity: {words.listing(d.overloaded, 8)}." if d.overloaded else ""
            for d in days
        )
        table["Note"] = [f"{own} {note}".strip() for own, note in zip(over, table["Note"])]
        return table
