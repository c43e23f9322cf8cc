"""Hubs that the solver may open or close, and the limit on their number."""

from collections.abc import Iterator

from postscen.model import words
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Rule
from postscen.model.scenario import Scenario


class OptionalHubs(Rule):
    """Their price is the fixed cost of those that a placement has open."""

    name, title = "optional hubs", "hubs left to the solver"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.chooses_hubs

    def sentence(self, scenario: Scenario) -> str:
        optional = sum(hub.status == "optional" for hub in scenario.hubs)
        return f"The solver opens or closes {words.count(optional, 'optional hub')}."


class HubLimit(Rule):
    name, title, obstacle = "max_hubs", "a limit on hubs", "max_hubs"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.max_hubs is not None

    def sentence(self, scenario: Scenario) -> str:
        return f"At most {words.count(_most(scenario), 'hub')} may be open."

    def condition(self, scenario: Scenario) -> str:
        return f"at most {words.count(_most(scenario), 'hub')}"

    def lifted(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_hubs=None)

    def breaches(self, placement: Placement) -> Iterator[str]:
        count, most = int(placement.open.sum()), _most(placement.scenario)
        if count > most:
            yield f"The plan has {words.count(count, 'open hub')}, and the limit is {most:,}."


def _most(scenario: Scenario) -> int:
    return int(scenario.settings.max_hubs or 0)
