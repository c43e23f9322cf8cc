"""Cases set against a baseline, with the range that the bounds prove."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.tables import key_figures
from postscen.model import words
from postscen.model.pricing import price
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
        """Why the two costs may not be subtracted; empty if they may."""
        for name in ("currency", "unit", "period"):
            ours, theirs = (getattr(c.settings, name) for c in (self.case, self.baseline))
            if ours.casefold() != theirs.casefold():
                return (
                    f"“{self.case.name}” has the {name} {ours or '(none)'} and "
                    f"“{self.baseline.name}” has {theirs or '(none)'}, so they are not subtracted."
                )
        return ""

    @property
    def amount(self) -> float:
        return self.case.cost - self.baseline.cost

    @property
    def fraction(self) -> float:
        return self.amount / self.baseline.cost if self.baseline.cost else 0.0

    @property
    def range(self) -> tuple[float, float]:
        """Where the difference between the two best possible plans is proven to lie."""
        case, baseline = self.case, self.baseline
        return case.lower_bound - baseline.cost, case.cost - baseline.lower_bound

    @property
    def exact(self) -> bool:
        """Whether the range is no wider than the solver's margin for rounding."""
        return self.range[1] - self.range[0] <= 1e-9 * self.baseline.cost

    @property
    def certain(self) -> bool:
        return self.range[0] > 0 or self.range[1] < 0 or self.exact

    @cached_property
    def moved(self) -> set[str]:
        return moved_offices(self.baseline.priced.plan, self.case.priced.plan)

    @cached_property
    def old_plan_cost(self) -> float | None:
        """The baseline's plan at the case's inputs, if it is still feasible there."""
        priced = price(self.case.scenario, self.baseline.priced.plan)
        return None if priced.breaches else priced.cost

    def steps(self, by_cause: bool = True) -> list[tuple[str, float]]:
        """What makes up the difference: by cause where that can be told, or else by leg."""
        if by_cause and self.old_plan_cost is not None:
            return [
                ("Same plan at the new inputs", self.old_plan_cost - self.baseline.cost),
                ("Re-planning", self.case.cost - self.old_plan_cost),
            ]
        before, after = (vars(case.priced.breakdown) for case in (self.baseline, self.case))
        return [(p.capitalize(), after[p] - before[p]) for p in COST_PARTS if after[p] != before[p]]

    @property
    def cost_phrase(self) -> str:
        settings = self.case.settings
        if abs(self.fraction) < 1e-9 and abs(self.amount) < 1:
            return "costs the same"
        period = f" per {settings.period}" if settings.period else ""
        more = f"{settings.money(abs(self.amount))} {'more' if self.amount > 0 else 'less'}"
        return f"costs {more}{period} ({words.percent(self.fraction, signed=True)})"

    @property
    def moves_sentence(self) -> str:
        moved = len(self.moved)
        return (
            "No office moves."
            if not moved
            else f"{words.count(moved, 'office')} move{'s' * (moved == 1)}."
        )

    @property
    def headline(self) -> str:
        if self.mismatch:
            return (
                f"“{self.case.name}” costs {self.case.settings.money_per_period(self.case.cost)}."
            )
        return f"“{self.case.name}” {self.cost_phrase}. {self.moves_sentence}"

    @property
    def proof(self) -> str:
        if self.mismatch:
            return self.mismatch
        (low, high), money = self.range, self.case.settings.money
        if self.exact:
            return "This difference is exact."
        if not self.certain:
            return (
                "The difference is not yet certain: with the best possible plans it lies between "
                f"{money(-low)} less and {money(high)} more."
            )
        kind, (least, most) = "extra cost" if low > 0 else "saving", sorted((abs(low), abs(high)))
        return f"The {kind} is proven to lie between {words.number(least)} and {money(most)}."

    def moved_table(self) -> pd.DataFrame:
        rows, cases = [], (self.baseline, self.case)
        hubs = [[case.hub_name_by_office(role) for role in ROLES] for case in cases]
        for office in self.moved:
            old, new = (case.scenario.office_index[office] for case in cases)
            names = (hubs[c][side][at] for side in (0, 1) for c, at in enumerate((old, new)))
            volume = sum(self.case.priced.network.volume[role][new] for role in ROLES)
            rows.append((self.case.office_names[new], *names, volume))
        moves = [f"{role.capitalize()} {when}" for role in ROLES for when in ("was", "now")]
        table = pd.DataFrame(rows, columns=["Office", *moves, "Volume"])
        return table.sort_values(["Volume", "Office"], ascending=[False, True], ignore_index=True)


def summary_table(cases: Sequence[Case]) -> pd.DataFrame:
    """A row per case; the first is the baseline."""
    rows = []
    for case in cases:
        figures, difference = key_figures(case), Difference(cases[0], case)
        subtract = case is not cases[0] and not difference.mismatch
        gaps = (difference.amount, difference.fraction, *difference.range)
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
