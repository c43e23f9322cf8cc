"""Cases set against a baseline, with the range that the bounds prove."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import TODAYS_PLAN, Case
from postscen.analysis.claims.claim import Claim
from postscen.analysis.inputs import input_differences
from postscen.analysis.tables import CO2, key_figures, office_volumes
from postscen.model.pricing import cost_if_feasible
from postscen.model.result import COST_PARTS, Plan
from postscen.model.scenario import ROLES


def moved_offices(before: Plan, after: Plan) -> set[str]:
    return {
        office
        for role in ROLES
        for office, hub in after.hubs(role).items()
        if before.hubs(role).get(office, hub) != hub
    }


@dataclass(frozen=True, eq=False)
class Difference:
    baseline: Case
    case: Case

    @property
    def mismatch(self) -> str:
        """The setting that keeps the two costs from being subtracted; empty if there is none."""
        for name in ("currency", "unit", "period"):
            ours, theirs = (getattr(c.settings, name) for c in (self.case, self.baseline))
            if ours.casefold() != theirs.casefold():
                return name
        return ""

    @cached_property
    def claim(self) -> Claim:
        return self.case.claim.minus(self.baseline.claim)

    @property
    def amount(self) -> float:
        return self.claim.figure or 0.0

    @property
    def fraction(self) -> float:
        """NaN against a baseline that costs nothing."""
        return self.amount / self.baseline.cost if self.baseline.cost else np.nan

    @cached_property
    def inputs(self) -> list[str]:
        return input_differences(self.baseline.variant, self.case.variant)

    @cached_property
    def moved(self) -> set[str]:
        return moved_offices(self.baseline.priced.plan, self.case.priced.plan)

    @property
    def keeps_plan(self) -> bool:
        is_same = self.baseline.priced.plan == self.case.priced.plan
        return is_same and not (self.opened or self.closed)

    @property
    def opened(self) -> list[str]:
        """The names of the hubs that are open only in the case."""
        return [
            name for hub, name in self.case.open_hubs.items() if hub not in self.baseline.open_hubs
        ]

    @property
    def closed(self) -> list[str]:
        return [
            name for hub, name in self.baseline.open_hubs.items() if hub not in self.case.open_hubs
        ]

    @cached_property
    def old_plan_cost(self) -> float | None:
        """The baseline's plan at the case's inputs, if it is still feasible there."""
        return cost_if_feasible(self.case.scenario, self.baseline.priced.plan)

    @property
    def old_plan_name(self) -> str:
        return f"{TODAYS_PLAN if self.baseline.is_today else 'Same plan'} at the new inputs"

    def steps(self) -> list[tuple[str, float]]:
        """What makes up the difference: by cause where there are two, or else by leg."""
        if self.inputs and not self.keeps_plan and self.old_plan_cost is not None:
            return [
                (self.old_plan_name, self.old_plan_cost - self.baseline.cost),
                ("Re-planning", self.case.cost - self.old_plan_cost),
            ]
        before, after = (vars(case.priced.breakdown) for case in (self.baseline, self.case))
        steps = ((part.capitalize(), after[part] - before[part]) for part in COST_PARTS)
        return [(part, amount) for part, amount in steps if abs(amount) > self.claim.noise]

    def moved_table(self) -> pd.DataFrame:
        rows, cases = [], (self.baseline, self.case)
        hubs = [[case.hub_name_by_office(role) for role in ROLES] for case in cases]
        volumes = office_volumes(self.case)
        for office in self.moved:
            old, new = (case.scenario.office_index[office] for case in cases)
            names = (hubs[c][side][at] for side in (0, 1) for c, at in enumerate((old, new)))
            volume = volumes[new]
            rows.append((self.case.office_names[new], *names, volume))
        moves = [f"{role.capitalize()} {when}" for role in ROLES for when in ("was", "now")]
        table = pd.DataFrame(rows, columns=["Office", *moves, "Volume"])
        return table.sort_values(["Volume", "Office"], ascending=[False, True], ignore_index=True)


def cheapest(differences: Sequence[Difference]) -> Difference | None:
    """The alternative with the cheapest plan, among those that can be subtracted if any can."""
    return min(differences, key=lambda d: (bool(d.mismatch), d.case.cost), default=None)


def summary_table(cases: Sequence[Case]) -> pd.DataFrame:
    """A row per case; the first is the baseline."""
    rows = []
    for case in cases:
        figures, difference = key_figures(case), Difference(cases[0], case)
        subtract = case is not cases[0] and not difference.mismatch
        gaps = (difference.amount, difference.fraction, difference.claim.low, difference.claim.high)
        rows.append(
            {
                "Scenario": case.name,
                "Cost": case.cost,
                **dict(
                    zip(
                        ("Difference", "Change", "At least", "At most"),
                        gaps if subtract else [np.nan] * 4,
                    )
                ),
                "Cost per unit": figures.cost_per_unit,
                "Volume-km": figures.volume_km,
                "Average km": figures.average_km,
                "Fullest hub": figures.fullest_hub,
                "Fullest hub use": figures.fullest_use if figures.fullest_hub else np.nan,
                "Offices moved": np.nan if case is cases[0] else len(difference.moved),
            }
        )
    table = pd.DataFrame(rows)
    if any(case.settings.promise_hours is not None for case in cases):
        table["On time"] = np.array([case.priced.on_time_share for case in cases], float)
    if any(case.scenario.has_co2 for case in cases):
        table[CO2] = np.array([case.priced.figures["co2_kg"] for case in cases], float)
    if any(case.scenario.chooses_hubs for case in cases):
        table["Hubs open"] = [len(case.open_hubs) for case in cases]
    if any(Difference(cases[0], case).mismatch for case in cases):
        units = [f"{case.settings.currency or '?'}, {case.settings.unit_name}" for case in cases]
        table["Scenario"] += [f" ({unit})" for unit in units]
    return table


def side_by_side(
    cases: Sequence[Case], table_of: Callable[[Case], pd.DataFrame], keys: Sequence[str]
) -> pd.DataFrame:
    """The Cost of a breakdown for each case, in columns by position, largest change first."""
    costs = [table_of(case).groupby(list(keys), sort=False)["Cost"].sum() for case in cases]
    table = pd.concat(costs, axis=1, keys=range(len(cases))).fillna(0.0)
    spread = table.max(axis=1) - table.min(axis=1) if len(cases) > 1 else table[0]
    return table.iloc[np.argsort(-spread.to_numpy(), kind="stable")].reset_index()
