"""Taking back idle moves: of the plans that cost about the same, the one nearest the start.

Short anneals between each office's hub and its starting hub, with a charge on the former, undo
chains of moves. On smaller networks the proof leaves a part of the target gap for this, and larger
ones use what is left of the gap at the end. The reported gap is that of the plan returned, and a
run that met its target still meets it. The nearest plan is searched for, not proven, and a run that
is stopped skips the search.
"""

from dataclasses import replace

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.anneals import Anneals
from postscen.solvers.terms.sites import Sites


def steadied(
    problem: Problem, plan: PlanArrays, start: PlanArrays, ceiling: float, clock: Clock
) -> PlanArrays:
    """A plan that costs at most `ceiling`, with as many offices back at the start as were found.

    `start` has NO_HUB where it names no usable hub.
    """
    before = _where(start[0], plan[0]), _where(start[1], plan[1])
    if _changes(plan, before) == 0 or (problem.fits(before) and problem.cost(before) <= ceiling):
        return before
    if problem.sites:
        before = _among_open_hubs(problem.sites, plan, before)
    cost, generator = problem.cost(plan), np.random.default_rng(0)
    for charge in problem.params.steadying.charges:
        if clock.should_stop() or cost > ceiling:
            break
        trial = _with_charge(problem, plan, before, charge * (ceiling - cost), generator, clock)
        is_nearer = _changes(trial, before) < _changes(plan, before) and problem.fits(trial)
        if is_nearer and (trial_cost := problem.cost(trial)) <= ceiling:
            plan, cost = trial, trial_cost
    return _single_returns(problem, plan, before, ceiling - cost, clock)


def _where(hubs: np.ndarray, otherwise: np.ndarray) -> np.ndarray:
    return np.where(hubs == NO_HUB, otherwise, hubs)


def _among_open_hubs(sites: Sites, plan: PlanArrays, before: PlanArrays) -> PlanArrays:
    """An office cannot go back to a hub that the plan closes, or leave the one that it hosts."""
    used, found = sites.used(plan), []
    for hubs, wanted, hosts in zip(plan, before, sites.home):
        stays = (sites.optional & ~used)[wanted] | np.isin(np.arange(len(hubs)), hosts[used])
        found.append(np.where(stays, hubs, wanted))
    return found[0], found[1]


def _changes(plan: PlanArrays, before: PlanArrays) -> int:
    return sum(int((plan[side] != before[side]).sum()) for side in SIDES)


def _with_charge(
    problem: Problem,
    plan: PlanArrays,
    before: PlanArrays,
    charge: float,
    generator: np.random.Generator,
    clock: Clock,
) -> PlanArrays:
    """Anneals between each office's hubs now and before, to undo chains through full hubs."""
    hubs = np.arange(problem.hub_count)
    lanes = before[0][:, None] == hubs, before[1][:, None] == hubs
    first, second = (
        replace(side, cost=side.cost + charge * ~at_first)
        for side, at_first in zip(problem.sides, lanes)
    )
    charged = replace(problem, sides=(first, second))
    settings = problem.params.steadying.annealing
    scale = max(charge, 1e-12 * problem.ceiling) / settings.temperature
    return Anneals(scale, generator, clock).whole(charged, plan, lanes, settings)


def _single_returns(
    problem: Problem, plan: PlanArrays, before: PlanArrays, money: float, clock: Clock
) -> PlanArrays:
    """Sends offices back one at a time, the cheapest first. With one side held still, the table
    is exact for any number of them."""
    for side in SIDES:
        if clock.should_stop():
            break
        away, hubs = np.flatnonzero(plan[side] != before[side]), np.arange(problem.hub_count)
        lanes = (plan[side][:, None] == hubs) | (before[side][:, None] == hubs)
        table = problem.table(side, plan[1 - side], lanes)
        extras = table[before[side][away], away] - table[plan[side][away], away]
        for extra, office in sorted(zip(extras.tolist(), away.tolist())):
            if (
                extra > money + (problem.pairing.move_cost if problem.pairing else 0.0)
                or clock.should_stop()
            ):
                break
            trial = plan[0].copy(), plan[1].copy()
            trial[side][office] = before[side][office]
            extra += problem.rules_cost(trial) - problem.rules_cost(plan)
            if extra <= money and problem.fits(trial):
                plan, money = trial, money - extra
    return plan
