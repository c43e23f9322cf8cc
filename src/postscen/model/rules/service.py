"""The prices of late mail and of CO2."""

from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Rule
from postscen.model.scenario import Scenario


class Lateness(Rule):
    name, title, part = "late_cost", "a cost of late mail", "lateness"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.prices_lateness

    def sentence(self, scenario: Scenario) -> str:
        settings = scenario.settings
        return (
            f"Late mail costs {settings.money(settings.late_cost)} per {settings.unit or 'unit'}."
        )

    def cost(self, placement: Placement) -> float:
        return placement.late_volume * placement.scenario.settings.late_cost


class Carbon(Rule):
    name, title, part = "carbon_price", "a price of CO2", "carbon"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.carbon_price > 0 and scenario.has_co2

    def sentence(self, scenario: Scenario) -> str:
        return f"A tonne of CO2e costs {scenario.settings.money(scenario.settings.carbon_price)}."

    def cost(self, placement: Placement) -> float:
        return placement.co2_kg / 1000 * placement.scenario.settings.carbon_price
