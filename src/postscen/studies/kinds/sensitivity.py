"""Each main input moved down and up."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.studies import sensitivity_statement
from postscen.charts import palette
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Bars, Series
from postscen.model import words
from postscen.model.changes import Change, ScaleCapacity, ScaleHubCost, ScaleTariff, ScaleVolume
from postscen.model.scenario import ROLES, Scenario
from postscen.studies.design import Design, Point
from postscen.studies.kinds.one_off_terms import share_note
from postscen.studies.study import Step, Study

MOST_TARIFFS = 6  # beyond this they are moved together


class SensitivityStudy(Study):
    title = "Sensitivity"
    question = "Which input moves the cost most?"
    step = Step("Plus and minus, %", usual=10, most=99)

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        factors = max(0, 1 - design.step), 1 + design.step
        for (name, change), factor in product(_inputs(scenario), factors):
            label = f"{name} {words.percent(factor - 1, signed=True)}"
            yield Point(label, (change.model_copy(update={"factor": factor}),), name, (factor,))

    def finding(self) -> Statement:
        extras = [self.extra(number) for number in self.numbers]
        title, lead = sensitivity_statement(extras, self.scenario.settings)
        return Statement(title, joined(lead, share_note(self.scenario)))

    def _chart(self, most: int) -> Bars:
        points = [self.points[number] for number in self.table.index]
        table = self.table.assign(
            number=self.table.index,
            input=[point.subject for point in points],
            factor=[point.at[0] for point in points],
        )
        swing = table["Difference"].abs().groupby(table["input"]).max()
        inputs, series = list(swing.sort_values(ascending=False).index), []
        factors = sorted({self.points[number].at[0] for number in self.numbers})
        for factor, colour in zip(factors, (palette.BLUE, palette.ORANGE)):
            rows = table[table["factor"] == factor].set_index("input").reindex(inputs)
            labels = [
                "" if np.isnan(number) else self.label(int(number), value)
                for number, value in zip(rows["number"], rows["Difference"])
            ]
            ranges = rows["At least"].tolist(), rows["At most"].tolist()
            name = f"Input {words.percent(factor - 1, signed=True)}"
            series.append(
                Series(name, rows["Difference"].fillna(0).tolist(), colour, labels, ranges)
            )
        return Bars(inputs, series, cost_axis(self.scenario.settings, "Change in cost"), True)


def _inputs(scenario: Scenario) -> Iterator[tuple[str, Change]]:
    yield "Volume", ScaleVolume(factor=1)
    yield "Per-km rates", ScaleTariff(factor=1, per_km_only=True)
    if len(scenario.tariffs) > MOST_TARIFFS:
        yield "All tariffs", ScaleTariff(factor=1)
    else:
        for name in scenario.tariff_index:
            yield f"Tariff {name}", ScaleTariff(factor=1, tariffs=(name,))
    if any(math.isfinite(hub.capacity(role)) for hub in scenario.hubs for role in ROLES):
        yield "Capacity", ScaleCapacity(factor=1)
    for cost in ("handling", "fixed", "transfer", "opening", "closing"):
        if any(getattr(hub, f"{cost}_cost") for hub in scenario.hubs):
            name = "Building" if cost == "opening" else cost.capitalize()
            yield f"{name} costs", ScaleHubCost(cost=cost, factor=1)
