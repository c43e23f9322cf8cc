"""Changes to the operating rules: one hub for both directions, moves, and overflow."""

from typing import Any, Literal

from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import Amount, BaseChange, MisfitError, price_per_unit
from postscen.model.changes.hubs import HubChange
from postscen.model.scenario import Hub, Scenario


class SetSameHub(BaseChange):
    kind: Literal["set_same_hub"] = "set_same_hub"
    same_hub: bool

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(same_hub=self.same_hub)

    def describe(self, scenario: Scenario) -> str:
        return "One hub for both directions" if self.same_hub else "A hub for each direction"


class LimitMoves(BaseChange):
    kind: Literal["limit_moves"] = "limit_moves"
    most: int | None = Field(ge=0)

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_moves=self.most)

    def describe(self, scenario: Scenario) -> str:
        if self.most is None:
            return "No limit on moves"
        if not self.most and scenario.chooses_routes:
            return "Every office kept where it is"
        return f"At most {words.count(self.most, 'move')}" if self.most else "No moves"


class SetMoveCost(BaseChange):
    kind: Literal["set_move_cost"] = "set_move_cost"
    amount: Amount

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(move_cost=self.amount)

    def describe(self, scenario: Scenario) -> str:
        if not self.amount:
            return "Moves are free"
        return f"A move costs {scenario.settings.money_per_period(self.amount)}"


class SetOverflowCost(HubChange):
    kind: Literal["set_overflow_cost"] = "set_overflow_cost"
    amount: Amount | None  # None makes the capacities hard

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {"overflow_cost": self.amount}

    def describe(self, scenario: Scenario) -> str:
        if self.amount is None:
            return f"{self.who(scenario)}: no overflow"
        return f"{self.who(scenario)}: overflow at {price_per_unit(scenario, self.amount)}"


class SetPeriodsPerYear(BaseChange):
    """Headlines use it for their yearly figures, and one-off costs are spread by it."""

    kind: Literal["set_periods_per_year"] = "set_periods_per_year"
    periods: float | None = Field(gt=0, allow_inf_nan=False)

    def apply(self, scenario: Scenario) -> Scenario:
        if self.periods is None and scenario.has_one_off_costs:
            raise MisfitError("the building and closing costs need it, to be spread over the years")
        return scenario.with_settings(periods_per_year=self.periods)

    def describe(self, scenario: Scenario) -> str:
        if self.periods is None:
            return "No yearly figures"
        return f"{words.exact(self.periods)} {scenario.settings.period or 'period'}s a year"


class SetMaxFill(BaseChange):
    kind: Literal["set_max_fill"] = "set_max_fill"
    fill: float = Field(ge=1e-6, le=1)

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_fill=self.fill)

    def describe(self, scenario: Scenario) -> str:
        return (
            "Hubs may be full"
            if self.fill == 1
            else f"Hubs at most {words.percent(self.fill)} full"
        )
