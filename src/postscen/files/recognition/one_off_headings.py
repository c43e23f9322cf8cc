"""Telling a hub's one-off costs from its running costs, where their headings are alike."""

import re

from postscen.files.log import Question
from postscen.files.recognition.details import spaced
from postscen.files.recognition.headings import column_for
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import unit_in, unknown_words
from postscen.model import words

ONE_OFF_COLUMNS = ("opening_cost", "closing_cost")

_OPENING = re.compile(r"opening.?cost")
_ONCE = re.compile(r"\bone.?(off|time)\b|\bonce\b|capex|einmalig|разов")
_MEANINGS = {"fixed": "A fixed cost, paid every period", "once": "A building cost, paid once"}


def settle_one_off_columns(table: Table, is_format_3: bool) -> None:
    """Location problems call the fixed cost "opening cost", and files were read so before."""
    if (position := _two_faced_position(table)) is not None:
        is_exact = is_format_3 and table.headings[position] == "opening_cost"
        if not is_exact and _is_fixed_cost(table, position):
            _move_to_fixed_cost(table, position)
    for column in table.columns.keys() & ONE_OFF_COLUMNS:
        heading = table.heading(column)
        if unit_in(heading).period and heading.casefold() not in table.mapping:
            del table.columns[column]  # such as a rent; it is reported as left out
        elif unknown := unknown_words(_ONCE.sub("", heading.casefold())):
            names = words.listing([f'"{word}"' for word in unknown])
            table.log.warn(
                f'{table.sheet.name}: {names} in "{heading}" is not a known unit, so the numbers '
                'were read as they stand. For millions, write "(EUR m)" or the like.'
            )


def _two_faced_position(table: Table) -> int | None:
    for position, heading in table.headings.items():
        text, meaning = spaced(heading), column_for(table.name, heading)
        is_used = table.columns.get("opening_cost") == position
        is_rival = heading in table.repeated.get("opening_cost", ())
        is_two_faced = meaning and _OPENING.search(text) and not _ONCE.search(text)
        if is_two_faced and (is_used or is_rival) and heading.casefold() not in table.mapping:
            return position
    return None


def _is_fixed_cost(table: Table, position: int) -> bool:
    heading = table.headings[position]
    if any(table.texts("fixed_cost")) or not table.codes(position).any():
        return False
    if unit_in(heading).period or "opening_cost" in table.repeated:
        return True
    default = "once" if any(table.texts("closing_cost")) else "fixed"
    question = Question("opening-cost", f'What is "{heading}"?', _MEANINGS, default=default)
    doubt = f"the column was read as {_MEANINGS[default].lower()}."
    return table.decide(question, doubt, table.heading_row, heading) == "fixed"


def _move_to_fixed_cost(table: Table, position: int) -> None:
    table.columns["fixed_cost"] = position
    del table.columns["opening_cost"]
    rivals = table.repeated.pop("opening_cost", [])
    others = [at for at, text in table.headings.items() if text in rivals and at != position]
    if others:
        table.columns["opening_cost"] = others[0]
    if len(others) > 1:
        table.repeated["opening_cost"] = [table.headings[at] for at in others]
