"""A fleet's price by volume: a staircase, with a mix of vehicles on each step."""

from typing import NamedTuple

import numpy as np

from postscen.model.tariff import SLACK, Tariff

MOST_STEPS = 200
LETTERS_ACROSS, LINES_DOWN = 110, 9  # that the chart has room for


class FleetStep(NamedTuple):
    low: float
    high: float  # what the mix holds
    cost: float
    mix: str


def fleet_steps(fleet: Tariff, km: float, most: float) -> list[FleetStep]:
    """Up to `most`. Steps too narrow to see are passed over, and leave a gap.

    The cheapest mix for a volume stays the cheapest until it is full.
    """
    sizes = np.array([vehicle.size for vehicle in fleet.vehicles])
    steps, low = list[FleetStep](), 0.0
    while low < most:
        volume = max(low * (1 + 10 * SLACK), sizes.min() / 2)
        counts, cost = fleet.mix(volume, km), float(fleet.cost(volume, km))
        high = float(counts @ sizes)
        steps.append(FleetStep(low, high, cost, _mix_words(fleet, counts)))
        low = high if len(steps) < MOST_STEPS / 2 else max(high, low + 2 * most / MOST_STEPS)
    return steps


def named_steps(steps: list[FleetStep], most: float) -> list[tuple[FleetStep, float]]:
    """Those whose mix can be written above them, with the volume at which the words end.

    The widest come first. Above and to the left of a step there is nothing but other words.
    """
    line, named = steps[-1].cost / LINES_DOWN, list[tuple[FleetStep, float]]()

    def width(step: FleetStep) -> float:
        return (len(step.mix) + 2) * most / LETTERS_ACROSS

    for step in sorted(steps, key=lambda step: step.low - min(step.high, most)):
        end = min(step.high, (step.low + min(step.high, most) + width(step)) / 2, most)
        clashes = (
            abs(step.cost - other.cost) <= line and -width(other) < end - theirs < width(step)
            for other, theirs in named
        )
        if end >= 0.8 * width(step) and not any(clashes):
            named.append((step, end))
    return named


def _mix_words(fleet: Tariff, counts: np.ndarray) -> str:
    used = sorted(zip(fleet.vehicles, counts), key=lambda pair: -pair[0].size)
    return " + ".join(f"{n:,.0f} × {v.name}" if n > 1 else v.name for v, n in used if n)
