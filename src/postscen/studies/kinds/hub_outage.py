"""Each open or optional hub closed in turn."""

from collections.abc import Iterator

import pandas as pd

from postscen.analysis.case import distinct_names
from postscen.analysis.claims.claim import Statement
from postscen.analysis.claims.studies import outage_map_title, outage_statement
from postscen.model.changes import SetHubStatus
from postscen.model.scenario import Scenario
from postscen.studies.design import Design, Point
from postscen.studies.study import Study, ranked


class HubOutageStudy(Study):
    title = "Hub outage"
    question = "Which hub matters most? Each is closed in turn."
    is_by_hub = True

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        for hub, name in zip(scenario.hubs, distinct_names(scenario.hubs)):
            if hub.status != "closed":
                yield Point(name, (SetHubStatus(hubs=(hub.id,), status="closed"),), hub.id)

    def finding(self) -> Statement:
        return outage_statement([self.extra(n) for n in self.numbers], self.scenario.settings)

    def map_title(self) -> str:
        return outage_map_title([self.extra(number) for number in self.numbers])

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        # The baseline's range is the same in every row, so the costs rank more sharply.
        return ranked(table, {number: self.cost(number) for number in table.index})
