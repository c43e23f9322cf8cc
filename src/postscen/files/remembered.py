"""Answers kept for next month's files, which have the same headings under other names."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

import numpy as np
from pydantic import TypeAdapter, ValidationError

from postscen.files.choices import UPDATE_FACTOR, Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.recognition.numbers import parse_number
from postscen.geo.cities import fold
from postscen.model.errors import refusal

_TOP_ROWS = 10


@dataclass(frozen=True)
class Remembered:
    """Stored as JSON, so the fields only ever grow."""

    choices: Choices
    shapes: Mapping[str, str] = field(default_factory=dict)  # by the sheet's name
    source: str = ""  # what the answers were given for

    @classmethod
    def of(cls, choices: Choices, sheets: Sequence[Sheet], source: str) -> "Remembered":
        answers = {key: text for key, text in choices.answers.items() if key != UPDATE_FACTOR}
        choices = replace(choices, answers=answers)
        return cls(choices, {s.name: _shape(s) for s in sheets if s.codes.any()}, source)

    def fits(self, sheets: Sequence[Sheet]) -> bool:
        """Whether every one of these sheets has headings that the answers were given for."""
        filled = [sheet for sheet in sheets if sheet.codes.any()]
        if _is_own_export(filled):
            return False
        if not filled or not all(_shape(sheet) in self.shapes.values() for sheet in filled):
            return False
        if len(filled) == 1:  # flows alone, which the choice of hubs does not concern
            return True
        texts = {
            str(value).removesuffix(".0") for sheet in filled for value in sheet.values[:50_000]
        }
        return set(self.choices.hubs) <= texts

    def choices_for(self, sheets: Sequence[Sheet]) -> Choices:
        """A renamed sheet keeps its table if its headings tell it from the others."""
        tables = dict(self.choices.tables)
        by_title = {name.casefold(): table for name, table in tables.items()}
        uses: dict[str, set[str | None]] = {}
        for name, shape in self.shapes.items():
            titles = name.casefold(), PurePosixPath(name).stem.casefold()
            uses.setdefault(shape, set()).add(by_title.get(titles[0]) or by_title.get(titles[1]))
        for sheet in (sheet for sheet in sheets if sheet.codes.any()):
            table, *others = uses[_shape(sheet)]
            if table and not others:
                tables.setdefault(sheet.name, table)
        return replace(self.choices, tables=tables)

    def to_json(self) -> str:
        return _JSON.dump_json(self, indent=1).decode()

    @classmethod
    def from_json(cls, text: str | bytes) -> "Remembered":
        return _JSON.validate_json(text)


_JSON = TypeAdapter(Remembered)


def read_answers_file(path: Path) -> Remembered:
    try:
        return Remembered.from_json(path.read_bytes())
    except OSError as error:
        raise refusal(str(path), f"cannot be read ({error.strerror}). Check the path.") from error
    except ValidationError as error:
        message = "this is not a file of answers. Name one that --answers wrote, or a new one."
        raise refusal(str(path), message) from error


def _is_own_export(sheets: Sequence[Sheet]) -> bool:
    """postscen's exports need no answers, and one meant for other files would change them."""
    settings = (sheet for sheet in sheets if sheet.title == "settings")
    return any("format_version" in sheet.values[:20] for sheet in settings)


def _shape(sheet: Sheet) -> str:
    """A digest of the words in the first of the widest early rows."""
    rows = sheet.filled_rows[:_TOP_ROWS]
    widest = rows[np.count_nonzero(sheet.codes[rows], axis=1).argmax()]
    texts = ["" if parse_number(text) else fold(text) for text in sheet.texts(widest).values()]
    return hashlib.sha256(repr((sheet.delimiter, texts)).encode()).hexdigest()[:16]
