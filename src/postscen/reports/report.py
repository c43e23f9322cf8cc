"""The cases and studies that a report is about."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from postscen.analysis.business_case import BusinessCase
from postscen.analysis.case import Case, distinct
from postscen.analysis.choices import Decision
from postscen.analysis.claims.advice import advice, advised
from postscen.analysis.claims.baseline import variance_warning
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.comparisons import comparison_statement
from postscen.analysis.claims.investment import advised_investment, investment_statement
from postscen.analysis.claims.labels import RANGE_CAPTION
from postscen.analysis.claims.one_off import after_share_sentence
from postscen.analysis.claims.plans import idle_hubs_sentence
from postscen.analysis.claims.real_days import with_overloads
from postscen.analysis.claims.runs import without_plan_sentence
from postscen.analysis.comparison import Difference, cheapest
from postscen.analysis.summary import summary_table
from postscen.analysis.today import Today
from postscen.charts.maps import Scales
from postscen.model.result import Result
from postscen.model.scenario import Settings
from postscen.studies.study import Study


class WithoutPlan(NamedTuple):
    name: str
    result: Result | None  # None for a scenario that has not been solved


@dataclass(frozen=True)
class Report:
    """The first case is the baseline. A baseline that only re-plans today's network becomes the
    middle step of a comparison with today."""

    cases: Sequence[Case]
    studies: Sequence[Study] = ()
    today: Today | None = None
    without_plan: Sequence[WithoutPlan] = ()

    def __post_init__(self) -> None:
        cases, today = list(self.cases), self.today
        if today is None and cases[0].is_today:
            today = Today(cases[0])
        names = distinct([_name(case, position, today) for position, case in enumerate(cases)])
        cases = [c if c.name == name else replace(c, name=name) for c, name in zip(cases, names)]
        if today:
            today = replace(today, plan=cases[0]) if cases[0].is_today else today
            today = today.among(cases)
            if today.replanned is cases[0]:
                cases = [today.plan, *(cases[1:] or cases)]
        object.__setattr__(self, "cases", cases)
        object.__setattr__(self, "today", today)

    @cached_property
    def differences(self) -> list[Difference]:
        return [Difference(self.cases[0], case, self.today) for case in self.cases[1:]]

    @cached_property
    def plans(self) -> list[Case]:
        """The cases, after today's plan and today's network re-planned."""
        if self.today is None:
            return list(self.cases)
        replanned = self.today.replanned
        is_shown = replanned is None or any(
            not Difference(self.today.plan, case, self.today).is_split
            and case.priced.plan == replanned.priced.plan
            for case in self.cases
            if not case.is_today
        )
        first = [self.today.plan, *([] if is_shown or replanned is None else [replanned])]
        return [*first, *(case for case in self.cases if case not in first)]

    @property
    def comparable(self) -> list[Case]:
        """The plans whose costs may stand on one axis with the baseline's."""
        return [case for case in self.plans if not Difference(self.cases[0], case).mismatch]

    @property
    def settings(self) -> Settings | None:
        """The units that all plans share, if they do."""
        return self.cases[0].settings if len(self.comparable) == len(self.plans) else None

    @cached_property
    def names(self) -> set[str]:
        """All that users wrote and a sentence may hold."""
        names = {each.name for each in self.plans} | {each.name for each in self.without_plan}
        for scenario in (case.scenario for case in self.plans):
            names |= {place.label for place in scenario.offices + scenario.hubs}
            names |= {*scenario.tariff_index, *scenario.product_names}
            names |= {*(scenario.history.days if scenario.history else ())}
        return names

    def scales_for(self, case: Case) -> Scales:
        """All maps share them, so that a hub looks the same on each."""
        return self._scales[case.scenario.planar]

    @cached_property
    def _scales(self) -> dict[bool, Scales]:
        kinds = {case.scenario.planar for case in self.plans}
        return {k: Scales.of([c for c in self.plans if c.scenario.planar == k]) for k in kinds}

    @cached_property
    def leading(self) -> Difference | None:
        """The alternative that the headline is about."""
        return cheapest(self.differences)

    @property
    def title(self) -> str:
        baseline, *others = self.cases
        against = "today" if baseline.is_today else f"“{baseline.name}”"
        if len(others) > 1:
            return f"{len(others)} alternatives to {against}"
        return f"“{others[0].name}” against {against}" if others else baseline.name

    @property
    def leading_case(self) -> Case:
        leading = self.leading
        return leading.case if leading and not leading.mismatch else self.cases[0]

    @cached_property
    def statement(self) -> Statement:
        statement, case = comparison_statement(self.cases[0], self.differences), self.leading_case
        if self._investment and self._leads_with_investment:
            title, lead = investment_statement(self._investment)
            statement = Statement(title, joined(self._whose_investment, lead))
        return with_overloads(statement, case, f"“{case.name}”" if len(self.cases) > 2 else "It")

    @cached_property
    def decision(self) -> Decision:
        return Decision(self.cases[0], self.differences, self.today)

    @cached_property
    def advised_case(self) -> Case:
        """Without advice, the plan of the headline."""
        choice = advised(self.decision)
        return choice.case if choice else self.leading_case

    @cached_property
    def advice(self) -> list[str]:
        points = advice(self.decision, self.leading_case)
        if self._investment and not self._leads_with_investment:
            title = investment_statement(self._investment).title
            return [f"Payback: {joined(title, self._whose_investment)}", *points]
        return points

    @cached_property
    def _investment(self) -> BusinessCase | None:
        return advised_investment(self.decision)

    @property
    def _leads_with_investment(self) -> bool:
        """Between two solved plans, the headline is their difference, which is what was asked."""
        is_leading = self._investment and self._investment.chosen is self.leading_case
        return bool(is_leading and self.cases[0].is_today)

    @property
    def _whose_investment(self) -> str:
        assert self._investment and self.today
        case = self._investment.chosen
        if Difference(self.today.plan, case).mixes_in_hub_choice:
            return f"This is “{case.name}”, with its changes and the solver's choice of hubs."
        return f"This is “{case.name}”." if len(self.plans) > 3 else ""

    @property
    def remarks(self) -> list[str]:
        """What the headline leaves out."""
        missing = [without_plan_sentence(*scenario) for scenario in self.without_plan]
        return [*filter(None, [self.baseline_warning]), *missing, *self.idle_hubs]

    @property
    def baseline_warning(self) -> str:
        """Goes wherever a saving is stated. Empty unless the model is off the actuals."""
        return variance_warning(*(case.variant for case in self.cases))

    @property
    def idle_hubs(self) -> list[str]:
        """In the plan of the headline, and in the plan advised."""
        cases = [self.leading_case]
        if (winner := self.decision.winner) and winner.case.name != self.leading_case.name:
            cases.append(winner.case)
        if len(cases) == 2 and idle_hubs_sentence(cases[0]) == idle_hubs_sentence(cases[1]):
            sentences = [idle_hubs_sentence(cases[0], "Either plan")]
        else:
            sentences = [idle_hubs_sentence(case, f"“{case.name}”") for case in cases]
        return list(filter(None, sentences))

    @property
    def share_note(self) -> str:
        """Goes with `summary`. Empty without one-off costs."""
        return after_share_sentence(self.plans, "Cost and its differences")

    @property
    def summary_caption(self) -> str:
        return joined(self.share_note, RANGE_CAPTION)

    @property
    def summary(self) -> pd.DataFrame:
        return summary_table(self.plans, self.cases[0], self.today)


def _name(case: Case, position: int, today: Today | None) -> str:
    """A scenario's bare name would pass a new plan off as today's."""
    if today is None or case.is_today or case.name.endswith(", re-planned"):
        return case.name
    is_unchanged = position == 0 and not Difference(today.plan, case).inputs
    return f"{case.name}, re-planned" if is_unchanged or today.is_replanned_by(case) else case.name
