"""Taking back idle moves: of the plans that cost about the same, the one nearest the start."""

from dataclasses import replace

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.problem import SIDES, PlanArrays, Problem
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.annealing import LAST_TEMPERATURE, Annealing, anneal_plan
from postscen.solvers.search.paired_annealing import PairedSearch
from postscen.solvers.sites import Sites

ROUNDS = 8
TOLLS = (1.0, 0.4, 0.15, 0.05, 0.01)  # on each changed lane, as fractions of the money left


def steadied(
    problem: Problem, plan: PlanArrays, start: PlanArrays, ceiling: float, clock: Clock
) -> PlanArrays:
    """A plan that costs at most `ceiling`, with as many offices back at the start as were found.

    `start` has NO_HUB where it names no usable hub.
    """
    home = _where(start[0], plan[0]), _where(start[1], plan[1])
    if _changes(plan, home) == 0 or (problem.fits(home) and problem.cost(home) <= ceiling):
        return home
    if problem.sites:
        home = _among_open_hubs(problem.sites, plan, home)
    cost, generator = problem.cost(plan), np.random.default_rng(0)
    for toll in TOLLS:
        if clock.should_stop() or cost > ceiling:
            break
        trial = _with_toll(problem, plan, home, toll * (ceiling - cost), generator, clock)
        is_nearer = _changes(trial, home) < _changes(plan, home) and problem.fits(trial)
        if is_nearer and (trial_cost := problem.cost(trial)) <= ceiling:
            plan, cost = trial, trial_cost
    return _single_returns(problem, plan, home, ceiling - cost, clock)


def _where(hubs: np.ndarray, otherwise: np.ndarray) -> np.ndarray:
    return np.where(hubs == NO_HUB, otherwise, hubs)


def _among_open_hubs(sites: Sites, plan: PlanArrays, home: PlanArrays) -> PlanArrays:
    """An office cannot go back to a hub that the plan closes, or leave the one that it hosts."""
    used, found = sites.used(plan), []
    for hubs, wanted, hosts in zip(plan, home, sites.home):
        stays = (sites.optional & ~used)[wanted] | np.isin(np.arange(len(hubs)), hosts[used])
        found.append(np.where(stays, hubs, wanted))
    return found[0], found[1]


def _changes(plan: PlanArrays, home: PlanArrays) -> int:
    return sum(int((plan[side] != home[side]).sum()) for side in SIDES)


def _with_toll(
    problem: Problem,
    plan: PlanArrays,
    home: PlanArrays,
    toll: float,
    generator: np.random.Generator,
    clock: Clock,
) -> PlanArrays:
    """Anneals between each office's hub and its home, which undoes chains through full hubs."""
    hubs = np.arange(problem.hub_count)
    lanes = home[0][:, None] == hubs, home[1][:, None] == hubs
    first, second = (
        replace(side, cost=side.cost + toll * ~at_home)
        for side, at_home in zip(problem.sides, lanes)
    )
    tolled = replace(problem, sides=(first, second))
    settings = Annealing(ROUNDS, 10 * LAST_TEMPERATURE)
    scale = max(toll, 1e-12 * problem.ceiling) / settings.temperature
    if not problem.moves_sides_together:
        return anneal_plan(tolled, plan, lanes, scale, settings, generator, clock)
    search = PairedSearch(tolled, plan, lanes, generator)
    search.anneal(scale, settings, clock)
    return search.plan


def _single_returns(
    problem: Problem, plan: PlanArrays, home: PlanArrays, money: float, clock: Clock
) -> PlanArrays:
    """Sends offices home one at a time, the cheapest first. With one side held still, the table
    is exact for any number of them."""
    for side in SIDES:
        if clock.should_stop():
            break
        away, hubs = np.flatnonzero(plan[side] != home[side]), np.arange(problem.hub_count)
        lanes = (plan[side][:, None] == hubs) | (home[side][:, None] == hubs)
        table = problem.table(side, plan[1 - side], lanes)
        extras = table[home[side][away], away] - table[plan[side][away], away]
        for extra, office in sorted(zip(extras.tolist(), away.tolist())):
            if (
                extra > money + (problem.pairing.move_cost if problem.pairing else 0.0)
                or clock.should_stop()
            ):
                break
            trial = plan[0].copy(), plan[1].copy()
            trial[side][office] = home[side][office]
            extra += problem.rules_cost(trial) - problem.rules_cost(plan)
            if extra <= money and problem.fits(trial):
                plan, money = trial, money - extra
    return plan
