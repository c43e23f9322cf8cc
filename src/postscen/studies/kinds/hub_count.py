"""The cost against the number of hubs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import names_by_id
from postscen.analysis.claims.claim import Claim, Statement, joined
from postscen.analysis.claims.sites import Counted, hub_count_statement, usual_sites_title
from postscen.model import words
from postscen.model.changes import Change, LimitHubs, SetHubStatus
from postscen.model.errors import refusal
from postscen.model.result import Result
from postscen.model.scenario import Scenario
from postscen.studies.design import Design, Point
from postscen.studies.kinds.limits import LimitStudy

SINGLE_STEPS = 20  # past the fewest hubs that could hold the mail; then each step is a fifth more


class HubCountStudy(LimitStudy):
    title = "Number of hubs"
    question = "How many hubs should there be, and where?"
    setting = "max_hubs"

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        """Without optional hubs, every open one is left to the solver."""
        available = tuple(hub.id for hub in scenario.hubs if hub.status != "closed")
        if not available:
            raise refusal("hubs", "every hub is closed. Make some of them optional.")
        freeing: tuple[Change, ...] = ()
        if not scenario.chooses_hubs:
            freeing = (SetHubStatus(hubs=available, status="optional"),)
        kept = 0 if freeing else sum(hub.status == "open" for hub in scenario.hubs)
        limit, single_up_to = max(kept, 1), _fewest_with_room(scenario) + SINGLE_STEPS
        while True:
            change = LimitHubs(most=limit)
            yield Point(change.describe(scenario), (*freeing, change), at=(limit,))
            if limit == len(available):
                return
            limit = min(
                limit + (1 if limit < max(single_up_to, kept + SINGLE_STEPS) else limit // 5),
                len(available),
            )

    def size(self, result: Result) -> int:
        return len(result.open_hubs or ())

    @cached_property
    def counted(self) -> dict[int, Counted]:
        names, found = names_by_id(self.scenario.hubs), {}
        kept = {
            hub.id
            for hub in self.scenario.hubs
            if hub.status == "open" and self.scenario.chooses_hubs
        }
        for number in self.numbers:
            result = self.result(number)
            hubs = (result and result.open_hubs) or ()
            chosen = [names[hub] for hub in hubs if hub not in kept]
            found[number] = Counted(
                self.limit(number), self.cost(number), [names[hub] for hub in hubs], chosen
            )
        return found

    @cached_property
    def statement(self) -> Statement:
        title, lead = hub_count_statement(list(self.counted.values()), self.scenario.settings)
        freed = "" if self.scenario.chooses_hubs else "Every open hub was left to the solver."
        return Statement(title, joined(lead, freed))

    def extra(self, number: int) -> Claim:
        """Where the highest limit is the scenario itself, rows are counted as the headline is."""
        top = self.cost(self.numbers[-1])
        is_scenario = self.scenario.chooses_hubs and self.scenario.settings.max_hubs is None
        if not is_scenario or top.figure is None:
            return super().extra(number)
        if number == self.numbers[-1]:
            return Claim(top.subject, 0.0, 0.0, 0.0)
        extra = self.cost(number).minus(top)
        return replace(extra, low=max(extra.low, 0.0))

    def map_title(self) -> str:
        return usual_sites_title(list(self.counted.values()))

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        results = [self.result(number) for number in table.index]
        fixed = np.array([r.breakdown.fixed if r and r.breakdown else None for r in results], float)
        hubs = [self.counted[number].hubs for number in table.index]
        table.insert(2, "Hubs open", np.where(np.isnan(fixed), np.nan, list(map(len, hubs))))
        table.insert(4, "Transport", table["Cost"] - fixed)
        table.insert(5, "Fixed", fixed)
        table["Note"] = [words.listing(own, 60) or note for own, note in zip(hubs, table["Note"])]
        return table


def _fewest_with_room(scenario: Scenario) -> int:
    room = sorted(hub.capacity("outbound") for hub in scenario.hubs if hub.status != "closed")
    return int((np.cumsum(room[::-1]) < scenario.flows.sum()).sum())
