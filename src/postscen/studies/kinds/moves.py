"""The saving against the number of offices moved."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from postscen.analysis.case import distinct_names
from postscen.analysis.claims.claim import Claim, Statement, joined
from postscen.analysis.claims.labels import (
    NO_PLAN_EXISTS,
    SAVING_WITH_RANGE,
)
from postscen.analysis.claims.linehaul_alone import linehaul_alone_sentence
from postscen.analysis.claims.moves import Limited, moves_statement
from postscen.charts import palette
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Curve, Lines, round_step
from postscen.model import words
from postscen.model.changes import LimitMoves
from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.costs.pricing import cost_if_feasible, current_plan, hub_indexes
from postscen.model.errors import refusal
from postscen.model.result import Result
from postscen.model.scenario import ROLES, Scenario
from postscen.studies.design import Design, Point
from postscen.studies.kinds.limits import LimitStudy
from postscen.studies.kinds.one_off_terms import one_off_terms

LIMITS = (*range(11), 12, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 300, 500, 1000, 2000)


class MovesStudy(LimitStudy):
    setting = "max_moves"
    title = "Moves"
    question = "How much of the saving do the first few moves give?"

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        today = network_of(scenario).today
        movable = int(np.any([today[role] != NO_HUB for role in ROLES], axis=0).sum())
        if not movable:
            raise refusal("current", "moves are counted from today's plan. Add a current table.")
        for limit in (*(limit for limit in LIMITS if limit < movable), movable):
            change = LimitMoves(most=limit)
            yield Point(change.describe(scenario), (change,), at=(limit,))

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return bool(scenario.current)

    @classmethod
    def inputs(cls, scenario: Scenario) -> tuple[object, ...]:
        return scenario.fingerprint, current_plan(scenario)

    def size(self, result: Result) -> int:
        return result.offices_moved or 0

    def saving(self, number: int) -> Claim | None:
        """Against the lowest limit that has a plan."""
        costs = (self.cost(n) for n in self.numbers)
        first = next((cost for cost in costs if cost.figure is not None), None)
        if first is None or self.cost(number).figure is None:
            return None
        if first == self.cost(number):
            return Claim(first.subject, 0.0, 0.0, 0.0)
        saving = self.cost(number).minus(first).times(-1)
        return replace(saving, low=max(saving.low, 0.0))

    @cached_property
    def statement(self) -> Statement:
        points = [Limited(self.limit(n), self.cost(n), self.moves(n)) for n in self.numbers]
        title, lead = moves_statement(points, self.scenario.settings)
        return Statement(title, joined(self._linehaul_alone(), lead, one_off_terms(self.scenario)))

    def _linehaul_alone(self) -> str:
        scenario = self.scenario
        if not scenario.chooses_routes:
            return ""
        today = cost_if_feasible(scenario, current_plan(scenario))
        return linehaul_alone_sentence(today, self.cost(self.numbers[0]).figure, scenario.settings)

    def moves(self, number: int) -> list[str]:
        """Such as "Tula to Ryazan", the largest offices first."""
        result, scenario = self.result(number), self.scenario
        if result is None or result.plan is None:
            return []
        network, hubs, found = network_of(scenario), distinct_names(scenario.hubs), []
        now = {role: hub_indexes(scenario, result.plan, role) for role in ROLES}
        volume, offices = sum(network.volume.values()), distinct_names(scenario.offices)
        for office in np.argsort(-np.asarray(volume), kind="stable"):
            changed = [r for r in ROLES if network.today[r][office] not in (NO_HUB, now[r][office])]
            targets = [f"{hubs[now[role][office]]} {role}" for role in changed]
            if len(changed) == 2 and now["outbound"][office] == now["inbound"][office]:
                targets = [hubs[now["outbound"][office]]]
            if targets:
                found.append(f"{offices[office]} to {' / '.join(targets)}")
        return found

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        savings = [self.saving(number) for number in table.index]
        table = table.rename(columns={"Difference": "Saving"})
        for column, end in (("Saving", "figure"), ("At least", "low"), ("At most", "high")):
            table[column] = np.array([saving and getattr(saving, end) for saving in savings], float)
        moves = [self.moves(number) for number in table.index]
        table["Offices moved"] = np.where(table["Cost"].notna(), list(map(len, moves)), np.nan)
        table["Note"] = [
            words.listing(names, 12) or note for names, note in zip(moves, table["Note"])
        ]
        return table

    def _chart(self, most: int) -> Lines:
        """The curve ends soon after it levels off."""
        table = self.table.assign(x=[self.limit(number) for number in self.table.index])
        priced = table.dropna(subset="Saving")
        rising = int((priced["Saving"] < 0.995 * priced["Saving"].max()).sum())
        priced = priced.head(rising + 2)
        proven = priced["At least"].tolist(), priced["At most"].tolist()
        impossible = list(table["x"][table["Status"] == "infeasible"])
        curves = [
            Curve(
                SAVING_WITH_RANGE,
                list(priced["x"]),
                priced["Saving"].tolist(),
                palette.BLUE,
                ranges=proven,
            ),
            Curve(NO_PLAN_EXISTS, impossible, [0.0] * len(impossible), palette.RED, "crosses"),
        ]
        axis = cost_axis(self.scenario.settings, "Saving")
        step = round_step(max([4, *priced["x"], *impossible]) / 4)
        return Lines(
            [curve for curve in curves if curve.x], "Offices moved, at most", axis, x_step=step
        )
