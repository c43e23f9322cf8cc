"""Today's plan on today's network, held against the actuals line by line."""

import math
from dataclasses import dataclass
from functools import lru_cache

import pandas as pd

from postscen.analysis.case import TODAYS_PLAN, todays_case
from postscen.analysis.parts import part_title
from postscen.model.changes import CHANGES, Change
from postscen.model.result import COST_PARTS, NOT_MODELLED, Breakdown
from postscen.model.scenario import Scenario, Settings
from postscen.model.variants.corrections import Era
from postscen.model.variants.variant import Variant

TOLERANCE = 0.05  # of the actual


@dataclass(frozen=True)
class Line:
    part: str
    model: float
    actual: float

    @property
    def variance(self) -> float:
        """Above 0 where the model is the dearer."""
        return self.model - self.actual

    @property
    def share(self) -> float:
        """Of the actual."""
        if not self.actual:
            return math.inf if self.model else 0.0
        return self.variance / self.actual

    @property
    def is_off(self) -> bool:
        return abs(self.share) > TOLERANCE + 1e-12


@dataclass(frozen=True)
class Variance:
    settings: Settings
    lines: tuple[Line, ...]  # the parts that have an actual
    unchecked: dict[str, float]  # the model's cost of the other parts
    not_modelled: float  # in the ledger, and in no part
    may_lack_routes: bool  # mail could be transferred or use another mode, and none is said to
    is_calibrated: bool
    is_of_earlier_plan: bool  # another plan has been adopted since

    @property
    def total(self) -> Line:
        model, actual = (
            sum(getattr(ln, side) for ln in self.lines) for side in ("model", "actual")
        )
        return Line("total", model, actual)

    @property
    def lines_off(self) -> list[Line]:
        """The largest amount first. The total cannot be off without one of them."""
        return sorted((ln for ln in self.lines if ln.is_off), key=lambda ln: -abs(ln.variance))

    @property
    def unchecked_share(self) -> float:
        unchecked = sum(self.unchecked.values())
        return unchecked / (unchecked + self.total.model) if unchecked else 0.0

    @property
    def table(self) -> pd.DataFrame:
        """The total is of the lines above it, which have both figures."""
        rows = [
            (part_title(line.part), line.model, line.actual, line.variance, line.share)
            for line in (*self.lines, self.total)
        ]
        blank = math.nan
        for part, cost in self.unchecked.items():
            rows.append((f"{part_title(part)}, with no actual", cost, blank, blank, blank))
        if self.not_modelled:
            rows.append(("Not modelled", blank, self.not_modelled, blank, blank))
        table = pd.DataFrame(rows, columns=["Line", "Model", "Actual", "Variance", "Off by"])
        digits = 0 if max(self.total.model, self.total.actual) >= 1000 else 3
        rounding = dict.fromkeys(["Model", "Actual", "Variance"], digits) | {"Off by": 4}
        return table.replace(math.inf, blank).round(rounding)


def variance_of(variant: Variant) -> Variance | None:
    """None without actuals, or without a plan for today that can be priced."""
    era = Era.of_actuals(variant)
    return variance_with(era, era.corrections)


def uncalibrated_variance_of(variant: Variant) -> Variance | None:
    era = Era.of_actuals(variant)
    return variance_with(era, without_calibration(era.corrections))


def variance_with(era: Era, corrections: tuple[Change, ...]) -> Variance | None:
    given = (change.actuals for change in era.variant.changes if change.kind == "set_actuals")
    if not (era.variant.base.actuals or any(given)):  # known without applying any change
        return None
    today = era.today_with(corrections)
    scenario, breakdown = priced_today(today)
    actuals = {actual.item: actual.cost for actual in scenario.actuals}
    if breakdown is None or not actuals.keys() - {NOT_MODELLED}:
        return None
    costs = vars(breakdown)
    return Variance(
        scenario.settings,
        tuple(Line(part, costs[part], actuals[part]) for part in COST_PARTS if part in actuals),
        {part: cost for part, cost in costs.items() if cost and part not in actuals},
        actuals.get(NOT_MODELLED, 0.0),
        may_lack_routes=scenario.chooses_routes and not scenario.current_routes,
        is_calibrated=bool(calibration_in(corrections)),
        is_of_earlier_plan=not era.is_latest,
    )


def calibration_in(changes: tuple[Change, ...]) -> tuple[Change, ...]:
    return tuple(c for c in changes if c.enabled and getattr(c, "calibrates", False))


def without_calibration(changes: tuple[Change, ...]) -> tuple[Change, ...]:
    return tuple(change for change in changes if not getattr(change, "calibrates", False))


def priced_today(today: Variant) -> tuple[Scenario, Breakdown | None]:
    """Kept, as all variants of a network have the same today, and every page asks for it."""
    return _priced_today(today.base, CHANGES.dump_json(today.changes))


@lru_cache(maxsize=12)
def _priced_today(base: Scenario, changes: bytes) -> tuple[Scenario, Breakdown | None]:
    today = Variant(base, CHANGES.validate_json(changes))
    case = todays_case(TODAYS_PLAN, today)
    return today.scenario, case.priced.breakdown if case else None
