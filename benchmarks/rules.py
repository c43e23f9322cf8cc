"""`exact` under each operating rule, and under all of them.

    python benchmarks/rules.py SECONDS SCENARIO...

Each scenario needs a plan for today, from whose cost the prices are set.
"""

import sys

import postscen
from measure import exact_outcome, print_row
from postscen.model import changes
from postscen.model.scenario import ROLES
from postscen.model.variants.variant import Variant


def rule_sets(scenario: postscen.Scenario) -> dict[str, list[changes.Change]]:
    cost, offices, volume = (
        postscen.evaluate(scenario).cost or 0,
        len(scenario.offices),
        scenario.flows.sum(),
    )
    rules: dict[str, changes.Change] = {
        "same_hub": changes.SetSameHub(same_hub=True),
        "max_moves": changes.LimitMoves(most=max(3, offices // 20)),
        "move_cost": changes.SetMoveCost(amount=0.05 * cost / offices),
        "overflow_cost": changes.SetOverflowCost(amount=0.3 * cost / volume),
    }
    capacities = {role: sum(hub.capacity(role) for hub in scenario.hubs) for role in ROLES}
    full = [
        changes.ScaleCapacity(role=role, factor=volume / 0.99 / capacities[role]) for role in ROLES
    ]
    return {
        **{name: [rule] for name, rule in rules.items()},
        "All four": list(rules.values()),
        "overflow_cost, 99% full": [*full, rules["overflow_cost"]],
        "The same at ten times the price": [
            *full,
            changes.SetOverflowCost(amount=3 * cost / volume),
        ],
        "All four, 99% full": [*full, *rules.values()],
    }


def main(seconds: float, paths: list[str]) -> None:
    scenarios = [postscen.load(path) for path in paths]
    sets = [rule_sets(scenario) for scenario in scenarios]
    print_row("Rules", *(scenario.name for scenario in scenarios), heading=True)
    for name in sets[0]:
        variants = (Variant(base, tuple(own[name])) for base, own in zip(scenarios, sets))
        print_row(name, *(exact_outcome(variant.scenario, seconds) for variant in variants))


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2:])
