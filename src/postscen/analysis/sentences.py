"""What a result proves, in plain words."""

from postscen.model import words
from postscen.model.result import Result
from postscen.model.scenario import Scenario


def proof_sentence(result: Result) -> str:
    if result.method == "evaluate":
        return "The plan breaks these rules:" if result.reasons else "The plan keeps every rule."
    if result.status == "infeasible":
        return "No plan exists:"
    if result.status == "unknown":
        return "No plan was found in the time allowed. One may still exist: allow more time."
    if result.status == "optimal":
        return "Proven optimal: no plan is more than 0.01% cheaper."
    if result.gap is None:
        return "There is no proof yet of how close this is to the best plan."
    return f"Proven within {words.proven_percent(result.gap)} of the best possible plan."


def extra_capacity_sentence(scenario: Scenario, result: Result) -> str:
    volume = scenario.settings.volume
    parts = [
        f"{scenario.hubs[scenario.hub_index[extra.hub]].label} +{volume(extra.amount)} {extra.role}"
        for extra in result.extra_capacity
    ]
    least = result.details.get("extra_capacity_is_least")
    opening = "The least extra capacity" if least else "The least extra capacity found"
    return f"{opening} that makes room: {words.listing(parts, 12)}."
