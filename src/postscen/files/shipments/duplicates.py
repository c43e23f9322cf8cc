"""Shipments that are listed more than once, as when two exports overlap."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from postscen.files.containers.sheet import BLANK, as_text
from postscen.files.log import Question
from postscen.files.recognition.details import spaced
from postscen.files.recognition.table import Table
from postscen.model import words

_SHIPMENT_NUMBER = re.compile(
    r"(shipment|consignment|way ?bill|tracking|awb|bar ?code|parcel|package|item|order|booking|load"
    r"|sendungs?|накладн\w+|трек|шпи|штрих-?код)[ -]?(id|no\.?|nr\.?|num\w*|ref\w*|code|#|№|номер)"
    r"|shipment|consignment|way ?bill|tracking|awb|bar ?code|шпи|накладная"
    r"|(номер|№) (накладной|отправления)"
)
_ANY_NUMBER = re.compile(r"id|no\.?|nr\.?|number|ref(erence)?|#|№|номер")
_OPTIONS = {
    "identical": "Count identical rows once",
    "first": "Count only the first row of each number",
    "all": "Count every row",
}
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def find_number_column(table: Table) -> int | None:
    """Of several, such as order and parcel, the one that tells the most rows apart."""
    for pattern in (_SHIPMENT_NUMBER, _ANY_NUMBER):
        found = [
            at
            for at in table.unclaimed_positions()
            if pattern.fullmatch(spaced(table.heading_at(at)))
        ]
        apart = {at: len(table.sheet.distinct(table.codes(at))) for at in found}
        fewest = max(len(table.rows) / 20, min(12, len(table.rows) / 2))  # fewer are years or kinds
        if apart and max(apart.values()) > fewest:
            return max(apart, key=apart.__getitem__)
    return None


def settle_duplicates(numbered: Sequence[tuple[Table, int]]) -> None:
    """Each table comes with the position of its shipments' numbers."""
    if not numbered:
        return
    first, position = numbered[0]
    is_filled = np.concatenate([table.codes(at) != BLANK for table, at in numbered])
    same_number = _repeats([_digests(table, [at]) for table, at in numbered]) & is_filled
    if not same_number.any():
        return
    whole = [
        _digests(table, sorted(table.headings, key=table.headings.__getitem__))
        for table, _ in numbered
    ]
    identical, heading = _repeats(whole) & is_filled, first.heading_at(position)
    if not identical.any() and _ANY_NUMBER.fullmatch(spaced(heading)):
        return  # such numbers often start again on each day
    starts = np.cumsum([0, *(len(table.rows) for table, _ in numbered)])
    shown = identical if identical.any() else same_number
    part = int(np.searchsorted(starts, shown.argmax(), "right")) - 1
    table, at = numbered[part]
    row = table.rows[shown.argmax() - starts[part]]
    question = Question(
        f"{first.name}.duplicates",
        "How are rows with the same number counted?",
        _OPTIONS,
        default="identical" if identical.any() else "all",
    )
    doubt = _doubt(table.sheet.text(row, at), int(identical.sum()), int(same_number.sum()))
    answer = table.decide(question, doubt, row, heading)
    unwanted = {"identical": identical, "first": same_number}.get(answer or "")
    for (table, _), start, end in zip(numbered, starts, starts[1:]):
        if unwanted is not None:
            table.leave_out(unwanted[start:end], "the duplicates")


def _doubt(example: str, identical: int, repeated: int) -> str:
    parts = [f'"{example}" comes twice.']
    if identical:
        parts.append(f"Rows that duplicate an earlier one were left out: {identical:,}.")
    if others := repeated - identical:
        rows = words.count(others, "row")
        parts.append(f"A number comes again with other cells in {rows}, which all count.")
    return " ".join(parts)


def _repeats(digests: list[np.ndarray]) -> np.ndarray:
    return np.asarray(pd.Series(np.concatenate(digests)).duplicated())


def _digests(table: Table, positions: list[int]) -> np.ndarray:
    """Of the cells' texts, since each sheet has codes of its own."""
    sheet, digests = table.sheet, np.zeros(len(table.rows), np.uint64)
    hashes = np.zeros(len(sheet.values), np.int64)
    for position in positions:
        codes = table.codes(position)
        distinct = sheet.distinct(codes)
        hashes[distinct] = [hash(as_text(sheet.values[code])) for code in distinct.tolist()]
        digests = digests * _MIXER + hashes[codes].view(np.uint64)
    return digests
