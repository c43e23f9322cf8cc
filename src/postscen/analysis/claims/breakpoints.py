"""What a plan would cost with a breakpoint of a tariff somewhere else."""

from collections.abc import Sequence

from postscen.analysis.case import Case
from postscen.analysis.tariff_curve import costs_by_breakpoint
from postscen.model import words
from postscen.model.scenario import Scenario
from postscen.model.tariff import Tariff

_HINT = "Drag a breakpoint to move it."


def breakpoint_sentences(
    scenario: Scenario,
    tariff: Tariff,
    stops: Sequence[Sequence[float]],
    plan: Case | None,
    zone: int = 0,
) -> tuple[str, list[dict[float, str]]]:
    """One for the tariff as it is, and one for each stop of each breakpoint. A plan that breaks
    a rule gets no cost."""
    volume, money = scenario.settings.volume, scenario.settings.money_per_period
    if plan is None or plan.breaks_rules:
        return _HINT, [{top: f"At {volume(top)}." for top in tops} for tops in stops]
    name = plan.name[0].lower() + plan.name[1:]
    before = plan.running_cost

    def sentence(top: float, cost: float) -> str:
        cost -= plan.priced.breakdown.one_off
        share = words.percent(cost / before - 1, signed=True) if before else "0%"
        change = "" if share == "0%" else f" ({share})"
        return f"At {volume(top)}, {name} would cost {money(cost)}{change}."

    sentences = [
        {top: sentence(top, cost) for top, cost in zip(tops, costs)}
        for tops, costs in zip(stops, costs_by_breakpoint(plan, tariff, stops, zone))
    ]
    return f"{_HINT} As they stand, {name} costs {money(before)}.", sentences
