"""Holding a table's Total rows against the rows that were read."""

import numpy as np

from postscen.files.recognition.block import Block
from postscen.files.recognition.headings import is_all, is_total
from postscen.files.recognition.numbers import parse_number
from postscen.model import words

_MOST_CLASSES = 60


def check_totals(table: Block, total_rows: np.ndarray, positions: list[int]) -> None:
    """They agree as one grand total, as subtotals, or as both."""
    stated = _numbers(table, total_rows, positions)
    if np.isnan(stated).all():
        return
    is_stated = ~np.isnan(stated).all(0)
    parts = _numbers(table, _plain_rows(table), positions)[:, is_stated]
    totals, whole = np.nansum(stated, 1), np.nansum(parts)
    # Each part may have been rounded to a whole number, and those errors mostly cancel.
    rounding = np.sqrt(parts.size) * (np.nan_to_num(parts) % 1 == 0).all() + 0.001 * whole
    readings = np.array([totals.max(), totals.sum()])
    if np.abs(readings - whole).min() <= rounding + 0.5:
        return
    nearest = float(readings[np.abs(readings - whole).argmin()])
    rows = words.rows((total_rows + 1).tolist())
    table.log.warn(
        f"{table.sheet.name}: the total in row {rows} is {words.number(nearest)}, but the other "
        f"rows add up to {words.number(float(whole))}. The rows were used; check for lost ones."
    )


def _plain_rows(table: Block) -> np.ndarray:
    """Without those that total a pair's classes of mail, which are settled later."""
    is_sum = np.zeros(len(table.rows), bool)
    product = [table.columns["product"]] if "product" in table.columns else []
    for position in [] if table.is_matrix else [*table.unused_positions(), *product]:
        if len(table.sheet.distinct(codes := table.codes(position))) <= _MOST_CLASSES:
            is_sum |= table.sheet.marked(codes, lambda text: is_total(text) or is_all(text))
    return table.rows if is_sum.all() else table.rows[~is_sum]


def _numbers(table: Block, rows: np.ndarray, positions: list[int]) -> np.ndarray:
    """As they are written, with NaN for anything else."""
    sheet = table.sheet
    codes, values = sheet.codes[rows[:, None], positions], np.full(len(sheet.values), np.nan)
    for code in sheet.distinct(codes):
        if number := parse_number(sheet.values[code]):
            values[code] = number.settled(table.decimal or number.doubtful)
    return np.asarray(values[codes])
