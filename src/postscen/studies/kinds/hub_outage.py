"""Each open or optional hub out of use in turn.

A hub that is out passes no mail on, and the fixed routes through it are freed.
"""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from postscen.analysis.case import distinct_names, names_by_id
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.studies import outage_map_title, outage_statement
from postscen.charts import palette
from postscen.charts.picture import Picture
from postscen.charts.plans import cost_axis, part_shown
from postscen.charts.shapes import Bars, Series
from postscen.model import words
from postscen.model.changes import Change, LimitClosed, LimitOpened, SetHubStatus, SetOneOffCost
from postscen.model.result import Result
from postscen.model.scenario import Hub, Scenario
from postscen.model.variants.variant import Variant
from postscen.studies.design import Design, Point
from postscen.studies.hub_map import hub_effects_map
from postscen.studies.kinds.one_off_terms import share_note
from postscen.studies.study import BASELINE, Study, ranked


class HubOutageStudy(Study):
    title = "Hub outage"
    question = "Which hub matters most? Each is out of use in turn."
    is_by_hub = True

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        for hub, name in zip(scenario.hubs, distinct_names(scenario.hubs)):
            if hub.status != "closed":
                closing = SetHubStatus(hubs=(hub.id,), status="closed")
                yield Point(name, (closing, *_as_no_closure(scenario, hub)), hub.id)

    def result(self, number: int) -> Result | None:
        """A hub that is out for a while still has its fixed cost to pay, and its building cost."""
        result, scenario = super().result(number), self.scenario
        if number == BASELINE or result is None:
            return result
        hub = scenario.hubs[scenario.hub_index[self.points[number].subject]]
        if not self._is_open(hub):
            # The baseline does without it, and pays for any closure that the point waives.
            return self.baseline if scenario.counts_openings and self.has_baseline_plan else result
        building = 0.0 if scenario.is_open_today(hub) else hub.opening_cost
        rent, share = hub.fixed_cost, building * scenario.settings.one_off_share
        parts, bound = result.breakdown, result.lower_bound
        cost = None if result.cost is None else result.cost + rent + share
        return replace(
            result,
            cost=cost,
            lower_bound=None if bound is None else bound + rent + share,
            breakdown=parts
            and replace(parts, fixed=parts.fixed + rent, one_off=parts.one_off + share),
        )

    def result_when_opened(self, number: int) -> Result | None:
        """That scenario closes the hub for good, and lists the closing cost that it waives."""
        return Study.result(self, number)

    def _is_open(self, hub: Hub) -> bool:
        chosen = (self.baseline and self.baseline.open_hubs) or ()
        return hub.status == "open" or hub.id in chosen

    def finding(self) -> Statement:
        extras = [self.extra(number) for number in self.numbers]
        lost = (number for number in self.numbers if self.cost(number).is_impossible)
        rules = {self.points[number].label: self._blocking_rules(number) for number in lost}
        title, lead = outage_statement(extras, self.scenario.settings, rules)
        rebuilt = [self.points[n].label for n in self.numbers if self._other_hubs_note(n)]
        if not rebuilt:
            return Statement(title, lead)
        others = f"Without {words.listing(rebuilt, last='or')}, other hubs are opened or closed."
        return Statement(title, joined(lead, others, share_note(self.scenario)))

    def _other_hubs_note(self, number: int) -> str:
        """Building or closing a hub takes longer than most outages, so a reader must be told."""
        result, baseline = self.result(number), self.baseline
        if not (self.scenario.counts_openings and result and baseline):
            return ""
        if not (result.open_hubs and baseline.open_hubs):  # no plan, or no other hub to choose
            return ""
        before, after = set(baseline.open_hubs), set(result.open_hubs)
        before.discard(self.points[number].subject)
        names, notes = names_by_id(self.scenario.hubs), []
        for verb, hubs in (("opens", after - before), ("closes", before - after)):
            if hubs:
                notes.append(f"{verb} {words.listing(sorted(names[hub] for hub in hubs))}")
        return f"The plan {' and '.join(notes)}." if notes else ""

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
        table = ranked(table, {number: self.cost(number) for number in table.index})
        for number, note in zip(table.index, list(table["Note"])):
            if others := self._other_hubs_note(number):
                table.loc[number, "Note"] = joined(others, note)
        return table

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


def _as_no_closure(scenario: Scenario, hub: Hub) -> Iterator[Change]:
    """A hub that is out has not closed: it pays nothing for that, and keeps its place in the
    counts of hubs built and closed."""
    settings = scenario.settings
    if not scenario.is_open_today(hub):
        if settings.max_opened:
            yield LimitOpened(most=settings.max_opened - 1)
        return
    if hub.closing_cost:
        yield SetOneOffCost(hubs=(hub.id,), cost="closing", amount=0)
    if settings.max_closed is not None:
        yield LimitClosed(most=settings.max_closed + 1)
