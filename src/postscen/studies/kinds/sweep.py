"""One or two inputs varied over a range."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from postscen.analysis.case import solved_case
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.service import Trade, trade_title
from postscen.analysis.claims.studies import sweep_statement
from postscen.analysis.comparison import moved_offices
from postscen.analysis.service import legs_without_co2
from postscen.analysis.tables import CO2
from postscen.charts.shapes import Chart
from postscen.model import words
from postscen.model.changes import Change, SetBandField
from postscen.model.changes.bands import BANDS_SWAP
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant
from postscen.studies.design import Design, Point
from postscen.studies.kinds.one_off_terms import share_note
from postscen.studies.kinds.sweep_charts import cost_curve, cost_heat, trade_off
from postscen.studies.study import Study


def _reorders_bands(scenario: Scenario, changes: Sequence[Change]) -> bool:
    moves = [change for change in changes if isinstance(change, SetBandField)]
    for name in {move.tariff for move in moves}:
        bands = scenario.tariffs[scenario.tariff_index[name]].bands
        tops = [(band.reach, band.top) for band in bands]
        for move in moves:
            if move.tariff == name:
                tops[move.band] = bands[move.band].reach, move.value or 0.0
        if tops != sorted(tops):
            return True
    return False


class SweepStudy(Study):
    title = "Sweep"
    question = "How does cost respond to one or two inputs over a range?"
    has_axes = is_series = True
    needs_baseline = False

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        for values in product(*(axis.values for axis in design.axes)):
            pairs = list(zip(design.axes, values))
            changes = tuple(axis.change(scenario, value) for axis, value in pairs)
            labels = [
                f"{axis.title(scenario)} {axis.label(scenario, value)}" for axis, value in pairs
            ]
            if _reorders_bands(scenario, changes):
                labels.append(BANDS_SWAP)
            yield Point(", ".join(labels), changes, at=values)

    @cached_property
    def statement(self) -> Statement:
        """A sweep gives costs, so it needs no baseline."""
        settings = self.scenario.settings
        plain = sweep_statement([self.cost(n) for n in self.numbers], settings)
        plain = Statement(plain.title, joined(plain.lead, share_note(self.scenario)))
        if len(trades := self.trades) < 2:
            return plain
        title = trade_title(trades[0], trades[-1], self.design.axes[0].input, settings)
        costs = f"With that price, {plain.title[0].lower()}{plain.title[1:]}"
        is_carbon = self.design.axes[0].input == "carbon_price"
        if is_carbon and (legs := self._legs_without_co2()):
            title = title.replace("CO2e", "a partial count of CO2e")
            costs = joined(f"No CO2 factor is given for {words.listing(legs)}.", costs)
        return Statement(title, joined(costs, plain.lead))

    def _legs_without_co2(self) -> list[str]:
        result = next(solved for solved in map(self.result, self.numbers) if solved and solved.plan)
        case = solved_case("", Variant(self.scenario), result)
        return legs_without_co2(case) if case else []

    @property
    def trades(self) -> list[Trade]:
        """For a sweep of one price, in rising order: each plan's other costs, and its figure."""
        axis, *others = self.design.axes
        if others or not axis.is_price:
            return []
        found = []
        for number in self.numbers:
            if (result := self.result(number)) and (parts := result.breakdown):
                late = axis.input == "late_cost"
                figure, charge = (
                    (result.on_time_share, parts.lateness)
                    if late
                    else (result.co2_kg, parts.carbon)
                )
                found.append(Trade(self.points[number].at[0], parts.total - charge, figure or 0.0))
        return found

    def keys(self, numbers: Sequence[int]) -> dict[str, list[str] | list[float]]:
        axes = range(len(self.design.axes))
        return {f"value_{axis + 1}": [self.points[n].at[axis] for n in numbers] for axis in axes}

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        table["Plan changes"] = ["yes" if self._is_replanned(n) else "" for n in table.index]
        results = [self.result(number) for number in table.index]
        for column, field in (("On time", "on_time_share"), (CO2, "co2_kg")):
            figures = np.array([result and getattr(result, field) for result in results], float)
            if not np.isnan(figures).all():
                table.insert(4, column, figures)
        return table

    def values(self, axis: int) -> list[float]:
        return sorted({self.points[number].at[axis] for number in self.numbers})

    def _is_replanned(self, number: int) -> bool:
        """Whether the plan differs from the one a step earlier along the first axis."""
        first, *rest = self.points[number].at
        earlier = [
            other
            for other in self.numbers
            if self.points[other].at[0] < first and list(self.points[other].at[1:]) == rest
        ]
        if not earlier:
            return False
        before = self.result(max(earlier, key=lambda other: self.points[other].at[0]))
        after = self.result(number)
        if not (before and before.plan and after and after.plan):
            return False
        is_rerouted = set(before.plan.routes) != set(after.plan.routes)
        return is_rerouted or bool(moved_offices(before.plan, after.plan))

    def _chart(self, most: int) -> Chart:
        if trades := self.trades:
            return trade_off(self, trades)
        if len(self.design.axes) == 1:
            return cost_curve(self)
        return cost_heat(self, self.values(0), self.values(1))
