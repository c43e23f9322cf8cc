"""A table of number cells. Each typed value is handed on with its row and column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from postscen.ui.state.inbox import Event, Handler, digest
from postscen.ui.state.session import session
from postscen.ui.typed_numbers import NumberRule, Refusal, Unsaved, UnsavedCells, as_typed
from postscen.ui.widgets.components import component

_HTML = '<div class="frame"><table></table></div><p class="note" role="alert"></p>'


@dataclass(frozen=True)
class GridColumn:
    key: str
    title: str
    rule: NumberRule
    help: str = ""


@dataclass(frozen=True)
class GridRow:
    key: str
    title: str
    values: Sequence[float | None]


@dataclass(frozen=True)
class Grid:
    name: str  # of what the rows are, such as one tariff's bands
    columns: Sequence[GridColumn]
    rows: Sequence[GridRow]
    unsaved: UnsavedCells
    heading: str = ""  # over the rows' titles, which are shown only with one

    def handler(self, on_edit: Callable[[str, str, float | None], object]) -> Handler:
        """`on_edit` may raise `Refusal`. The text then stays in its cell, with the reason."""

        def handle(event: Event) -> None:
            cell = self.name, event.row, event.column
            self.unsaved.pop(cell, None)
            if event.text is None:  # the user has given it up
                return
            row = next((row for row in self.rows if row.key == event.row), None)
            keys = [column.key for column in self.columns]
            if row is None or event.column not in keys:
                raise Refusal(f"“{event.text}” was not saved, as its row has gone.")
            position = keys.index(event.column)
            column = self.columns[position]
            try:
                on_edit(row.key, column.key, column.rule.read(event.text, row.values[position]))
            except Refusal as refusal:
                self.unsaved[cell] = Unsaved(_label(row, column), event.text, str(refusal))

        return handle

    def draw(
        self, key: str, owner: str, handle: Handler, remove: Handler | None = None, height: int = 0
    ) -> None:
        """`owner` names what the values are stored in."""
        inbox, keys = session().inbox, [column.key for column in self.columns]
        data = {
            "control": inbox.listen((owner, self.name, keys), handle),
            "removal": remove and inbox.listen((owner, self.name, "remove"), remove),
            "name": self.name,
            "handled": inbox.handled,
            "shape": digest((self.name, [(c.key, c.title) for c in self.columns])),
            "heading": self.heading,
            "height": height,
            "columns": [
                {"key": c.key, "title": c.title, "help": c.help, "blank": c.rule.blank}
                for c in self.columns
            ],
            "rows": [
                {"key": row.key, "title": row.title, "cells": self._cells(row)} for row in self.rows
            ],
        }
        component("grid", _HTML)(key=key, data=data)

    def _cells(self, row: GridRow) -> list[dict[str, str]]:
        cells = []
        for column, value in zip(self.columns, row.values, strict=True):
            stored, unsaved = as_typed(value), self.unsaved.get((self.name, row.key, column.key))
            text, fault = (unsaved.text, unsaved.reason) if unsaved else (stored, "")
            cells.append(
                {"label": _label(row, column), "stored": stored, "text": text, "fault": fault}
            )
        return cells


def _label(row: GridRow, column: GridColumn) -> str:
    return f"{column.title}, {row.title}"
