"""One tab's work on one scenario: each edit is saved here, after the one before it."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field

from postscen.model.changes import Change
from postscen.model.result import Plan
from postscen.model.scenario import Scenario
from postscen.model.variants.editing import appended, overwrites, removed, switched
from postscen.model.variants.reapplying import carried
from postscen.model.variants.variant import Step, Variant
from postscen.ui.typed_numbers import Refusal, UnsavedCells
from postscen.workspace.job import Rank
from postscen.workspace.scenarios import ConflictError, Entry
from postscen.workspace.store import Workspace


@dataclass(frozen=True)
class Refused:
    """An edit that met another tab's."""

    change: Change
    made_on: Entry


def _new_name() -> str:
    return secrets.token_hex(6)


@dataclass
class Desk:
    """It follows its scenario into the variant that a first change starts, and back out of it.

    The changes have names that stay when the list shifts, so a quick second click finds its own.
    """

    workspace: Workspace
    entry: Entry  # the revision that this tab last showed or wrote
    refused: list[Refused] = field(default_factory=list)
    unsaved: UnsavedCells = field(default_factory=dict)
    name: str = field(default_factory=_new_name)
    change_names: list[str] = field(init=False)
    _names_before: list[list[str]] = field(default_factory=list)  # for Undo

    def __post_init__(self) -> None:
        self.change_names = [_new_name() for _ in self.variant.changes]

    @property
    def variant(self) -> Variant:
        return self.workspace.scenarios.open(self.entry)

    @property
    def scenario(self) -> Scenario:
        return self.variant.scenario

    def misfit(self, change: Change) -> str:
        return Variant(self.scenario, (change,)).steps[0].misfit

    def is_already_so(self, change: Change) -> bool:
        after = Variant(self.scenario, (change,))
        return not after.steps[0].misfit and after.scenario == self.scenario

    def add(self, change: Change) -> None:
        if self._add(change):
            self.workspace.re_solving.after_edit(self.entry)

    def add_and_solve(self, change: Change, start: Plan | None) -> None:
        if self._add(change):
            self.workspace.solving.solve_now(self.entry, start, rank=Rank.WHAT_IF)
            self.workspace.re_solving.after_edit(self.entry)

    def switch(self, change_name: str, enabled: bool) -> None:
        position = self._position(change_name)
        if self.variant.changes[position].enabled != enabled:
            self._save(switched(self.variant, position, enabled), self.change_names)
            self.workspace.re_solving.after_edit(self.entry)

    def remove(self, change_name: str) -> None:
        others = [name for name in self.change_names if name != change_name]
        self._save(removed(self.variant, self._position(change_name)), others)
        self.workspace.re_solving.after_edit(self.entry)

    def undo(self) -> None:
        if not self.workspace.scenarios.can_undo(self.entry):
            return
        variant_id, self.entry = self.entry.id, self.workspace.re_solving.undo(self.entry)
        fresh = [_new_name() for _ in self.variant.changes]
        self.change_names = self._names_before.pop() if self._names_before else fresh
        if self.entry.id == variant_id:
            self.workspace.re_solving.after_edit(self.entry)

    def branch(self) -> None:
        self.entry = self.workspace.scenarios.branch(self.entry, self.variant.changes)
        self._names_before.clear()
        self.workspace.re_solving.after_edit(self.entry)

    def refused_steps(self) -> list[Step]:
        """The refused edits as they would be made now, after the other tab's changes."""
        variant, steps = self.variant, []
        for edit in self.refused:
            seen = self.workspace.scenarios.open(edit.made_on)
            made = Variant(seen.base, (*seen.changes, edit.change))
            change = carried(made, variant, seen.changes)[-1]
            variant = Variant(variant.base, (*variant.changes, change))
            steps.append(variant.steps[-1])
        return steps

    def add_refused(self) -> None:
        """Nothing is merged, so the other tab's changes all stay in the list."""
        if mine := [step.change for step in self.refused_steps()]:
            names = [*self.change_names, *(_new_name() for _ in mine)]
            self._save([*self.variant.changes, *mine], names)
            self.refused.clear()
            self.workspace.re_solving.after_edit(self.entry)

    def _add(self, change: Change) -> bool:
        if misfit := self.misfit(change):
            raise Refusal(f"That change was not made: {misfit}.")
        self.refused[:] = [edit for edit in self.refused if not overwrites(change, edit.change)]
        changes = appended(self.variant.changes, change)
        try:
            self._save(changes, [*self.change_names, _new_name()][: len(changes)])
        except ConflictError:
            if self.workspace.scenarios.get(self.entry.id) is None:
                raise
            self.refused.append(Refused(change, self.entry))
            return False
        return True

    def _save(self, changes: Sequence[Change], names: list[str]) -> None:
        """A base network stays as it is: its first change starts a variant."""
        scenarios, entry = self.workspace.scenarios, self.entry
        if entry.parent is None and not self.variant.has_what_ifs:
            entry = scenarios.branch(entry, self.variant.changes)
        self.entry = scenarios.edit(entry, changes)
        self._names_before.append(self.change_names)
        self.change_names = names

    def _position(self, change_name: str) -> int:
        if change_name not in self.change_names:
            raise Refusal("That change is no longer in the list.")
        return self.change_names.index(change_name)
