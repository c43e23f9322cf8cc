"""A study's points as a table with proven ranges, and its finding as a sentence."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.comparison import moved_offices
from postscen.model import words
from postscen.model.result import Result
from postscen.model.scenario import Scenario
from postscen.studies.design import TITLES, Design, Point, points_of
from postscen.studies.running import Outcome

_NUMBERS = ["Cost", "Lower bound", "Difference", "At least", "At most", "Offices moved"]


@dataclass(frozen=True, eq=False)
class Findings:
    scenario: Scenario
    design: Design
    outcomes: Mapping[int, Outcome]

    @property
    def title(self) -> str:
        return TITLES[self.design.kind]

    @property
    def baseline(self) -> Result | None:
        return self.outcomes[0].result if 0 in self.outcomes else None

    @cached_property
    def points(self) -> list[Point]:
        return points_of(self.design, self.scenario, self.baseline)

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row per finished point, indexed by its number. Rankings come first to last.

        At least and At most bound the difference between the best possible plans.
        """
        numbers = sorted(number for number in self.outcomes if number)
        columns = ["What if", "Status", *_NUMBERS, "Missing capacity", "Note"]
        table = pd.DataFrame([self._row(number) for number in numbers], numbers, columns)
        table = table.astype(dict.fromkeys(columns[2:-1], float) | {"Note": object})
        table["Note"] = table["Note"].fillna("")
        if self.design.kind == "hub-outage":
            order = table["Cost"].where(table["Status"] != "infeasible", np.inf)
            return self._ranked(table.assign(order=order), table["Lower bound"], table["Cost"])
        if self.design.kind == "add-capacity":
            added = pd.Series([self.points[number].at[0] for number in numbers], numbers, float)
            table.insert(2, "Added", added)
            table.insert(3, "Saving per unit", 0 - table["Difference"] / added)
            ranges = -table["At most"] / added, -table["At least"] / added
            return self._ranked(table.assign(order=table["Saving per unit"]), *ranges)
        if self.design.kind == "sweep":
            table["Plan changes"] = ["yes" if self._replanned(n) else "" for n in numbers]
        return table

    @cached_property
    def headline(self) -> str:
        table, money = self.table, self.scenario.settings.money_per_period
        priced = table.dropna(subset="Difference")
        impossible = list(table["What if"][table["Status"] == "infeasible"])
        if self.baseline and self.baseline.plan is None and self.design.kind != "sweep":
            return "The scenario itself has no plan, so there is nothing to compare with."
        if self.design.kind == "add-capacity" and self.baseline and len(self.points) == 1:
            return "No hub is full, so more capacity would save little."
        if self.design.kind == "hub-outage" and impossible:
            opening = (
                f"No plan exists without {words.listing(impossible).replace(' and ', ' or ')}."
            )
            return f"{opening} {self._dearest_outage(priced, 'Of the rest, losing')}".strip()
        if self.design.kind == "sweep" and len(table):
            costs = table["Cost"].dropna()
            span = f"{words.number(costs.min())} to {money(costs.max())}" if len(costs) else ""
            none = f"No plan exists at {words.count(len(impossible), 'point')}." * bool(impossible)
            return f"{f'Cost runs from {span}.' if span else ''} {none}".strip() or self.title
        if priced.empty:
            return "No point has a plan yet."
        if self.design.kind == "hub-outage":
            return self._dearest_outage(priced, "Losing")
        if self.design.kind == "add-capacity":
            top = priced.iloc[0]
            if top["Difference"] >= 0:
                return "No enlargement was found to save anything."
            room = self.scenario.settings.volume(top["Added"])
            saving = f"{room} more saves {money(-top['Difference'])}."
            return f"Capacity pays most at {top['What if']}: {saving}{_hedge(top)}"
        top = priced.iloc[int(priced["Difference"].abs().argmax())]
        effect = f"{'adds' if top['Difference'] > 0 else 'saves'} {money(abs(top['Difference']))}"
        none = f" No plan exists at {words.listing(impossible)}." * bool(impossible)
        return f"{top['What if']} matters most: it {effect}.{none}"

    def _dearest_outage(self, priced: pd.DataFrame, opening: str) -> str:
        if priced.empty:
            return ""
        top, money = priced.iloc[0], self.scenario.settings.money_per_period
        if top["Difference"] <= 0:
            return f"{opening} any one hub adds no cost."
        return f"{opening} {top['What if']} costs most: {money(top['Difference'])}.{_hedge(top)}"

    def _row(self, number: int) -> dict[str, object]:
        result, baseline = self.outcomes[number].result, self.baseline
        row: dict[str, object] = {"What if": self.points[number].label}
        if result is None:
            return row | {"Status": "failed", "Note": self.outcomes[number].error}
        row |= {"Status": result.status, "Cost": result.cost, "Lower bound": result.lower_bound}
        row["Note"] = " ".join(result.reasons)
        row["Missing capacity"] = sum(extra.amount for extra in result.extra_capacity) or None
        if baseline and baseline.plan and result.plan:
            assert result.cost is not None and baseline.cost is not None
            row["Difference"] = result.cost - baseline.cost
            row["At least"] = (result.lower_bound or 0) - baseline.cost
            row["At most"] = result.cost - (baseline.lower_bound or 0)
            row["Offices moved"] = len(moved_offices(baseline.plan, result.plan))
        return row

    def _ranked(self, table: pd.DataFrame, low: pd.Series, high: pd.Series) -> pd.DataFrame:
        """Notes each row whose proven range overlaps that of a row ranked below it."""
        table = table.sort_values(["order", "Missing capacity"], ascending=False, kind="stable")
        for position, number in enumerate(table.index):
            rivals = [n for n in table.index[position + 1 :] if high[n] > low[number]]
            if rivals and pd.notna(table.loc[number, "Cost"]):
                names = words.listing([self.points[rival].label for rival in rivals], 3)
                table.loc[number, "Note"] = f"Too close to call against {names}."
        return table.drop(columns="order")

    def _replanned(self, number: int) -> bool:
        """Whether the plan differs from the one a step earlier along the first axis."""
        earlier = number - (len(self.design.axes[1].values) if len(self.design.axes) > 1 else 1)
        results = [self.outcomes.get(n, Outcome()).result for n in (earlier, number) if n > 0]
        plans = [result.plan for result in results if result and result.plan]
        return len(plans) == 2 and bool(moved_offices(*plans))


def _hedge(row: pd.Series) -> str:
    return f" {row['Note']}" if row["Note"] else ""
