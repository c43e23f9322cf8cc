"""One run of a method on a scenario, from the checks before it to its result."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace

from postscen.model.costs.pricing import PricedPlan, current_plan, price
from postscen.model.result import (
    AVERAGE_DAY_PLAN,
    OTHER_HUB_SETS,
    Plan,
    Progress,
    Result,
    check_bound,
    status_of,
)
from postscen.model.scenario import Scenario
from postscen.solvers import average_day
from postscen.solvers.infeasibility.diagnosis import joint_reasons, obvious_reasons
from postscen.solvers.infeasibility.fixes import priced_fixes
from postscen.solvers.infeasibility.remedy import least_extra_capacity
from postscen.solvers.methods import METHODS, Options, check_rules
from postscen.solvers.paper.decomposition import decomposition
from postscen.solvers.paper.tree import algorithm_a, dive
from postscen.solvers.params import USUAL, Params
from postscen.solvers.runtime.clock import Clock, StoppedError
from postscen.solvers.runtime.context import Context
from postscen.solvers.schedule import exact, heuristic
from postscen.solvers.warm_up import compile_kernels

_HUBS_NAMED = 3
_METHODS = {
    "heuristic": heuristic,
    "exact": exact,
    "decomposition": decomposition,
    "algorithm-a": algorithm_a,
    "dive": dive,
}


def run_method(
    scenario: Scenario,
    options: Options,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
    params: Params = USUAL,
) -> Result:
    """The scenario must be valid. `heuristic` and `exact` begin from `start` or today's plan."""
    check_rules(options.method, scenario)
    compile_kernels(scenario)
    clock = Clock(options.seconds(len(scenario.offices)), cancelled)
    if start is None and scenario.current:
        start = current_plan(scenario)
    if reasons := obvious_reasons(scenario):
        result = Result(options.method, "infeasible", "infeasible", reasons=tuple(reasons))
    elif not scenario.planned_flows.any():
        priced = price(scenario, Plan({}, {}))
        result = _with_plan(
            Result(options.method, "optimal", "gap", lower_bound=priced.cost), priced
        )
    else:
        own_start = start if METHODS[options.method].takes_start else None
        reserve = average_day.seconds_for(scenario, options, clock.limit)
        own_clock = copy(clock)
        own_clock.limit -= reserve
        result = _run(scenario, options, own_clock, own_start, params, on_progress)
        if reserve and result.plan and not cancelled():
            result = _beside_average_day(
                result, scenario, options, Clock(reserve, cancelled), params
            )
    if result.status == "infeasible":
        result = _with_extra_capacity(result, scenario, options, start, clock, params)
    details = result.details | {"seed": options.seed, "threads": options.thread_count()}
    return replace(result, seconds=clock.seconds, details=details)


def _beside_average_day(
    result: Result, scenario: Scenario, options: Options, clock: Clock, params: Params
) -> Result:
    """Solves the mean of the days, and takes that plan if it does better on the days too."""
    quick = replace(options, method="heuristic", gap=max(options.gap, average_day.GAP))
    mean = average_day.average_day(scenario)
    if not (usual := _run(mean, quick, clock, result.plan, params).plan):
        return result
    result = replace(result, details=result.details | {AVERAGE_DAY_PLAN: usual.stored()})
    priced, best = price(scenario, usual), result.cost or 0.0
    if priced.breaches or priced.cost >= best * (1 - options.gap):
        return result
    check_bound(result.lower_bound or 0.0, priced.cost)
    return _with_plan(replace(result, status=status_of(priced.cost, result.lower_bound)), priced)


def _run(
    scenario: Scenario,
    options: Options,
    clock: Clock,
    start: Plan | None,
    params: Params,
    on_progress: Callable[[Progress], None] | None = None,
    known: Plan | None = None,
) -> Result:
    try:
        context = Context(scenario, options, clock, start, on_progress, params)
    except StoppedError:
        return Result(options.method, "unknown", "cancelled")
    if known:
        context.offer(known)
    return _result_of(context, options)


def _result_of(context: Context, options: Options) -> Result:
    method, clock, best, stop_reason = options.method, context.clock, context.best, "exhausted"
    reserve = context.params.steadying.time_fraction * clock.limit if context.steadiness else 0.0
    clock.limit -= reserve
    try:
        _METHODS[method](context)
    except StoppedError:
        stop_reason = "cancelled" if clock.cancelled() else "time_limit"
    finally:
        context.close()
    if best.infeasible:
        reasons = best.reasons or joint_reasons(context.scenario)
        return Result(method, "infeasible", "infeasible", reasons=tuple(reasons))
    if best.settled:
        stop_reason = "gap"
    if context.steadiness and stop_reason != "cancelled":
        context.steadiness.finish(Clock(max(clock.time_left, 0) + reserve, clock.cancelled))
    bound = min(best.bound, best.cost)
    status = status_of(best.cost if best.priced else None, bound)
    if context.problem.sites and best.priced:
        context.details[OTHER_HUB_SETS] = _other_hub_sets(context, best.priced)
    result = Result(method, status, stop_reason, lower_bound=bound, details=context.details)
    return _with_plan(result, best.priced) if best.priced else result


def _other_hub_sets(context: Context, best: PricedPlan) -> list[list[str]]:
    """The ids of all their open hubs, from the cheapest set up."""
    network, hubs, found = best.network, context.scenario.hubs, []
    for optional in sorted(context.hub_sets, key=context.hub_sets.__getitem__):
        is_open = network.always_open.copy()
        is_open[list(optional)] = True
        if (is_open != best.open).any():
            found.append([hub.id for hub, opens in zip(hubs, is_open) if opens])
        if len(found) == context.params.hubs.sets_listed:
            break
    return found


def _with_plan(result: Result, priced: PricedPlan) -> Result:
    figures = {"cost": priced.cost, "breakdown": priced.breakdown, **priced.figures}
    return replace(result, plan=priced.plan, **figures)


def _with_extra_capacity(
    result: Result,
    scenario: Scenario,
    options: Options,
    start: Plan | None,
    clock: Clock,
    params: Params,
) -> Result:
    share = 1.0 if options.capacity_price is None else 0.3
    shortest, longest = params.remedies.seconds
    seconds = min(max(share * clock.time_left, shortest), longest)
    if remedy := least_extra_capacity(scenario, Clock(seconds, clock.cancelled), params):
        details = {"extra_capacity_is_least": remedy.least, "extra_capacity_is_checked": True}
        result = replace(result, extra_capacity=remedy.extras, details=result.details | details)
        if scenario.planned_days:
            nearest = price(scenario, remedy.plan).breaches
            named = (
                f"In the plan that comes nearest, {breach}" for breach in nearest[:_HUBS_NAMED]
            )
            result = replace(result, reasons=(*result.reasons, *named))
    if options.capacity_price is None:
        return result

    def solve(enlarged: Scenario, fitting: Plan | None, fraction: float) -> Result:
        if reasons := obvious_reasons(enlarged):
            return Result("exact", "infeasible", "infeasible", reasons=tuple(reasons))
        limit = Clock(max(fraction * clock.time_left, shortest), clock.cancelled)
        return _run(enlarged, replace(options, method="exact"), limit, start, params, known=fitting)

    return replace(result, fixes=priced_fixes(scenario, remedy, options.capacity_price, solve))
