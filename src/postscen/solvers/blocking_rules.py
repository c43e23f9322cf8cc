"""Which of a scenario's rules stand between it and a plan."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from postscen.model.changes.base import with_settings
from postscen.model.rules import RULE_TITLES, rules_in_use
from postscen.model.scenario import Scenario
from postscen.solvers.diagnosis import obvious_reasons

_LOCKS = "locks"


def _without_locks(scenario: Scenario) -> Scenario:
    current = tuple(replace(row, locked=False) for row in scenario.current)
    return replace(scenario, current=current, locks=())


def _without_homes(scenario: Scenario) -> Scenario:
    return replace(scenario, hubs=tuple(replace(hub, home_office="") for hub in scenario.hubs))


_LIFTED: dict[str, Callable[[Scenario], Scenario]] = {
    "max_moves": lambda scenario: with_settings(scenario, max_moves=None),
    "same_hub": lambda scenario: with_settings(scenario, same_hub=False),
    "max_hubs": lambda scenario: with_settings(scenario, max_hubs=None),
    "home_office": _without_homes,
    _LOCKS: _without_locks,
}


def blocking_rules(scenario: Scenario) -> list[str]:
    """In words, for a scenario that has no plan. Empty if it plainly has none without them either.

    Where no single rule is plainly to blame, all that the proof rests on are named.
    """
    in_use = [*rules_in_use(scenario), *([_LOCKS] if scenario.binding_locks else [])]
    rules = [rule for rule in _LIFTED if rule in in_use]
    if not rules or obvious_reasons(_lifting(scenario, rules)):
        return []
    if obvious_reasons(scenario):
        rules = [rule for rule in rules if not obvious_reasons(_lifting(scenario, [rule]))] or rules
    return [RULE_TITLES.get(rule, f"the {rule}") for rule in rules]


def _lifting(scenario: Scenario, rules: Iterable[str]) -> Scenario:
    for rule in rules:
        scenario = _LIFTED[rule](scenario)
    return scenario
