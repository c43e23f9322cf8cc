"""Each hub enlarged in turn."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from postscen.analysis.case import distinct_names
from postscen.analysis.claims.claim import Claim, Statement
from postscen.analysis.claims.labels import (
    NO_SAVING_FOUND,
)
from postscen.analysis.claims.studies import capacity_statement
from postscen.charts import palette
from postscen.charts.picture import Picture
from postscen.charts.plans import cost_axis, part_shown
from postscen.charts.shapes import Bars, Series
from postscen.model import words
from postscen.model.changes import ScaleCapacity
from postscen.model.costs.network import network_of
from postscen.model.scenario import Scenario
from postscen.studies.design import Design, Point
from postscen.studies.hub_map import hub_effects_map
from postscen.studies.study import BASELINE, Step, Study, ranked


class AddCapacityStudy(Study):
    title = "Where to add capacity"
    question = "Where does capacity pay? Each hub is enlarged in turn."
    step = Step("Enlarge by, %", usual=20, most=500)
    is_by_hub = True

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        """Even an empty hub may pay, if it is just too small for a large office. So a hub is
        skipped only when no load can pass its limits."""
        loads = network_of(scenario).loads.values()
        capacities = np.array([of_role.capacity for of_role in loads])
        all_mail = np.array([of_role.volume.sum(2).max(0) for of_role in loads])[..., None]
        may_bind = ((capacities > 0) & (capacities * scenario.settings.max_fill < all_mail)).any(
            (0, 1)
        )
        for at, (hub, name) in enumerate(zip(scenario.hubs, distinct_names(scenario.hubs))):
            limits = [
                limit for limit in capacities[..., at].ravel().tolist() if math.isfinite(limit)
            ]
            passing = hub.transfer_capacity if hub.transfers else None
            limits.append(passing or 0.0)
            limits_transfers = passing and passing * scenario.settings.max_fill < all_mail.max()
            if hub.status != "closed" and (may_bind[at] or limits_transfers):
                change = ScaleCapacity(hubs=(hub.id,), factor=1 + design.step)
                yield Point(name, (change,), hub.id, (sum(limits) * design.step,))

    def finding(self) -> Statement:
        extras = [self.extra(number) for number in self.numbers]
        added = [self.points[number].at[0] for number in self.numbers]
        # A study stored by an earlier release tried only the hubs that were nearly full.
        tried = {point.subject for point in self.points}
        for point in self.what_ifs(self.design, self.scenario):
            if point.subject not in tried:
                extras.append(Claim(point.label).minus(self.cost(BASELINE)))
                added.append(point.at[0])
        return capacity_statement(extras, added, self.design.step, self.scenario.settings)

    def saving_per_unit(self, number: int) -> Claim:
        if not self.has_baseline_plan:
            return Claim(self.points[number].label, low=-math.inf)
        return self.extra(number).times(-1 / self.points[number].at[0])

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        savings = {number: self.saving_per_unit(number) for number in table.index}
        table.insert(2, "Added", np.array([self.points[n].at[0] for n in savings], float))
        table.insert(3, "Saving per unit", np.array([s.figure for s in savings.values()], float))
        return ranked(table, savings)

    def _chart(self, most: int) -> Bars:
        """Most hubs save nothing, so those share one row."""
        settings, is_idle = self.scenario.settings, self.table["Saving per unit"] == 0
        table = self.table[~is_idle].head(most)
        axis = f"{cost_axis(settings, 'Saving')}, per {settings.unit or 'unit'} added"
        names, values = list(table["What if"]), table["Saving per unit"].tolist()
        labels = [self.label(number, value) for number, value in zip(table.index, values)]
        lows, highs = ((-table[end] / table["Added"]).tolist() for end in ("At most", "At least"))
        if is_idle.any():
            names.append(words.listing(list(self.table["What if"][is_idle]), 2))
            labels.append(NO_SAVING_FOUND)
            values, lows, highs = [*values, 0.0], [*lows, np.nan], [*highs, np.nan]
        colours = [palette.CHEAPER if value > 0 else palette.DEARER for value in values]
        series = Series(axis, np.nan_to_num(values).tolist(), colours, labels, (lows, highs))
        which = part_shown(len(table) + int(is_idle.sum()), len(self.table), "hubs")
        return Bars(names, [series], axis, horizontal=True, category_axis=which)

    def map(self) -> Picture | None:
        return hub_effects_map(self)
