"""Changes to the flows."""

from dataclasses import replace
from typing import Literal

import numpy as np

from postscen.model import words
from postscen.model.changes.base import (
    Amount,
    BaseChange,
    MisfitError,
    office_label,
    percent_step,
    position_of,
)
from postscen.model.history import Scaling
from postscen.model.scenario import Scenario


class ScaleVolume(BaseChange):
    kind: Literal["scale_volume"] = "scale_volume"
    factor: Amount
    offices: tuple[str, ...] = ()  # none means all
    direction: Literal["from", "to", "both"] = "both"

    def apply(self, scenario: Scenario) -> Scenario:
        chosen = np.full(len(scenario.offices), not self.offices)
        for office in self.offices:
            chosen[position_of(scenario.office_index, "office", office)] = True
        rows, columns = chosen & (self.direction != "to"), chosen & (self.direction != "from")
        scaling = Scaling(rows, columns, self.factor)
        history = scenario.history and scenario.history.scaled(scaling)
        return replace(scenario, flows=scaling.of(scenario.flows), history=history)

    def describe(self, scenario: Scenario) -> str:
        if not self.offices:
            return f"All volumes {percent_step(self.factor)}"
        names = words.listing([office_label(scenario, office) for office in self.offices])
        direction = "from and to" if self.direction == "both" else self.direction
        return f"Volumes {direction} {names} {percent_step(self.factor)}"


class UseDay(BaseChange):
    """Takes the flows of one day of the history."""

    kind: Literal["use_day"] = "use_day"
    day: str

    def apply(self, scenario: Scenario) -> Scenario:
        if not (scenario.history and self.day in scenario.history.stored):
            raise MisfitError(f'the history has no day "{self.day}"')
        one_day = replace(scenario, flows=scenario.history.flows(self.day))
        return one_day.with_settings(periods_per_year=None)  # a year is not that day repeated

    def describe(self, scenario: Scenario) -> str:
        return f"The flows of {'day ' if self.day.isdigit() else ''}{self.day}"
