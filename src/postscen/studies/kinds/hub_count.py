"""The cost against the number of hubs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import distinct_names, names_by_id
from postscen.analysis.claims.claim import Claim, Statement, joined
from postscen.analysis.claims.sites import (
    Counted,
    distinct_counts,
    hub_count_statement,
    usual_sites_title,
)
from postscen.charts import palette
from postscen.charts.picture import Frame, Key, Picture, Spot
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Bars, Series
from postscen.model import words
from postscen.model.changes import Change, LimitHubs, SetHubStatus
from postscen.model.errors import refusal
from postscen.model.result import Result
from postscen.model.scenario import Scenario
from postscen.studies.design import Design, Point, seconds_for_size
from postscen.studies.kinds.limits import LimitStudy
from postscen.studies.kinds.one_off_terms import one_off_terms

ONE_OFF = "One-off share"
LIMITS_PAST_THE_BEST = 2  # on the chart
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
        return Statement(title, joined(lead, freed, one_off_terms(self.scenario)))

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
        one_off = np.array([r and r.breakdown and r.breakdown.one_off for r in results], float)
        table.insert(4, "Transport", table["Cost"] - fixed - one_off)
        table.insert(5, "Fixed", fixed)
        if self.scenario.has_one_off_costs:
            table.insert(6, ONE_OFF, one_off)
        table["Note"] = [
            words.listing(names, 60) or note for names, note in zip(hubs, table["Note"])
        ]
        return table

    def _chart(self, most: int) -> Bars:
        """Ends soon after a higher limit stops helping. Whiskers go down to the lower bounds."""
        table = self.table.dropna(subset="Cost")
        falling = int((table["Cost"] > table["Cost"].min()).sum())
        table = table.head(falling + 1 + LIMITS_PAST_THE_BEST).tail(2 * most)
        names = [str(self.limit(number)) for number in table.index]
        transport, fixed = table["Transport"].tolist(), table["Fixed"].tolist()
        below = table["Cost"] - table["Fixed"]
        proven = (table["Lower bound"].fillna(0.0) - below).tolist(), fixed
        series = [Series("Transport and handling", transport, palette.PARTS["trunk"])]
        if ONE_OFF in table:
            series.append(Series(ONE_OFF, table[ONE_OFF].tolist(), palette.GREY))
        series.append(Series("Fixed", fixed, palette.PARTS["fixed"], ranges=proven))
        axis = cost_axis(self.scenario.settings)
        return Bars(names, series, axis, stacked=True, category_axis="Hubs open, at most")

    def map(self) -> Picture | None:
        counts, scenario = distinct_counts(list(self.counted.values())), self.scenario
        if not counts:
            return None
        times = Counter(hub for point in counts for hub in point.hubs)
        frame, keys = Frame.around(scenario.offices + scenario.hubs), []
        spots = [
            Spot(at, palette.GREY, 2, office.label, "office", office.id)
            for office, at in zip(scenario.offices, frame.place(scenario.offices).tolist())
        ]
        places = zip(
            scenario.hubs, distinct_names(scenario.hubs), frame.place(scenario.hubs).tolist()
        )
        for hub, name, at in sorted(places, key=lambda place: bool(times[place[1]])):
            share = times[name] / len(counts)
            key = Key("ring", palette.GREY, "Never chosen")
            if share:
                is_usual = share >= 0.5
                text = "Open in half of the plans or more" if is_usual else "Open in fewer"
                key = Key("disc", palette.BLUE if is_usual else palette.SKY, text)
            tip = f"{name}\nOpen in {times[name]} of {words.count(len(counts), 'plan')}"
            label = hub.label if share else ""
            spots.append(Spot(at, key.colour, 4 + 11 * share, tip, "hub", hub.id, label, not share))
            keys.append(key)
        return Picture(frame, "", [], spots, sorted(set(keys)))

    @classmethod
    def usual_seconds(cls, scenario: Scenario) -> float:
        return max(2 * seconds_for_size(scenario), super().usual_seconds(scenario))


def _fewest_with_room(scenario: Scenario) -> int:
    room = sorted(hub.capacity("outbound") for hub in scenario.hubs if hub.status != "closed")
    return int((np.cumsum(room[::-1]) < scenario.planned_flows.sum()).sum())
