"""The cash flow of the scenario's plan, against today and against re-planning today's hubs."""

from collections.abc import Callable, Iterator
from functools import cached_property

import pandas as pd

from postscen.analysis.business_case import BusinessCase, business_case
from postscen.analysis.business_case.cash_flow import Outlook
from postscen.analysis.business_case.tables import year_table
from postscen.analysis.case import TODAYS_PLAN, Case, solved_case, todays_case
from postscen.analysis.claims import business_case as claims
from postscen.analysis.claims.break_even import firmness_sentences
from postscen.analysis.claims.claim import Statement
from postscen.analysis.claims.studies import no_baseline_statement
from postscen.analysis.today import REPLANNED, Today
from postscen.charts.business_case import npv_chart
from postscen.charts.shapes import Lines
from postscen.model.changes import Change
from postscen.model.costs.pricing import current_plan
from postscen.model.errors import Fault, ScenarioError
from postscen.model.open_today import hubs_open_today
from postscen.model.result import Plan, Result
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant
from postscen.studies.design import Design, Point
from postscen.studies.kinds import hub_sets
from postscen.studies.study import BASELINE, Study

REPLANNING, FIRST_SET = 1, 2  # the numbers of points
SETS_SOLVED = 4  # the baseline's own, and three runners-up


class BusinessCaseStudy(Study):
    """Its table has a row for each year. The points from `FIRST_SET` on get their hubs from the
    baseline, once that is solved."""

    title = "Business case"
    question = "What does it cost to get there, and when does it pay back?"
    has_own_section = True

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return bool(scenario.settings.years) or (scenario.chooses_hubs and bool(scenario.current))

    @classmethod
    def missing_inputs(cls, scenario: Scenario) -> Iterator[Fault]:
        if not scenario.current:
            yield Fault("current", "a business case needs a plan for today. Import or adopt one.")
        elif _today(scenario) is None:
            message = "today's plan leaves some mail without a hub or a lane. Complete it."
            yield Fault("current", message)
        if not scenario.settings.years:
            message = "a business case needs the years to count. Enter them, such as 10."
            yield Fault("settings", message, column="years")
        if not scenario.settings.periods_per_year:
            message = "a business case needs the periods in a year. Enter them, such as 250 days."
            yield Fault("settings", message, column="periods_per_year")

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        if faults := list(cls.missing_inputs(scenario)):
            raise ScenarioError(faults)
        today = _today(scenario)
        assert today
        yield Point(REPLANNED, Today(today).network.changes)
        for position in range(SETS_SOLVED if scenario.chooses_hubs else 0):
            yield Point(f"Set of hubs {position + 1}")

    @classmethod
    def inputs(cls, scenario: Scenario) -> tuple[object, ...]:
        """Products grow at their own rates, so it also counts which product the mail is."""
        parts = {name: part.tobytes() for name, part in scenario.product_flows.items()}
        today = current_plan(scenario), hubs_open_today(scenario)
        return scenario.fingerprint, today, Outlook.of(scenario), scenario.planned_days or parts

    @classmethod
    def usual_seconds(cls, scenario: Scenario) -> float:
        """It has few points, and the gap between two of them is multiplied by the years."""
        return 2 * super().usual_seconds(scenario)

    @classmethod
    def solve(
        cls,
        number: int,
        scenario: Scenario,
        seconds: float,
        start: Plan | None,
        cancelled: Callable[[], bool],
    ) -> Result:
        result = super().solve(number, scenario, seconds, start, cancelled)
        return hub_sets.with_set_noted(result, scenario) if number >= FIRST_SET else result

    def _hubs_of(self, number: int) -> frozenset[str] | None:
        """A result names its own, as the baseline may since have taken a better plan."""
        if hubs := hub_sets.noted_set(self.result(number)):
            return hubs
        candidates = hub_sets.candidates(self.scenario, self.baseline)
        return next(iter(candidates[number - FIRST_SET :]), None)

    def is_needed(self, number: int) -> bool:
        return number < FIRST_SET or self._hubs_of(number) is not None

    def changes_of(self, number: int) -> tuple[Change, ...]:
        hubs = self._hubs_of(number) if number >= FIRST_SET else None
        return hub_sets.fixing(self.scenario, hubs) if hubs else self.points[number].changes

    def start_of(self, number: int) -> Plan | None:
        return current_plan(self.scenario) if number == REPLANNING else self.start()

    def _case_of(self, number: int, name: str) -> Case | None:
        if (result := self.result(number)) is None:
            return None
        return solved_case(name, Variant(self.scenario, self.changes_of(number)), result)

    @cached_property
    def case(self) -> BusinessCase | None:
        today, chosen = _today(self.scenario), self._case_of(BASELINE, self.name)
        if today is None or chosen is None:
            return None
        return business_case(today, chosen, self._case_of(REPLANNING, REPLANNED))

    @cached_property
    def options(self) -> dict[int, Case]:
        """A plan for each different set of hubs, by point: the chosen one, then by their cost."""
        if self.case is None:
            return {}
        solved = {n: case for n in self.numbers if (case := self._case_of(n, self.name))}
        for number, case in solved.items():
            if number >= FIRST_SET:
                solved[number] = hub_sets.with_bounds_of(case, [self.case.chosen])
        twins = [c for c in solved.values() if hub_sets.have_same_hubs(c, self.case.chosen)]
        options = {BASELINE: hub_sets.with_bounds_of(self.case.chosen, twins)}
        for number, case in sorted(solved.items(), key=lambda item: item[1].cost):
            if not any(hub_sets.have_same_hubs(case, listed) for listed in options.values()):
                options[number] = case
        return options

    @cached_property
    def statement(self) -> Statement:
        if self.case is None:
            return no_baseline_statement(self.cost(BASELINE), [])
        return claims.case_statement(self.case)

    @cached_property
    def table(self) -> pd.DataFrame:
        return year_table(self.case)

    @cached_property
    def options_table(self) -> pd.DataFrame:
        return hub_sets.options_table(self.case, self.options)

    def lists(self) -> dict[str, pd.DataFrame]:
        return {"Sets of hubs": self.options_table}

    def remarks(self) -> list[str]:
        if self.case is None:
            return []
        return [claims.room_summary(self.case), *firmness_sentences(self.case)]

    def _chart(self, most: int) -> Lines:
        assert self.case
        return npv_chart(self.case)


def _today(scenario: Scenario) -> Case | None:
    return todays_case(TODAYS_PLAN, Variant(scenario))
