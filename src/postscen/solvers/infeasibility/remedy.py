"""Finding the extra capacity, and checking it before it is offered."""

from dataclasses import dataclass, replace

import numpy as np

from postscen.model.changes import AddCapacity
from postscen.model.costs.network import network_of
from postscen.model.costs.pricing import price
from postscen.model.result import ExtraCapacity, Plan
from postscen.model.scenario import ROLES, Role, Scenario
from postscen.solvers.infeasibility.greedy import pack_around, pack_pairs, pack_side
from postscen.solvers.infeasibility.model import least_overflow
from postscen.solvers.infeasibility.overflow import OverflowProblem, build_overflow_problem
from postscen.solvers.linehaul.ways import ways_of
from postscen.solvers.params import USUAL, Params
from postscen.solvers.problem.plans import plan_of
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.terms.routes import Routes

TOLERANCE = 1e-6  # of an average office's volume; covers HiGHS's tolerances and the format's slack


@dataclass(frozen=True)
class Remedy:
    extras: tuple[ExtraCapacity, ...]
    least: bool  # whether it is proven that no smaller total would do
    plan: Plan  # one that fits with them


def least_extra_capacity(scenario: Scenario, clock: Clock, params: Params = USUAL) -> Remedy | None:
    """Capacity with which a whole plan fits. None if no amount would do, or none is found in time.

    Only open and optional hubs grow, and only in the roles that they have.
    """
    problem = build_overflow_problem(scenario, params.remedies)
    if not all(side.reachable.any(1).all() for side in problem.sides):
        return None
    plan, bound = _search(problem, clock.portion(params.remedies.search_fraction))
    if plan is None:
        return None
    missing = {role: problem.overflow(side, plan[side]) for side, role in enumerate(ROLES)}
    extras = extras_for(scenario, missing)
    enlarged = AddCapacity(extras=extras).apply(scenario)
    fitting = plan_of(scenario, problem.sides, plan)
    if ways := ways_of(scenario):
        fitting = replace(fitting, routes=Routes(ways).listed(problem.sides, plan, None))
    if not extras or price(enlarged, fitting).breaches:
        return None
    return Remedy(extras, _reaches(problem, problem.total(plan), bound), fitting)


def extras_for(scenario: Scenario, missing: dict[Role, np.ndarray]) -> tuple[ExtraCapacity, ...]:
    """From the room that is missing by layer and hub. Only `max_fill` of what is added is room."""
    return tuple(
        ExtraCapacity(
            scenario.hubs[hub].id,
            role,
            float(missing[role][layer, hub] / loads.max_fill),
            loads.products[layer],
        )
        for role, loads in network_of(scenario).loads.items()
        for hub, layer in np.argwhere(missing[role].T > 0)
    )


def _search(problem: OverflowProblem, clock: Clock) -> tuple[PlanArrays | None, float]:
    """The best plan found that keeps every other rule, and a bound on any such plan's total."""
    if problem.sides_are_independent:
        return _sides_alone(problem, clock)
    best = _best_greedy_plan(problem, clock.portion(1 / 2))
    alone, bound = _sides_alone(problem, clock.portion(1 / 3))
    if problem.allows(alone):
        best = min(best, alone, key=problem.total)
    if not _reaches(problem, problem.total(best), bound):
        solved = least_overflow(problem, SIDES, best, clock)
        bound = max(bound, solved.bound)
        if solved.hubs and problem.allows((solved.hubs[0], solved.hubs[1])):
            best = min(best, (solved.hubs[0], solved.hubs[1]), key=problem.total)
    return best, bound


def _sides_alone(problem: OverflowProblem, clock: Clock) -> tuple[PlanArrays, float]:
    """A plan that ignores the trunks, and a bound that holds with them too."""
    plan = [pack_side(problem, side) for side in SIDES]
    totals = [problem.overflow(side, plan[side]).sum() for side in SIDES]
    bounds = [problem.simple_bound(side) for side in SIDES]
    unproven = [side for side in SIDES if not _reaches(problem, totals[side], bounds[side])]
    for done, side in enumerate(unproven):
        portion = clock.portion(1 / (len(unproven) - done))
        solved = least_overflow(problem, [side], [plan[side]], portion)
        bounds[side] = max(bounds[side], solved.bound)
        if solved.hubs and problem.overflow(side, solved.hubs[0]).sum() < totals[side]:
            plan[side] = solved.hubs[0]
    return (plan[0], plan[1]), sum(bounds)


def _best_greedy_plan(problem: OverflowProblem, clock: Clock) -> PlanArrays | None:
    """Tries each hub as the centre, first those with trunks to and from the most capacity."""
    if problem.sites:
        largest = problem.among_largest_sites()
        return _best_greedy_plan(largest, clock) if largest else None
    if problem.pairing:
        plan = pack_pairs(problem, problem.pairing)
        return plan if problem.allows(plan) else None
    outbound, inbound = (np.minimum(room, problem.flows.sum()) for room in problem.capacity)
    linked = outbound @ (problem.limits > 0) + (problem.limits > 0) @ inbound
    best, bound = None, sum(problem.simple_bound(side) for side in SIDES)
    for centre in np.argsort(-linked, kind="stable"):
        if clock.should_stop() or _reaches(problem, problem.total(best), bound):
            break
        packed = pack_around(problem, centre, clock)
        if packed and problem.allows(packed):
            best = min(best, packed, key=problem.total)
    return best


def _reaches(problem: OverflowProblem, total: float, bound: float) -> bool:
    return bool(total <= bound + TOLERANCE * problem.sides[0].volume.mean())
