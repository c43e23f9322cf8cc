"""Finding the office or hub that a cell means."""

import re
from collections.abc import Sequence

from postscen.files.containers.sheet import without_formula
from postscen.files.log import Log
from postscen.geo.cities import fold
from postscen.model.scenario import Office
from postscen.model.schema.unknown import unknown

_WHOLE_NUMBER = re.compile(r"0*([0-9]+?)(?:[.,]0+)?")


class Matcher:
    """An exact id wins. Failing that, lost zeros, letter case or a name do, if only one fits."""

    def __init__(self, kind: str, places: Sequence[Office]) -> None:
        self.kind = kind
        self.places = places
        self.exact = {place.id: index for index, place in enumerate(places)}
        self._loose: dict[str, set[int]] = {}
        for index, place in enumerate(places):
            for key in {_id_key(place.id), _name_key(place.name)} - {"name:"}:
                self._loose.setdefault(key, set()).add(index)

    def candidates(self, text: str) -> set[int]:
        if text in self.exact:
            return {self.exact[text]}
        text = without_formula(text)
        return self._loose.get(_id_key(text), set()) | self._loose.get(_name_key(text), set())

    def find(self, text: str) -> int | None:
        found = self.candidates(text)
        return next(iter(found)) if len(found) == 1 else None

    def resolve(self, text: str, log: Log, table: str, row: int, column: str | None) -> int | None:
        """Like `find`, but notes a loose match and reports a failure."""
        index = self.find(text)
        if index is None:
            log.fault(table, self.problem(text), row, column)
        elif text not in self.exact:
            by_id = _id_key(text) == _id_key(self.places[index].id)
            start = f"{table}: {self.kind}s were matched " + (
                "to ids with other leading zeros or letter case" if by_id else "by name"
            )
            if not any(note.startswith(start) for note in log.notes):
                log.note(f'{start}, such as "{text}" to "{self.places[index].id}".')
        return index

    def problem(self, text: str) -> str:
        if not text:
            return f"the cell is empty. Name the {self.kind}, or delete the row."
        if found := sorted(self.candidates(text)):
            ids = " or ".join(f'"{self.places[index].id}"' for index in found[:4])
            return f'"{text}" could be {ids}. Enter the exact id.'
        return unknown(self.kind, text, self.exact)


def _id_key(text: str) -> str:
    number = _WHOLE_NUMBER.fullmatch(text)
    return f"id:{number[1] if number else text.casefold()}"


def _name_key(text: str) -> str:
    return f"name:{fold(text)}"
