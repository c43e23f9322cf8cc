"""The factors by which rates must be scaled for today's plan to cost what was spent.

A line's rates all move together, also those of modes and sites that today does not use. Scaling
only what is used would make the others look cheaper or dearer than they were, and invent savings.
"""

from dataclasses import dataclass
from typing import Literal

from postscen.analysis.baseline.variance import Line, Variance, variance_with, without_calibration
from postscen.model.changes import Change, ScaleHubCost, ScaleTariff
from postscen.model.scenario import LEGS, Scenario
from postscen.model.variants.corrections import Era

_HUB_COSTS: dict[str, Literal["handling", "fixed", "transfer"]] = {
    "handling": "handling",
    "fixed": "fixed",
    "transfers": "transfer",
}
_DIGITS = 5  # of a factor
_CLOSE = 1e-4  # of the actual
_MOST_ROUNDS = 6


@dataclass(frozen=True)
class Calibration:
    before: Variance  # at the rates of the files
    after: Variance  # priced with the changes
    factors: dict[tuple[str, ...], float]  # by the parts that share their rates
    changes: tuple[Change, ...]

    @property
    def unscaled(self) -> list[Line]:
        """Those that differ, and that no factor can match."""
        scaled = {part for parts in self.factors for part in parts}
        return [ln for ln in self.after.lines if ln.part not in scaled and abs(ln.share) > _CLOSE]


def calibration_of(era: Era) -> Calibration | None:
    """From the rates of the files, so that it replaces an earlier calibration."""
    facts = without_calibration(era.corrections)
    if (before := variance_with(era, facts)) is None:
        return None
    tariffs = _tariffs_by_legs(era.today_with(facts).scenario)
    groups = [*tariffs, *((part,) for part in _HUB_COSTS)]
    factors = {parts: 1.0 for parts in groups if _shortfall(before, parts) is not None}
    best = latest = Calibration(before, before, {}, ())
    # One round is exact unless carbon has a price: a fleet's mix then moves with its rates.
    for _ in range(_MOST_ROUNDS):
        if _error(latest.after, factors) <= _CLOSE:
            break
        for parts in factors:
            step = _shortfall(latest.after, parts) or 1.0
            factors[parts] = float(f"{factors[parts] * step:.{_DIGITS}g}")
        needed = {parts: factor for parts, factor in factors.items() if abs(factor - 1) > _CLOSE}
        changes = tuple(_scaling(parts, factor, tariffs) for parts, factor in needed.items())
        if (after := variance_with(era, (*facts, *changes))) is None:
            break
        latest = Calibration(before, after, needed, changes)
        if _error(after, factors) < _error(best.after, factors):
            best = latest
    return best


def _shortfall(variance: Variance, parts: tuple[str, ...]) -> float | None:
    """The actual over the model. None where a factor would do nothing, or make the rates free."""
    lines = [line for line in variance.lines if line.part in parts]
    model, actual = sum(line.model for line in lines), sum(line.actual for line in lines)
    return actual / model if model and actual else None


def _error(variance: Variance, factors: dict[tuple[str, ...], float]) -> float:
    return max((abs((_shortfall(variance, parts) or 1.0) - 1) for parts in factors), default=0.0)


def _scaling(
    parts: tuple[str, ...], factor: float, tariffs: dict[tuple[str, ...], set[str]]
) -> Change:
    if parts in tariffs:
        return ScaleTariff(tariffs=tuple(sorted(tariffs[parts])), factor=factor, calibrates=True)
    return ScaleHubCost(cost=_HUB_COSTS[parts[0]], factor=factor, calibrates=True)


def _tariffs_by_legs(scenario: Scenario) -> dict[tuple[str, ...], set[str]]:
    """Legs that share a tariff go together, as one price list cannot take two factors."""
    groups: dict[tuple[str, ...], set[str]] = {}
    for leg in LEGS:
        names = {leg, *(lane.tariff for lane in scenario.lanes if lane.leg == leg)}
        if leg == "trunk":
            names |= {mode.tariff for mode in scenario.modes}
        names &= scenario.tariff_index.keys()
        legs: set[str] = {leg}
        for others in [others for others, theirs in groups.items() if theirs & names]:
            names |= groups.pop(others)
            legs.update(others)
        if names:
            groups[tuple(each for each in LEGS if each in legs)] = names
    return groups
