"""One tab's work on the Baseline page: files that are being read, and what Undo goes back to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from postscen.analysis.baseline.variance import priced_today
from postscen.model import words
from postscen.model.changes import Change, SetActuals, SetDetour, SetTodaysRoutes
from postscen.model.costs.pricing import current_plan, price
from postscen.model.variants.corrections import Era
from postscen.ui.state.imports import Import
from postscen.ui.typed_numbers import Refusal, UnsavedCells
from postscen.workspace.corrections import correct_today
from postscen.workspace.scenarios import Entry
from postscen.workspace.store import Workspace

Corrections = tuple[Change, ...]
Fact = SetActuals | SetTodaysRoutes | SetDetour


@dataclass(frozen=True)
class _Done:
    start: int  # of the era
    before: Corrections
    after: Corrections


@dataclass
class BaselineDesk:
    """Each edit is made on the scenario as it is stored at that moment, so quick ones add up."""

    workspace: Workspace
    scenario: str
    ledger: Import | None = None
    routes: Import | None = None
    unsaved: UnsavedCells = field(default_factory=dict)
    _done: list[_Done] = field(default_factory=list)

    @property
    def era(self) -> Era:
        return Era.of_actuals(self.workspace.scenarios.open(self._entry))

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    def state(self, fact: Fact, in_latest_era: bool = False) -> None:
        """In place of the one of its kind, and before any calibration."""

        def with_fact(era: Era) -> list[Change]:
            others = [change for change in era.corrections if change.kind != fact.kind]
            without = era.today_with(others).scenario
            stated = era.today_with([fact, *others])
            if misfit := next(step.misfit for step in stated.steps if step.change is fact):
                raise Refusal(f"That was not saved: {misfit}.")
            _check_that_today_runs(era, others, fact)
            return others if stated.scenario == without and not in_latest_era else [fact, *others]

        self.correct(with_fact, Era.latest if in_latest_era else Era.of_actuals)

    def correct(
        self, make: Callable[[Era], Sequence[Change]], era_of: Callable[..., Era] = Era.of_actuals
    ) -> None:
        entry = self._entry
        era = era_of(self.workspace.scenarios.open(entry))
        if (corrections := tuple(make(era))) != era.corrections:
            correct_today(self.workspace.scenarios, entry, era, corrections)
            self._done.append(_Done(era.start, era.corrections, corrections))

    def undo(self) -> None:
        if not self._done:
            return
        entry, done = self._entry, self._done.pop()
        era = Era(self.workspace.scenarios.open(entry), done.start)
        if era.corrections != done.after:
            self._done.clear()
            raise Refusal("The baseline has been changed elsewhere since, so nothing was undone.")
        correct_today(self.workspace.scenarios, entry, era, done.before)

    @property
    def _entry(self) -> Entry:
        if (entry := self.workspace.scenarios.get(self.scenario)) is None:
            raise Refusal("This scenario was deleted in another tab.")
        return entry


def _check_that_today_runs(era: Era, others: Sequence[Change], fact: Fact) -> None:
    """Baseline offers no correction for a plan that cannot be priced, so that would be a dead end.

    Routes go in before the roads, as a route that does not fit would be left out and not priced.
    """
    roads_last = sorted([fact, *others], key=lambda change: isinstance(change, SetDetour))
    today, breakdown = priced_today(era.today_with(roads_last))
    if breakdown is None and priced_today(era.today)[1] is not None:
        breach = next(iter(price(today, current_plan(today)).breaches), "")
        cause = "that"
        if isinstance(fact, SetDetour):
            cause = f"roads {words.exact(fact.detour)} times as long"
        raise Refusal(f"That was not saved: with {cause}, today's plan cannot run. {breach}")
