"""What it costs to open and close hubs, and the limits on how many may be."""

from collections.abc import Iterator

from postscen.model import words
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Rule
from postscen.model.scenario import Scenario


class OneOffCosts(Rule):
    name, title, part = "one-off costs", "the costs of opening and closing hubs", "one_off"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.has_one_off_costs

    def sentence(self, scenario: Scenario) -> str:
        settings = scenario.settings
        years = words.count(int(settings.years or 0), "year")
        rate = f" at {words.percent(settings.discount_rate)}" if settings.discount_rate else ""
        return f"The solver weighs opening and closing costs as if spread over {years}{rate}."

    def cost(self, placement: Placement) -> float:
        return placement.investment * placement.scenario.settings.one_off_share


class OpeningLimit(Rule):
    name, title, obstacle = "max_opened", "a limit on new hubs", "max_opened"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.max_opened is not None

    def sentence(self, scenario: Scenario) -> str:
        most = int(scenario.settings.max_opened or 0)
        return (
            f"At most {words.count(most, 'hub')} may be built." if most else "No hub may be built."
        )

    def condition(self, scenario: Scenario) -> str:
        return f"at most {words.count(int(scenario.settings.max_opened or 0), 'new hub')}"

    def lifted(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_opened=None)

    def breaches(self, placement: Placement) -> Iterator[str]:
        count, most = int(placement.opened.sum()), int(placement.scenario.settings.max_opened or 0)
        if count > most:
            yield f"The plan opens {words.count(count, 'new hub')}, and the limit is {most:,}."


class ClosingLimit(Rule):
    name, title, obstacle = "max_closed", "a limit on closures", "max_closed"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.max_closed is not None

    def sentence(self, scenario: Scenario) -> str:
        most = int(scenario.settings.max_closed or 0)
        return f"At most {most:,} of today's hubs may close." if most else "No hub may close."

    def condition(self, scenario: Scenario) -> str:
        return f"at most {words.count(int(scenario.settings.max_closed or 0), 'closure')}"

    def lifted(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_closed=None)

    def breaches(self, placement: Placement) -> Iterator[str]:
        count, most = int(placement.closed.sum()), int(placement.scenario.settings.max_closed or 0)
        if count > most:
            yield f"The plan closes {count:,} of today's hubs, and the limit is {most:,}."
