"""What one plan saves against another, year by year."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, takewhile
from typing import NamedTuple

from postscen.analysis.business_case.held_plan import Period, period_in, without_limit_on_fill
from postscen.analysis.case import Case
from postscen.analysis.claims.claim import ROUNDING
from postscen.model.growth import Growth
from postscen.model.rules.rule import Limit
from postscen.model.scenario import Scenario


class Shortage(NamedTuple):
    """The first year that a plan cannot carry."""

    year: int
    passed: tuple[Limit, ...]


@dataclass(frozen=True)
class Outlook:
    """The terms on which all plans of a business case are counted."""

    years: int
    periods_per_year: float
    rate: float
    growth: Growth

    @classmethod
    def of(cls, scenario: Scenario) -> "Outlook | None":
        years, periods = scenario.settings.years, scenario.settings.periods_per_year
        if not (years and periods):
            return None
        return cls(int(years), periods, scenario.settings.discount_rate, Growth.of(scenario))

    def period(self, case: Case, year: int) -> Period:
        return period_in(case.priced, self.growth, year)

    def cost(self, case: Case, year: int) -> float | None:
        """Of the whole year, without one-off costs. None if the plan cannot carry it."""
        cost = self.period(case, year).cost if year else 0.0
        return None if cost is None else cost * self.periods_per_year

    def shortage(self, case: Case) -> Shortage | None:
        for year in range(1, self.years + 1):
            if (period := self.period(case, year)).cost is None:
                return Shortage(year, period.passed)
        return None

    def shortage_at_whole_capacity(self, case: Case) -> Shortage | None:
        """If growth may use the room that a limit on fill keeps free."""
        return self.shortage(replace(case, priced=without_limit_on_fill(case.priced)))


@dataclass(frozen=True, eq=False)
class CashFlow:
    """NPV and payback count the years up to `reach`, and say nothing of later ones."""

    reference: Case
    chosen: Case
    outlook: Outlook

    @property
    def investment(self) -> float:
        return self.chosen.priced.investment

    def saving(self, year: int) -> float | None:
        """Minus the investment in year 0. None in a year that either plan cannot carry."""
        if year == 0:
            return 0.0 - self.investment
        before = self.outlook.cost(self.reference, year)
        if before is None or (after := self.outlook.cost(self.chosen, year)) is None:
            return None
        return before - after if abs(before - after) > ROUNDING * before else 0.0

    def present_value(self, year: int) -> float | None:
        saving = self.saving(year)
        return None if saving is None else saving / (1 + self.outlook.rate) ** year

    @cached_property
    def savings(self) -> list[float]:
        """From year 0 to `reach`, as is `npvs`."""
        by_year = map(self.saving, range(self.outlook.years + 1))
        return [saving or 0.0 for saving in takewhile(lambda s: s is not None, by_year)]

    @cached_property
    def npvs(self) -> list[float]:
        return list(accumulate(self.present_value(year) or 0.0 for year in range(self.reach + 1)))

    @property
    def reach(self) -> int:
        """The last year up to which both plans carry the mail; 0 if one fails in the first."""
        return len(self.savings) - 1

    @property
    def is_whole(self) -> bool:
        return self.reach == self.outlook.years

    @property
    def npv(self) -> float:
        return self.npvs[-1]

    @property
    def payback(self) -> float | None:
        """In years, without discounting. None if that is not within `reach`."""
        return _lasting_zero(list(accumulate(self.savings)))

    @property
    def discounted_payback(self) -> float | None:
        return _lasting_zero(self.npvs)

    @property
    def is_cut_short(self) -> bool:
        """Whether growth leaves a plan without room, which it had in the first year."""
        return 0 < self.reach < self.outlook.years

    def without_growth(self) -> "CashFlow":
        return replace(self, outlook=replace(self.outlook, growth=Growth(0.0)))

    def with_growth_shifted(self, step: float) -> "CashFlow":
        """Over the years that this one reaches."""
        growth = self.outlook.growth.shifted(step)
        return replace(self, outlook=replace(self.outlook, years=self.reach, growth=growth))


def _lasting_zero(totals: list[float]) -> float | None:
    """When a running total gets to zero and stays there. A year's saving comes in evenly."""
    noise = ROUNDING * abs(totals[0])
    if len(totals) == 1 or totals[-1] < -noise:
        return None
    behind = [year for year, total in enumerate(totals) if total < -noise]
    if not behind:
        return 0.0
    year = behind[-1]
    return year + min(1.0, totals[year] / (totals[year] - totals[year + 1]))
