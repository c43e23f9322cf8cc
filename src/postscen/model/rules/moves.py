"""The limit and the price on offices that leave today's hubs. Without that plan, nobody moves."""

from collections.abc import Iterator

from postscen.model import words
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Rule
from postscen.model.scenario import Scenario


class MoveLimit(Rule):
    name, title, obstacle = "max_moves", "a limit on moves", "max_moves"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.max_moves is not None and bool(scenario.current)

    def sentence(self, scenario: Scenario) -> str:
        return f"At most {words.count(_most(scenario), 'office')} may leave today's hubs."

    def condition(self, scenario: Scenario) -> str:
        return f"at most {words.count(_most(scenario), 'move')}"

    def lifted(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_moves=None)

    def breaches(self, placement: Placement) -> Iterator[str]:
        moves, most = int(placement.moved.sum()), _most(placement.scenario)
        if moves > most:
            yield f"The plan moves {words.count(moves, 'office')}, and the limit is {most:,}."


class MoveCost(Rule):
    name, title, part = "move_cost", "a cost of moves", "moves"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.move_cost > 0 and bool(scenario.current)

    def sentence(self, scenario: Scenario) -> str:
        return f"A move costs {scenario.settings.money_per_period(scenario.settings.move_cost)}."

    def cost(self, placement: Placement) -> float:
        return float(placement.moved.sum() * placement.scenario.settings.move_cost)


def _most(scenario: Scenario) -> int:
    return int(scenario.settings.max_moves or 0)
