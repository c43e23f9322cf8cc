"""Each consignment on its own two hubs, against one hub for each office."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import names_by_id
from postscen.analysis.claims.claim import Claim, Statement
from postscen.analysis.claims.free_routing import free_routing_statement
from postscen.charts import palette
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Bars, Series
from postscen.model import words
from postscen.model.result import Plan, Result
from postscen.model.scenario import Scenario
from postscen.solvers.free_routing.findings import Findings, refused_rules
from postscen.studies.design import Design, Point, seconds_for_size
from postscen.studies.study import BASELINE, Detail, Study

FREE = BASELINE + 1
LEAST_USUAL_SECONDS = 20.0
MOST_BASELINE_SECONDS = 2.0  # it is only a plan to start from


class FreeRoutingStudy(Study):
    title = "Free routing"
    question = "What if each consignment picked its own two hubs?"
    needs_baseline = opens_points = shares_plans = False

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        from postscen.solvers.free_routing.consignments import check_scenario  # slow to import

        check_scenario(scenario)
        yield Point("Free routing")

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return not refused_rules(scenario)

    @classmethod
    def usual_seconds(cls, scenario: Scenario) -> float:
        return max(seconds_for_size(scenario), LEAST_USUAL_SECONDS)

    @classmethod
    def solve(
        cls,
        number: int,
        scenario: Scenario,
        seconds: float,
        start: Plan | None,
        cancelled: Callable[[], bool],
    ) -> Result:
        from postscen.solvers.free_routing.run import route_freely  # slow to import

        if number == BASELINE:
            return super().solve(number, scenario, seconds, start, cancelled)
        return route_freely(scenario, seconds, start, cancelled)

    def seconds(self, number: int) -> float:
        return min(
            self.design.time_limit, MOST_BASELINE_SECONDS if number == BASELINE else math.inf
        )

    @cached_property
    def _found(self) -> Findings:
        return Findings.model_validate(result.details if (result := self.result(FREE)) else {})

    @property
    def free(self) -> Claim:
        return self.cost(FREE)

    @property
    def single(self) -> Claim:
        name, found = "One hub for each office", self._found
        if found.single_hub_cost is None:
            return Claim(name, low=math.inf if found.single_hub_status == "infeasible" else 0.0)
        return Claim.of_cost(name, found.single_hub_cost, found.single_hub_bound)

    @cached_property
    def statement(self) -> Statement:
        splitting = len({split.office for split in self._found.splits})
        return free_routing_statement(self.free, self.single, splitting, self.scenario.settings)

    def lists(self) -> dict[str, pd.DataFrame]:
        offices, hubs = names_by_id(self.scenario.offices), names_by_id(self.scenario.hubs)
        rows = []
        for split in self._found.splits:
            volumes = sorted(split.hubs.items(), key=lambda pair: -pair[1])
            total = sum(split.hubs.values())
            shares = [f"{hubs[hub]} {words.percent(volume / total)}" for hub, volume in volumes]
            rows.append(
                (
                    offices[split.office],
                    split.role,
                    total,
                    total - volumes[0][1],
                    words.listing(shares, 6),
                )
            )
        table = pd.DataFrame(
            rows, columns=["Office", "Direction", "Volume", "Off its main hub", "Hubs"]
        )
        return {"Offices that split": table.sort_values("Off its main hub", ascending=False)}

    def details(self, most: int) -> list[Detail]:
        (table,) = self.lists().values()
        title = "Offices that split their mail, the most first"
        return [Detail(title, table=table)] if len(table) else []

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        table = table.drop(columns=["Offices moved", "Missing capacity"])
        table = table.rename(columns={"Difference": "Saving"})
        table.insert(4, "Single hub cost", np.array([self.single.figure] * len(table), float))
        if self.free.figure is not None and self.single.figure is not None:
            saving = self.free.minus(self.single).times(-1)
            table[["Saving", "At least", "At most"]] = (
                saving.figure,
                max(saving.low, 0.0),
                saving.high,
            )
        (splits,) = self.lists().values()
        table["Note"] = [
            words.listing(list(splits["Office"].unique()), 5000) or note for note in table["Note"]
        ]
        return table

    def _chart(self, most: int) -> Bars:
        claims = [claim for claim in (self.single, self.free) if claim.figure is not None]
        costs, axis = [claim.high for claim in claims], cost_axis(self.scenario.settings)
        ranges = [claim.low for claim in claims], costs
        series = Series(axis, costs, palette.BLUE, list(map(words.number, costs)), ranges)
        return Bars([claim.subject for claim in claims], [series], axis, horizontal=True)
