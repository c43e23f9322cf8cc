"""A study's points and outcomes, as a table with proven ranges and as a finding."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import pandas as pd

from postscen.analysis.claims.claim import Claim, Statement
from postscen.analysis.claims.runs import extra_capacity_suffices
from postscen.analysis.claims.studies import (
    NO_PLAN_FOUND,
    missing_figure_label,
    no_baseline_statement,
    rank_notes,
)
from postscen.analysis.comparison import moved_offices
from postscen.charts.picture import Picture
from postscen.charts.plans import signed
from postscen.charts.shapes import Bars, Chart, Heat
from postscen.model.changes import Change
from postscen.model.errors import Fault
from postscen.model.result import Plan, Result
from postscen.model.scenario import Scenario
from postscen.studies.design import Design, Outcome, Point, point_options, seconds_for_size

BASELINE = 0  # the number of the point that is the scenario itself
MOST_BARS = 20

_NUMBERS = ["Cost", "Lower bound", "Difference", "At least", "At most", "Offices moved"]


class Step(NamedTuple):
    """A percentage that the user gives, as the design's `step`."""

    label: str
    usual: float
    most: float


@dataclass(frozen=True)
class Detail:
    """A further finding, with a slide of its own."""

    title: str
    lead: str = ""
    chart: Heat | None = None
    table: pd.DataFrame | None = None


@dataclass(frozen=True, eq=False)
class Study:
    """Each kind of study is a subclass. `outcomes` are by the position of their point."""

    title: ClassVar[str]
    question: ClassVar[str]
    step: ClassVar[Step | None] = None
    has_axes: ClassVar[bool] = False
    lists_changes: ClassVar[bool] = False  # whether `changes_on` has a list for each point
    is_by_hub: ClassVar[bool] = False  # whether each point's subject is a hub
    needs_baseline: ClassVar[bool] = True  # whether its figures are differences from one
    opens_points: ClassVar[bool] = True  # whether a point is a scenario that can be opened
    shares_plans: ClassVar[bool] = True  # whether its points and baseline may take each other's
    is_series: ClassVar[bool] = False  # whether each point may also take its neighbours'
    has_own_section: ClassVar[bool] = False  # whether reports tell it apart from other studies

    scenario: Scenario
    design: Design
    points: Sequence[Point]
    outcomes: Mapping[int, Outcome] = field(default_factory=dict)
    name: str = ""  # the scenario's

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        """The points of a new study, after the baseline."""
        raise NotImplementedError

    def finding(self) -> Statement:
        """Called only when the baseline has a plan."""
        raise NotImplementedError

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        """The table with this kind's own columns and order."""
        return table

    def keys(self, numbers: Sequence[int]) -> dict[str, list[str] | list[float]]:
        """The columns that tell a script which points these are."""
        return {"hub": [self.points[n].subject for n in numbers]} if self.is_by_hub else {}

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        """Whether the dashboard offers it."""
        return True

    @classmethod
    def missing_inputs(cls, scenario: Scenario) -> Iterator[Fault]:
        """What has to be entered before a study that is offered can start."""
        yield from ()

    @classmethod
    def inputs(cls, scenario: Scenario) -> tuple[object, ...]:
        """All that its answer depends on. It is up to date for any scenario that has the same."""
        return (scenario.fingerprint,)

    @classmethod
    def usual_seconds(cls, scenario: Scenario) -> float:
        """For each point."""
        if scenario.chooses_routes:
            return 4 * seconds_for_size(scenario)
        is_harder = scenario.chooses_hubs or any(tariff.pooled for tariff in scenario.tariffs)
        return seconds_for_size(scenario) * (2 if is_harder else 1)

    @classmethod
    def solve(
        cls,
        number: int,
        scenario: Scenario,
        seconds: float,
        start: Plan | None,
        cancelled: Callable[[], bool],
    ) -> Result:
        """One point, whose changes the scenario has. It may run on another machine."""
        from postscen.solvers.run import run_method  # slow to import

        return run_method(scenario, point_options(seconds), start, None, cancelled)

    def changes_of(self, number: int) -> tuple[Change, ...]:
        """What the point is solved with, once the baseline has been."""
        return self.points[number].changes

    def is_needed(self, number: int) -> bool:
        """False for a point that the baseline's result leaves with nothing to solve."""
        return True

    def result_when_opened(self, number: int) -> Result | None:
        """For the scenario that `changes_of` gives."""
        return self.result(number)

    def start(self) -> Plan | None:
        """The plan that the what-ifs begin from. With none, that is today's."""
        return self.baseline.plan if self.baseline else None

    def start_of(self, number: int) -> Plan | None:
        return self.start()

    def seconds(self, number: int) -> float:
        return self.design.time_limit

    def remarks(self) -> list[str]:
        """Further sentences for the command line, where its file does not hold all findings."""
        return []

    def lists(self) -> dict[str, pd.DataFrame]:
        """Further tables, by title."""
        return {}

    def chart(self, most: int = MOST_BARS) -> Chart | None:
        """Charts of differences need a baseline that has a plan."""
        if self.table.empty or (self.needs_baseline and not self.has_baseline_plan):
            return None
        chart = self._chart(most)
        return None if isinstance(chart, Bars) and not chart.categories else chart

    def _chart(self, most: int) -> Chart:
        raise NotImplementedError

    def label(self, number: int, value: float) -> str:
        """For a point on a chart: its figure, or why it has none."""
        if math.isnan(value):
            return missing_figure_label(self.scenario, self.result(number))
        return signed(value)

    def details(self, most: int) -> list[Detail]:
        """`most` is the number of rows that a chart has room for."""
        return []

    def changes_on(self, number: int) -> pd.DataFrame:
        raise NotImplementedError

    def map(self) -> Picture | None:
        return None

    def map_title(self) -> str:
        """What its map shows, if that belongs in a report."""
        return ""

    def with_outcomes(self, outcomes: Mapping[int, Outcome]) -> Self:
        return replace(self, outcomes=dict(outcomes))

    def result(self, number: int) -> Result | None:
        return self.outcomes[number].result if number in self.outcomes else None

    @property
    def baseline(self) -> Result | None:
        return self.result(BASELINE)

    @property
    def has_baseline_plan(self) -> bool:
        return self.baseline is not None and self.baseline.plan is not None

    @property
    def numbers(self) -> range:
        """Those of the what-ifs."""
        return range(BASELINE + 1, len(self.points))

    def cost(self, number: int) -> Claim:
        return Claim.of_run(self.points[number].label, self.result(number))

    def extra(self, number: int) -> Claim:
        """The point's cost less the baseline's, which must have a plan."""
        if self.result(number) == self.baseline:  # the point changes nothing
            return Claim(self.points[number].label, 0.0, 0.0, 0.0)
        return self.cost(number).minus(self.cost(BASELINE))

    @cached_property
    def statement(self) -> Statement:
        if self.has_baseline_plan:
            return self.finding()
        return no_baseline_statement(self.cost(BASELINE), [self.cost(n) for n in self.numbers])

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row per finished what-if, indexed by its number.

        At least and At most bound the difference between the best possible plans.
        """
        numbers = [number for number in self.numbers if number in self.outcomes]
        columns = ["What if", "Status", *_NUMBERS, "Missing capacity", "Note"]
        table = pd.DataFrame([self._row(number) for number in numbers], numbers, columns)
        table = table.astype(dict.fromkeys(columns[2:-1], float) | {"Note": object})
        return self.arranged(table)

    def _row(self, number: int) -> dict[str, object]:
        result, baseline = self.result(number), self.baseline
        row: dict[str, object] = {"What if": self.points[number].label}
        if result is None:
            return row | {"Status": "failed", "Note": self.outcomes[number].error}
        row |= {"Status": result.status, "Cost": result.cost, "Lower bound": result.lower_bound}
        row["Note"] = NO_PLAN_FOUND if result.status == "unknown" else " ".join(result.reasons)
        if result.extra_capacity and extra_capacity_suffices(self.scenario, result):
            row["Missing capacity"] = sum(extra.amount for extra in result.extra_capacity)
        if baseline and baseline.plan and result.plan:
            extra = self.extra(number)
            row |= {"Difference": extra.figure, "At least": extra.low, "At most": extra.high}
            row["Offices moved"] = len(moved_offices(baseline.plan, result.plan))
        return row


def ranked(table: pd.DataFrame, claims: Mapping[int, Claim]) -> pd.DataFrame:
    """Rows without any plan first, then the highest figures, then the rows with no answer."""

    def place(number: int) -> tuple[int, float]:
        claim = claims[number]
        if claim.figure is not None:
            return 1, -claim.figure
        return (0, -missing[number]) if claim.is_impossible else (2, 0.0)

    missing = table["Missing capacity"].fillna(0.0)
    order = sorted(table.index, key=place)
    table, notes = table.loc[order], rank_notes([claims[number] for number in order])
    table["Note"] = [rivalry or note for rivalry, note in zip(notes, table["Note"])]
    return table
