"""What free routing takes and finds. This module is light enough for pages."""

from pydantic import BaseModel

from postscen.model.result import Status
from postscen.model.rules import rules_in_use
from postscen.model.rules.rule import Rule
from postscen.model.scenario import Role, Scenario

_REFUSED = (
    "same_hub",
    "max_moves",
    "move_cost",
    "optional hubs",
    "pooled tariffs",
    "plan_for days",
    "hub_products",
    "fleet",
    "modes",
    "transfer_cost",
    "route_locks",
)


def refused_rules(scenario: Scenario) -> list[Rule]:
    return [rule for rule in rules_in_use(scenario) if rule.name in _REFUSED]


class Split(BaseModel):
    """An office that uses several hubs in one direction."""

    office: str
    role: Role
    hubs: dict[str, float]  # its volume at each


class Findings(BaseModel):
    """A result's `details`. The figures are for one hub an office, at the same prices."""

    single_hub_cost: float | None = None
    single_hub_bound: float | None = None
    single_hub_status: Status = "unknown"
    splits: list[Split] = []
