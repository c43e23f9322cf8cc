"""Changes to what it costs to open and close hubs, to their limits, and to the years."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import Amount, BaseChange, MisfitError, check_product
from postscen.model.changes.hubs import HubChange
from postscen.model.products import Product
from postscen.model.scenario import Hub, Scenario
from postscen.model.schema.columns import MOST_YEARS
from postscen.model.suggestions.spreading import assumed_spreading, with_usual_spreading


class SetOneOffCost(HubChange):
    kind: Literal["set_one_off_cost"] = "set_one_off_cost"
    cost: Literal["opening", "closing"]
    amount: Amount

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {f"{self.cost}_cost": self.amount}

    def apply(self, scenario: Scenario) -> Scenario:
        return with_usual_spreading(super().apply(scenario))

    def describe(self, scenario: Scenario) -> str:
        what = "building" if self.cost == "opening" else "closing"
        if not self.amount:
            return f"{self.who(scenario)}: no {what} cost"
        before = {getattr(hub, f"{self.cost}_cost") for hub in self.chosen(scenario)}
        was = f" {words.number(max(before))} →" if len(before) == 1 and max(before) else ""
        now = scenario.settings.money(self.amount)
        return f"{self.who(scenario)}: {what} cost{was} {now}{assumed_spreading(scenario)}"


class LimitOpened(BaseChange):
    kind: Literal["limit_opened"] = "limit_opened"
    most: int | None = Field(ge=0)

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_opened=self.most)

    def describe(self, scenario: Scenario) -> str:
        if self.most is None:
            return "No limit on new hubs"
        return f"At most {words.count(self.most, 'new hub')}" if self.most else "No new hubs"


class LimitClosed(BaseChange):
    kind: Literal["limit_closed"] = "limit_closed"
    most: int | None = Field(ge=0)

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_closed=self.most)

    def describe(self, scenario: Scenario) -> str:
        if self.most is None:
            return "No limit on closures"
        return f"At most {words.count(self.most, 'closure')}" if self.most else "No closures"


class SetYears(BaseChange):
    kind: Literal["set_years"] = "set_years"
    years: int | None = Field(ge=1, le=MOST_YEARS)

    def apply(self, scenario: Scenario) -> Scenario:
        if self.years is None and scenario.has_one_off_costs:
            raise MisfitError("the building and closing costs need years to be spread over")
        return scenario.with_settings(years=self.years)

    def describe(self, scenario: Scenario) -> str:
        if self.years is None:
            return "No years for the business case"
        return f"A business case over {words.count(self.years, 'year')}"


class SetDiscountRate(BaseChange):
    kind: Literal["set_discount_rate"] = "set_discount_rate"
    rate: float = Field(ge=0, le=1)

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(discount_rate=self.rate)

    def describe(self, scenario: Scenario) -> str:
        return f"Discount rate {words.exact(100 * self.rate)}%" if self.rate else "No discounting"


class SetGrowth(BaseChange):
    """It is for the business case, and changes no plan's cost."""

    kind: Literal["set_growth"] = "set_growth"
    product: str = ""  # blank is for all mail that has no growth of its own
    rate: float | None = Field(ge=-1, le=1)  # None leaves a product to that rate

    def apply(self, scenario: Scenario) -> Scenario:
        if not self.product:
            return scenario.with_settings(growth=self.rate or 0.0)
        check_product(scenario, self.product)
        products = {product.id: product for product in scenario.products}
        known = products.get(self.product, Product(self.product))
        if known.growth != self.rate:
            products[self.product] = replace(known, growth=self.rate)
        return replace(scenario, products=tuple(products.values()))

    def describe(self, scenario: Scenario) -> str:
        if self.product and self.rate is None:
            return f"{self.product} volumes grow like other mail"
        has_own = any(product.growth is not None for product in scenario.products)
        subject = f"{self.product or ('Other' if has_own else 'All')} volumes"
        if not self.rate:
            return f"{subject} stay level over the years"
        verb = "grow" if self.rate > 0 else "shrink"
        return f"{subject} {verb} by {words.exact(100 * abs(self.rate))}% a year"
