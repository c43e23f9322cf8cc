"""One run of a method on a scenario, from the checks before it to its result."""

from collections.abc import Callable
from dataclasses import replace

from postscen.model.pricing import current_plan, price
from postscen.model.result import Plan, Progress, Result, status_of
from postscen.model.scenario import Scenario
from postscen.solvers.diagnosis import obvious_reasons, trunk_reasons
from postscen.solvers.extra_capacity.remedy import least_extra_capacity
from postscen.solvers.methods import METHODS, Options
from postscen.solvers.paper.decomposition import decomposition
from postscen.solvers.paper.tree import algorithm_a, dive
from postscen.solvers.runtime.clock import Clock, StoppedError
from postscen.solvers.runtime.context import Context
from postscen.solvers.search_and_bound import exact, heuristic
from postscen.solvers.warm_up import compile_kernels

SHORTEST_DIAGNOSIS, LONGEST_DIAGNOSIS = 0.4, 6.0  # seconds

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
) -> Result:
    """The scenario must be valid. `heuristic` and `exact` begin from `start` or today's plan."""
    compile_kernels()
    clock = Clock(options.seconds(len(scenario.offices)), cancelled)
    if reasons := obvious_reasons(scenario):
        result = Result(options.method, "infeasible", "infeasible", reasons=tuple(reasons))
    elif not scenario.flows.any():
        priced = price(scenario, Plan({}, {}))
        cost, breakdown = priced.cost, priced.breakdown
        result = Result(options.method, "optimal", "gap", cost, cost, 0.0, breakdown, priced.plan)
    else:
        if not METHODS[options.method].takes_start:
            start = None
        elif start is None and scenario.current:
            start = current_plan(scenario)
        result = _run(Context(scenario, options, clock, start, on_progress), options.method)
    if result.status == "infeasible":
        seconds = min(max(clock.time_left, SHORTEST_DIAGNOSIS), LONGEST_DIAGNOSIS)
        result = _with_extra_capacity(result, scenario, Clock(seconds, cancelled))
    details = result.details | {"seed": options.seed, "threads": options.thread_count()}
    return replace(result, seconds=clock.seconds, details=details)


def _run(context: Context, method: str) -> Result:
    stop_reason = "exhausted"
    try:
        _METHODS[method](context)
    except StoppedError:
        stop_reason = "cancelled" if context.clock.cancelled() else "time_limit"
    finally:
        context.close()
    best = context.best
    if best.infeasible:
        reasons = best.reasons or trunk_reasons(context.scenario)
        return Result(method, "infeasible", "infeasible", reasons=tuple(reasons))
    cost = best.cost if best.priced else None
    bound = min(best.bound, best.cost)
    return Result(
        method=method,
        status=status_of(cost, bound),
        stop_reason="gap" if best.settled else stop_reason,
        cost=cost,
        lower_bound=bound,
        breakdown=best.priced.breakdown if best.priced else None,
        plan=best.priced.plan if best.priced else None,
        details=context.details,
    )


def _with_extra_capacity(result: Result, scenario: Scenario, clock: Clock) -> Result:
    remedy = least_extra_capacity(scenario, clock)
    if remedy is None:
        return result
    details = {"extra_capacity_is_least": remedy.least, "extra_capacity_is_checked": True}
    return replace(result, extra_capacity=remedy.extras, details=result.details | details)
