"""Bringing the flows' prices on a pooled arc within what it costs.

The arc costs at least the least of its lines a + b × V, whose b fall. No set of flows pays more
than that if, for each line, Σ volume × max(price − b, 0) ≤ a. A price is the last b, plus a part of
each layer between one b and the one before. The top layer has no end.
"""

from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import (
    HUGE,
    WIDTH,
    Vector,
    exp,
    load,
    maximum,
    minimum,
    spread,
    store,
    total,
)

DEPTH = 14.0  # steps: an arc is taken to run at least e^−DEPTH of the time
LEAST_WEIGHT, WEIGHT_STEP = 0.02, 3.0
WANTED, VOLUME, PRICE = range(3)
INTERCEPT, SLOPE, LEVEL = range(3)


class Budgets(NamedTuple):
    arcs: np.ndarray  # the pooled ones
    lines: np.ndarray  # [pooled arc, a or b, line]
    line_count: np.ndarray
    rate: np.ndarray  # the least for a unit, which is a valid line too
    weight: np.ndarray  # of the lines, in their mix with that one
    flows: np.ndarray  # [s × t]
    daily: np.ndarray  # [s × t, day]: each day's part of the flow over all days
    day_count: int


class BudgetScratch(NamedTuple):
    listed: np.ndarray  # [wanted, volume or price; flow]
    cells: np.ndarray
    line: np.ndarray  # [a, b or level; line]
    paid: np.ndarray  # [line, day]


@part
def _above_last(own: BudgetScratch, at: int, lines: int, least_level: float) -> Vector:
    """What these lines' layers add to the prices of eight flows."""
    wanted, added, top = load(own.listed, (WANTED, at)), spread(0.0), HUGE
    for line in range(lines):
        slope = own.line[SLOPE, line]
        within = wanted - (max(own.line[LEVEL, line], least_level) + slope)
        added += minimum(maximum(within, 0.0), top - slope)
        top = slope
    return added


@part
def _find_levels(own: BudgetScratch, count: int, lines: int, highest: float, step: float) -> None:
    """Each layer's level is the least at which it and those above it keep within their line."""
    for line in range(lines):
        low = own.line[LEVEL, line] = -DEPTH * step
        high, level = max(highest - own.line[SLOPE, line], low), low
        for _ in range(60):
            paid = spread(0.0)
            for at in range(0, count, WIDTH):
                paid += _above_last(own, at, line + 1, level) * load(own.listed, (VOLUME, at))
            if total(paid) > own.line[INTERCEPT, line]:
                low = level
            else:
                high = level
            if high - low < 0.01 * step:
                break
            level = (low + high) / 2
        for above in range(line + 1):
            own.line[LEVEL, above] = max(own.line[LEVEL, above], high)


@part
def _step_weight(
    budgets: Budgets, number: int, own: BudgetScratch, count: int, step: float
) -> None:
    """Towards whichever costs the present shares more: the lines, or the least rate."""
    lines, intercept, slope = (
        budgets.line_count[number],
        budgets.lines[number, 0],
        budgets.lines[number, 1],
    )
    volume, cost = spread(0.0), spread(0.0)
    for at in range(0, count, WIDTH):
        log_share = (load(own.listed, (WANTED, at)) - load(own.listed, (PRICE, at))) * (1 / step)
        share = exp(minimum(log_share, 3.0))
        volume += share * load(own.listed, (VOLUME, at))
        store(own.listed, (WANTED, at), share)
    by_lines = 0.0
    for line in range(lines):
        running = np.exp(min(own.line[LEVEL, line] / step, 3.0))
        by_lines += running * (intercept[line] - (intercept[line - 1] if line else 0.0))
        for at in range(0, count if line else 0, WIDTH):
            beyond = maximum(load(own.listed, (WANTED, at)) - running, 0.0)
            cost += beyond * load(own.listed, (VOLUME, at)) * (slope[line - 1] - slope[line])
    by_lines += total(cost) + total(volume) * slope[lines - 1]
    rate = budgets.rate[number]
    odds = np.log((by_lines + 1e-100) / (total(volume) * rate + 1e-100))
    change = min(WEIGHT_STEP * step / (rate + 1e-100), 0.2) * min(max(odds, -1.0), 1.0)
    budgets.weight[number] = min(max(budgets.weight[number] + change, LEAST_WEIGHT), 1.0)


@part
def _store_valid_prices(
    budgets: Budgets, own: BudgetScratch, count: int, lines: int, price: np.ndarray
) -> None:
    """This alone makes the bound valid: on a day when flows would pay past a line, all pay less."""
    days, last, paid = budgets.daily.shape[1], own.line[SLOPE, lines - 1], own.paid
    paid[:] = 0.0
    for flow in range(count):
        for line in range(lines):
            above = own.listed[PRICE, flow] - own.line[SLOPE, line]
            for day in range(0, days if above > 0 else 0, WIDTH):
                daily = load(budgets.daily, (own.cells[flow], day))
                store(
                    paid,
                    (line, day),
                    load(paid, (line, day)) + daily * (above * own.listed[VOLUME, flow]),
                )
    for day in range(days):
        factor = 1.0
        for line in range(lines):
            if paid[line, day] * budgets.day_count > own.line[INTERCEPT, line]:
                factor = min(
                    factor, own.line[INTERCEPT, line] / (paid[line, day] * budgets.day_count)
                )
        paid[0, day] = factor
    price[:] = last * (1 - 2e-7)
    for flow in range(count):
        kept = spread(0.0)
        for day in range(0, days, WIDTH):
            kept += load(budgets.daily, (own.cells[flow], day)) * load(paid, (0, day))
        above = (own.listed[PRICE, flow] - last) * total(kept)
        price[own.cells[flow]] = (last + above) * (1 - 2e-7)


@kernel
def keep_budgets(
    budgets: Budgets,
    price: np.ndarray,
    step: float,
    first: int,
    last: int,
    own: BudgetScratch,
) -> None:
    """Replaces the prices that are wanted, as [arc, s × t], with the nearest valid ones."""
    for number in range(first, last):
        arc, lines, weight = (
            budgets.arcs[number],
            budgets.line_count[number],
            budgets.weight[number],
        )
        for line in range(lines):
            own.line[INTERCEPT, line] = weight * budgets.lines[number, 0, line]
            slope = weight * budgets.lines[number, 1, line] + (1 - weight) * budgets.rate[number]
            own.line[SLOPE, line] = slope
        count, highest, least = 0, -HUGE, own.line[SLOPE, lines - 1]
        for cell in range(len(budgets.flows)):
            if price[arc, cell] > least - DEPTH * step and budgets.flows[cell] > 0:
                own.listed[WANTED, count], own.cells[count] = price[arc, cell], cell
                own.listed[VOLUME, count] = budgets.flows[cell]
                count, highest = count + 1, max(highest, price[arc, cell])
        own.listed[:, count : count + WIDTH] = 0.0
        _find_levels(own, count, lines, highest, step)
        for at in range(0, count, WIDTH):
            store(own.listed, (PRICE, at), _above_last(own, at, lines, -HUGE) + least)
        _store_valid_prices(budgets, own, count, lines, price[arc])
        _step_weight(budgets, number, own, count, step)
