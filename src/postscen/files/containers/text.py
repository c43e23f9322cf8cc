"""Delimited text in the dialects that spreadsheets save."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from postscen.files.containers.decoding import decode
from postscen.files.containers.sheet import MOST_CELLS, Sheet, make_sheet, too_large
from postscen.model.errors import Fault, ScenarioError
from postscen.model.progress import OnProgress, unheard

DELIMITERS = ",;\t|"
_PIECE = 2**22  # characters


def read_text(
    name: str,
    title: str,
    content: bytes,
    encoding: str | None = None,
    on_progress: OnProgress = unheard,
) -> Sheet:
    text, used, guessed = decode(name, content, encoding)
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]  # the empty line keeps row numbers
    else:
        delimiter = _delimiter(text[:200_000])
    if text.count(delimiter) + text.count("\n") > 1.01 * MOST_CELLS + text.count('"'):
        raise too_large(name)  # at once, as reading so many cells takes a minute
    sheet = make_sheet(name, title, _rows(name, _lines(name, text, on_progress), delimiter))
    return replace(sheet, encoding=used, delimiter=delimiter, encoding_guessed=guessed)


def _delimiter(sample: str) -> str:
    """The character that splits the most rows into the same number of cells."""

    def merit(delimiter: str) -> tuple[int, bool, int]:
        rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 60)
        try:
            widths = Counter(len(row) for row in rows if len(row) > 1)
        except csv.Error:
            return 0, False, 0
        # On a tie the comma loses, as it also turns up in names and numbers.
        return max(
            ((n, delimiter != ",", width) for width, n in widths.items()), default=(0, False, 0)
        )

    return max(DELIMITERS, key=merit)


def _lines(name: str, text: str, on_progress: OnProgress) -> Iterator[str]:
    """A piece at a time, as StringIO takes four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        on_progress(0.8 * start / len(text), f"Reading {name}")
        yield from io.StringIO(text[start:end], newline="")
        start = end


def _rows(name: str, lines: Iterator[str], delimiter: str) -> Iterator[list[str]]:
    # A last line of our own shows whether a quotation mark was left open and swallowed the rest.
    reader = csv.reader(chain(lines, ["\n", "\x00"]), delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):  # noqa: B007
            if row == ["\x00"]:
                return
            yield row
    except csv.Error:
        number += 1
    message = "a quotation mark is never closed; the file may be cut off. Save it again."
    raise ScenarioError([Fault(name, message, number)])
