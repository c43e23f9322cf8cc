"""What one run proves."""

import math
from collections.abc import Sequence

from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.labels import NO_PLAN_EXISTS
from postscen.model import words
from postscen.model.costs.network import network_of
from postscen.model.result import OPTIMAL_GAP, ExtraCapacity, Result, gap_between, status_of
from postscen.model.scenario import Scenario, Settings

_OPTIMAL = f"Proven optimal: no plan is more than {words.percent(OPTIMAL_GAP)} cheaper."


def proof_sentence(result: Result) -> str:
    """Where it ends in a colon, the result's reasons follow."""
    if result.method == "evaluate":
        return "The plan breaks these rules:" if result.reasons else "The plan keeps every rule."
    if result.status == "infeasible":
        return f"{NO_PLAN_EXISTS}:"
    if result.cost is None:
        return str(no_plan_statement(result))
    if result.status == "optimal":
        return _OPTIMAL
    if result.gap is None:
        return "There is no proof yet of how close this is to the best plan."
    return f"Proven within {words.proven_percent(result.gap)} of the best possible plan."


def proof_phrase(cost: float | None, lower_bound: float | None) -> str:
    """The short form, for a run that has a plan."""
    if status_of(cost, lower_bound) == "optimal":
        return "proven optimal"
    gap = gap_between(cost, lower_bound)
    return "without a proof" if gap is None else f"proven within {words.proven_percent(gap)}"


def solved_label(cost: float | None, lower_bound: float | None) -> str:
    """For a scenario's best run, which has a plan or has proven that there is none."""
    return NO_PLAN_EXISTS if cost is None else f"Solved, {proof_phrase(cost, lower_bound)}"


def status_label(status: str) -> str:
    return {"infeasible": "no plan exists", "unknown": "no plan found"}.get(status, status)


def progress_figures(
    cost: float | None, lower_bound: float | None, settings: Settings
) -> dict[str, str | None]:
    """None stands for a figure that the run does not have."""
    gap = gap_between(cost, lower_bound)
    bound = settings.money(words.rounded_down(lower_bound)) if lower_bound else None
    return {
        "Best plan found": None if cost is None else settings.money(cost),
        "No plan can cost less than": bound,
        "Proven gap": None if gap is None else words.proven_percent(gap),
    }


def no_plan_statement(result: Result, out_of_date: bool = False) -> Statement:
    if result.status == "infeasible" and out_of_date:
        title = "No plan existed before the latest changes."
        return Statement(title, "Solve again to see whether one does now.")
    if result.status == "infeasible":
        return Statement(f"{NO_PLAN_EXISTS}.", "This is proven; more time would not help.")
    if result.stop_reason in ("cancelled", "interrupted"):
        return Statement("The run was stopped before it found a plan.", "One may still exist.")
    if result.stop_reason == "time_limit":
        title = "No plan was found in the time allowed."
        return Statement(title, "One may still exist: allow more time.")
    return Statement("No plan was found.", "One may still exist: try the exact method.")


def without_plan_sentence(name: str, result: Result | None) -> str:
    """For a scenario that a comparison has to leave out."""
    if result and result.status == "infeasible":
        return joined(f"{NO_PLAN_EXISTS} for “{name}”.", *result.reasons[:1])
    return f"“{name}” has no plan yet, so it is left out."


def extras_in_words(scenario: Scenario, extras: Sequence[ExtraCapacity]) -> str:
    parts = [
        f"{scenario.hubs[scenario.hub_index[extra.hub]].label} "
        f"+{scenario.settings.volume(words.rounded_up(extra.amount))} {extra.role}"
        f"{f' for {extra.product}' if extra.product else ''}"
        for extra in extras
    ]
    return words.listing(parts, 12)


def extra_capacity_sentence(scenario: Scenario, result: Result) -> str:
    amounts = extras_in_words(scenario, result.extra_capacity)
    if not extra_capacity_suffices(scenario, result):
        return f"Extra capacity that would help, though the trunk lanes may need more: {amounts}."
    if result.details.get("extra_capacity_is_least"):
        return f"The least extra capacity that makes room: {amounts}."
    return f"Extra capacity that makes room, though less may do: {amounts}."


def extra_capacity_suffices(scenario: Scenario, result: Result) -> bool:
    """Results of earlier releases hold amounts that were worked out without the trunk lanes."""
    if result.details.get("extra_capacity_is_checked"):
        return True
    every_volume_fits = all(math.isinf(tariff.top) for tariff in scenario.tariffs)
    return every_volume_fits and bool(network_of(scenario).lanes["trunk"].allowed.all())
