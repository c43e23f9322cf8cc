"""Solving all that a report needs, once."""

from collections.abc import Callable, Sequence

from postscen.analysis.better_plans import improved
from postscen.analysis.case import TODAYS_PLAN, solved_case, todays_case
from postscen.analysis.today import REPLANNED, Today
from postscen.model.result import Plan, Result
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant
from postscen.reports.report import Report, WithoutPlan
from postscen.workspace.names import short_name

Solve = Callable[[str, Scenario, Plan | None], Result]  # takes a name and a plan to start from


def solved_report(
    variants: Sequence[Variant], solve: Solve
) -> tuple[Report | None, list[WithoutPlan]]:
    """The first variant is the baseline, and gives today's plan. If it has no plan, there is no
    report."""
    todays_plan = todays_case(TODAYS_PLAN, variants[0])
    network = Today(todays_plan).network if todays_plan else None
    wanted = [(variant.scenario.name, variant.scenario) for variant in variants]
    results = _solved([*wanted, (REPLANNED, network.scenario)] if network else wanted, solve)
    cases, without_plan = [], []
    for colour, (variant, result) in enumerate(zip(variants, results)):
        name = _name(variant, variants)
        if case := solved_case(name, variant, result, colour):
            cases.append(case)
        else:
            without_plan.append(WithoutPlan(name, result))
    if results[0].plan is None:
        return None, without_plan
    today = None
    if todays_plan and network:
        replanned = solved_case(REPLANNED, network, results[-1], len(variants))
        today = Today(todays_plan, replanned, results[-1].status == "infeasible")
        cases = [todays_plan, *cases] if len(cases) == 1 else cases
    return Report(cases, today=today, without_plan=without_plan), without_plan


def _name(variant: Variant, variants: Sequence[Variant]) -> str:
    """An exported variant may bear its network's name, under which it would pass for today."""
    what_ifs = [step for step in variant.steps_in_force if not step.change.corrects_today]
    name, changes = variant.scenario.name, short_name(what_ifs, "")
    is_shared = sum(other.scenario.name == name for other in variants) > 1
    if what_ifs and changes not in name and (is_shared or len(variants) == 1):
        return f"{name} ({changes})"
    return name


def _solved(wanted: Sequence[tuple[str, Scenario]], solve: Solve) -> list[Result]:
    """Equal inputs share one run, and each scenario is offered the plans of the others."""
    runs: dict[str, tuple[Scenario, Result]] = {}
    start = None
    for name, scenario in wanted:
        if scenario.fingerprint not in runs:
            result = solve(name, scenario, start)
            runs[scenario.fingerprint] = scenario, result
            start = start or result.plan
    plans = [result.plan for _, result in runs.values()]
    best = {
        key: improved(solved_for, result, plans) or result
        for key, (solved_for, result) in runs.items()
    }
    return [best[scenario.fingerprint] for _, scenario in wanted]
