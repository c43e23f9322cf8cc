"""One run of a method on a scenario, from the checks before it to its result."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from postscen.model.pricing import current_plan, price
from postscen.model.result import Plan, Progress, Result, status_of
from postscen.model.scenario import Scenario
from postscen.solvers.decomposition import decomposition
from postscen.solvers.diagnosis import obvious_reasons, trunk_reasons
from postscen.solvers.extra_capacity import least_extra_capacity
from postscen.solvers.methods import Options, available_cores
from postscen.solvers.monitor import Monitor, StoppedError
from postscen.solvers.ours import exact, heuristic
from postscen.solvers.paper_tree import algorithm_a, dive
from postscen.solvers.problem import build_problem, hubs_of
from postscen.solvers.warm_up import compile_kernels

LONGEST_DIAGNOSIS = 6.0  # seconds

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
    started = time.perf_counter()
    limit = options.seconds(len(scenario.offices))
    threads = options.threads or min(available_cores(), 8)
    if reasons := obvious_reasons(scenario):
        result = Result(options.method, "infeasible", "infeasible", reasons=tuple(reasons))
    elif not scenario.flows.any():
        priced = price(scenario, Plan({}, {}))
        cost, breakdown = priced.cost, priced.breakdown
        result = Result(options.method, "optimal", "gap", cost, cost, 0.0, breakdown, priced.plan)
    else:
        problem = build_problem(scenario)
        gap, seed = options.gap, options.seed
        monitor = Monitor(
            scenario, problem, started, limit, gap, seed, threads, cancelled, on_progress
        )
        if (start or scenario.current) and options.method in ("heuristic", "exact"):
            monitor.start = hubs_of(scenario, problem, start or current_plan(scenario))
        result = _run(monitor, options.method)
    if result.status == "infeasible":
        seconds = min(LONGEST_DIAGNOSIS, max(0.4, started + limit - time.perf_counter()))
        if (remedy := least_extra_capacity(scenario, seconds, cancelled)) and remedy.extras:
            details = result.details | {"extra_capacity_is_least": remedy.least}
            result = replace(result, extra_capacity=remedy.extras, details=details)
    details = result.details | {"seed": options.seed, "threads": threads}
    return replace(result, seconds=time.perf_counter() - started, details=details)


def _run(monitor: Monitor, method: str) -> Result:
    stop_reason = "exhausted"
    try:
        _METHODS[method](monitor)
    except StoppedError:
        stop_reason = "cancelled" if monitor.cancelled() else "time_limit"
    finally:
        monitor.close()
    if monitor.infeasible:
        reasons = monitor.reasons or trunk_reasons(monitor.scenario)
        return Result(method, "infeasible", "infeasible", reasons=tuple(reasons))
    cost = monitor.cost if math.isfinite(monitor.cost) else None
    bound = min(monitor.bound, monitor.cost)
    return Result(
        method=method,
        status=status_of(cost, bound),
        stop_reason="gap" if monitor.finished else stop_reason,
        cost=cost,
        lower_bound=bound,
        breakdown=monitor.priced.breakdown if monitor.priced else None,
        plan=monitor.priced.plan if monitor.priced else None,
        details=monitor.details,
    )
