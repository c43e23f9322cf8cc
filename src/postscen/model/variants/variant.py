"""A base network plus an ordered list of changes."""

from dataclasses import dataclass
from functools import cached_property

from postscen.model.changes import AdoptPlan, Change, LeaveOutDays, SetPlanFor
from postscen.model.changes.base import MisfitError
from postscen.model.changes.routes import with_cut_routes_freed
from postscen.model.open_today import with_open_today_of
from postscen.model.scenario import Scenario
from postscen.model.schema.validation import find_faults

COUNTING = SetPlanFor, LeaveOutDays


@dataclass(frozen=True)
class Step:
    change: Change
    description: str
    misfit: str = ""  # why the change was left out, if it no longer fits


@dataclass(frozen=True)
class Variant:
    base: Scenario
    changes: tuple[Change, ...] = ()

    @property
    def scenario(self) -> Scenario:
        """The base with every change that is switched on and fits."""
        return self._outcome[0]

    @property
    def steps(self) -> tuple[Step, ...]:
        return self._outcome[1]

    @property
    def steps_in_force(self) -> list[Step]:
        return [step for step in self.steps if step.change.enabled and not step.misfit]

    @property
    def descriptions(self) -> list[str]:
        """Of the what-ifs."""
        return [step.description for step in self.steps_in_force if not step.change.corrects_today]

    @property
    def has_what_ifs(self) -> bool:
        return not all(change.corrects_today for change in self.changes)

    @cached_property
    def today(self) -> "Variant":
        """The network that today's plan runs on: as it was when a plan was last adopted.

        With no adoption in force, that is the base. Which days are planned for is a way of
        counting and no change in the network, so today's plan is counted in the same way.
        Corrections belong to it wherever they stand.
        """
        count = 0
        if any(isinstance(change, AdoptPlan) for change in self.changes):
            for number, step in enumerate(self.steps, 1):
                if isinstance(step.change, AdoptPlan) and step.change.enabled and not step.misfit:
                    count = number
        later = (c for c in self.changes[count:] if c.corrects_today or isinstance(c, COUNTING))
        kept = (*self.changes[:count], *later)
        return self if len(kept) == len(self.changes) else Variant(self.base, kept).today

    @cached_property
    def _outcome(self) -> tuple[Scenario, tuple[Step, ...]]:
        scenario, steps = self._apply(check_each=False)
        if self.changes and find_faults(scenario):
            return self._apply(check_each=True)  # slower, but finds the change to blame
        return scenario, steps

    def _apply(self, check_each: bool) -> tuple[Scenario, tuple[Step, ...]]:
        scenario, today, steps = self.base, self.base, []
        for change in self.changes:
            description = change.kind.replace("_", " ").capitalize()
            try:
                description = change.describe(scenario)
                if change.enabled:
                    changed, freed = with_cut_routes_freed(scenario, change.apply(scenario))
                    if check_each and (faults := find_faults(changed)):
                        raise MisfitError(faults[0].message.rstrip("."))
                    is_correction = change.corrects_today and today is scenario
                    today = changed if is_correction or isinstance(change, AdoptPlan) else today
                    scenario, description = changed, description + freed
                steps.append(Step(change, description))
            except MisfitError as error:
                steps.append(Step(change, description, str(error)))
        return with_open_today_of(today, scenario), tuple(steps)
