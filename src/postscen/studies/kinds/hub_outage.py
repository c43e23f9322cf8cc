"""Each open or optional hub out of use in turn."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from postscen.analysis.case import distinct_names
from postscen.analysis.claims.claim import Statement
from postscen.analysis.claims.studies import outage_map_title, outage_statement
from postscen.charts import palette
from postscen.charts.picture import Picture
from postscen.charts.plans import cost_axis, part_shown
from postscen.charts.shapes import Bars, Series
from postscen.model.changes import SetHubStatus
from postscen.model.result import Result
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant
from postscen.studies.design import Design, Point
from postscen.studies.hub_map import hub_effects_map
from postscen.studies.study import BASELINE, Study, ranked


class HubOutageStudy(Study):
    title = "Hub outage"
    question = "Which hub matters most? Each is out of use in turn."
    is_by_hub = True

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        for hub, name in zip(scenario.hubs, distinct_names(scenario.hubs)):
            if hub.status != "closed":
                yield Point(name, (SetHubStatus(hubs=(hub.id,), status="closed"),), hub.id)

    def result(self, number: int) -> Result | None:
        """A hub that is out for a while still has its fixed cost to pay."""
        result = super().result(number)
        if number == BASELINE or result is None or not (rent := self._rent(number)):
            return result
        parts, bound = result.breakdown, result.lower_bound
        cost = None if result.cost is None else result.cost + rent
        return replace(
            result,
            cost=cost,
            lower_bound=None if bound is None else bound + rent,
            breakdown=parts and replace(parts, fixed=parts.fixed + rent),
        )

    def result_when_opened(self, number: int) -> Result | None:
        """That scenario closes the hub for good."""
        return Study.result(self, number)

    def _rent(self, number: int) -> float:
        hub = self.scenario.hubs[self.scenario.hub_index[self.points[number].subject]]
        chosen = (self.baseline and self.baseline.open_hubs) or ()
        return hub.fixed_cost if hub.status == "open" or hub.id in chosen else 0.0

    def finding(self) -> Statement:
        extras = [self.extra(number) for number in self.numbers]
        lost = (number for number in self.numbers if self.cost(number).is_impossible)
        rules = {self.points[number].label: self._blocking_rules(number) for number in lost}
        return outage_statement(extras, self.scenario.settings, rules)

    def _blocking_rules(self, number: int) -> list[str]:
        from postscen.solvers.infeasibility.diagnosis import blocking_rules  # slow to import

        return blocking_rules(Variant(self.scenario, self.points[number].changes).scenario)

    def _frees_routes(self, number: int) -> bool:
        return any(lock.via == self.points[number].subject for lock in self.scenario.route_locks)

    def map_title(self) -> str:
        return outage_map_title([self.extra(number) for number in self.numbers])

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        for number in table.index:
            if self._frees_routes(number) and not table.loc[number, "Note"]:
                table.loc[number, "Note"] = "The fixed routes through it are freed."
        # The baseline's range is the same in every row, so the costs rank more sharply.
        return ranked(table, {number: self.cost(number) for number in table.index})

    def _chart(self, most: int) -> Bars:
        table, axis = self.table.head(most), cost_axis(self.scenario.settings, "Extra cost")
        values = table["Difference"]
        series = Series(
            axis,
            values.fillna(0).tolist(),
            [palette.DEARER if value > 0 else palette.CHEAPER for value in values],
            [self.label(number, value) for number, value in zip(table.index, values)],
            (table["At least"].tolist(), table["At most"].tolist()),
        )
        which = part_shown(most, len(self.table), "hubs")
        return Bars(list(table["What if"]), [series], axis, horizontal=True, category_axis=which)

    def map(self) -> Picture | None:
        return hub_effects_map(self)
