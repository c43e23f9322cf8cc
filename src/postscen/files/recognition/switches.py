"""Columns that switch rows off: Active, Cancelled, Status and the like."""

import re

import numpy as np

from postscen.files.containers.sheet import as_text
from postscen.files.log import Question
from postscen.files.recognition.details import spaced
from postscen.files.recognition.headings import word_for
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model import words

_ON = re.compile(
    r"(is )?(active|aktiv|enabled|valid|in use|in service|in operation|operational|operating|open"
    r"|live|used?|included?|available|актив\w*|действ\w*)( flag| ?\(?y/n\)?)?\??"
)
_OFF = re.compile(
    r"(is )?(inactive|disabled|closed|shut|decommissioned|mothballed|not in use"
    r"|cancell?ed|void(ed)?|deleted|expired|obsolete|exclude[d]?|storn\w*"
    r"|отмен\w*|аннул\w*|закрыт\w*)( flag)?\??"
)
_STATUS = re.compile(r"status|\bstate\b|статус")
_MOST_VALUES = 30


def settle_switches(table: Table) -> np.ndarray:
    """Leaves out the rows that are off. Those of hubs stay, and are returned, to be closed."""
    off_rows = np.zeros(0, int)
    state = [table.columns["region"]] if "region" in table.columns else []  # a word of two senses
    for position in [*table.unclaimed_positions(), *state]:
        heading = table.heading_at(position)
        if (found := _rows_off(table, position)) is None:
            continue
        is_off, is_plain = found
        table.consulted.add(position)
        if not is_off.any() or not _takes_effect(table, position, is_off, is_plain):
            continue
        if table.name == "hubs":
            off_rows = np.union1d(off_rows, table.rows[is_off])
        else:
            table.leave_out(is_off, f'those switched off under "{heading}"')
    return off_rows


def _rows_off(table: Table, position: int) -> tuple[np.ndarray, bool] | None:
    """For a switch: the rows that it turns off, and whether its heading says so plainly."""
    sheet, codes, heading = table.sheet, table.codes(position), spaced(table.heading_at(position))
    if len(sheet.distinct(codes)) > _MOST_VALUES:
        return None
    texts = [as_text(cell).casefold() for cell in sheet.sample(codes)]
    if all(word_for(text, ("yes", "no")) for text in texts):
        if _OFF.fullmatch(heading):
            return sheet.marked(codes, lambda text: word_for(text, ("yes",))), True
        says_no = ~sheet.marked(codes, lambda text: word_for(text, ("yes",)))
        if _ON.fullmatch(heading) or _STATUS.search(heading):
            # Where only the rows in use are ticked, a blank says no.
            filled = sheet.marked(codes, bool)
            return says_no & filled if (says_no & filled).any() else says_no, True
        is_in_words = not all(map(str.isdigit, texts))
        is_doubtful = table.name in ("hubs", "tariffs", "lanes") and is_in_words and says_no.any()
        return (says_no, False) if is_doubtful else None
    if any(map(_OFF.fullmatch, texts)) or _STATUS.search(heading):
        is_off = sheet.marked(codes, lambda text: _OFF.fullmatch(text.casefold()))
        return (is_off, True) if is_off.any() or table.name in ("flows", "history") else None
    return None


def _takes_effect(table: Table, position: int, is_off: np.ndarray, is_plain: bool) -> bool:
    heading, is_hubs = table.heading_at(position), table.name == "hubs"
    options = {"off": "Close them" if is_hubs else "Leave them out", "keep": "Use them"}
    default = "off" if is_plain and table.name != "offices" else "keep"  # they may have mail
    question = Question(
        f"{table.name}.{fold(heading)}",
        f'What of the {table.name} that "{heading}" switches off?',
        options,
        default=default,
    )
    outcome = "used" if default == "keep" else "closed" if is_hubs else "left out"
    first = table.rows[is_off][0]
    value = table.sheet.text(first, position)
    says = f'says "{value}"' if value else "is empty"
    doubt = f"the cell {says}. {words.count(int(is_off.sum()), 'such row')} in all: {outcome}."
    return table.decide(question, doubt, first, heading) == "off"
