"""The lanes of a table's rows: hubs by id or name, in one cell or two, one way or both."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from postscen.files.rate_cards.questions import card_question
from postscen.files.recognition.card_headings import all_columns
from postscen.files.recognition.headings import word_for
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.numbers import DASHES
from postscen.files.recognition.records import exact_id, filled_records
from postscen.files.recognition.table import Table
from postscen.model import words

Row = tuple[int, dict[str, Any]]  # its number in the file, and its cells by attribute

_BOTH = re.compile(
    r"\(?(both (ways|directions)|(either|each) (way|direction)|(and )?vice versa|\bv\.v\.?"
    r"|two.way|bi-?directional|beide richtungen|в обе стороны)\)?",
    re.IGNORECASE,
)
_ONE = re.compile(r"one.?way( only)?|single|outbound( only)?|→|-+>|=>|в одну сторону")
_TWO_HEADS = r"<[-=]*>|[↔⇄⇆⇔]"
_BETWEEN = re.compile(rf"\s*({_TWO_HEADS}|-*>|→|[-–—/]|\bto\b)\s*")


def lane_rows(table: Table, hubs: Matcher, is_card: bool = False) -> Iterator[Row]:
    """With exact ids in `start` and `end`. A row for both ways comes twice."""
    if {"from", "to"} <= table.columns.keys():
        table.columns.pop("lane", None)  # so that it is reported as left out
    in_one_cell = "lane" in table.columns
    needed = {"lane"} if in_one_cell else {"from", "to"}
    if table.name == "modes" and not is_card:
        needed = {"tariff"}
    columns = [replace(one, required=one.name in needed) for one in all_columns(table.name)]
    remarked = _rows_remarked_both_ways(table)
    rows = filled_records(table, columns)
    for row, record in rows:
        stated = _says_both_ways(table, row, record.get("both_ways", ""))
        record["both_ways"] = True if stated is None and row in remarked else stated
        if "lane" in record:
            _split_lane(table, row, record, hubs)
    rows = _with_hubs(table, [row for row in rows if "lane" not in row[1]], hubs, is_card)
    usually_both = _usually_both_ways(table, rows, is_card)
    listed = {(record.get("start"), record.get("end")) for _, record in rows}
    for row, record in rows:
        stated, back = record.pop("both_ways"), (record.get("end"), record.get("start"))
        yield row, dict(record)
        if all(back) and (stated or (stated is None and usually_both and back not in listed)):
            yield row, record | {"start": back[0], "end": back[1]}


def _rows_remarked_both_ways(table: Table) -> set[int]:
    """In a column such as Notes."""
    found: set[int] = set()
    for position in table.unclaimed_positions():
        is_both = table.sheet.marked(table.codes(position), _is_for_both_ways)
        if is_both.any():
            table.consulted.add(position)
            found.update((table.rows[is_both] + 1).tolist())
    return found


def _is_for_both_ways(text: str) -> bool:
    return bool(_BOTH.search(text)) and not re.search(r"\bnot?\b", text, re.IGNORECASE)


def _says_both_ways(table: Table, row: int, text: str) -> bool | None:
    heading = table.heading("both_ways")
    if _BOTH.fullmatch(text) or re.fullmatch(f"both|{_TWO_HEADS}", text.casefold()):
        return True
    if _ONE.fullmatch(text.casefold()):
        return False
    if word := word_for(text, ("yes", "no")):
        return (word == "yes") != bool(_ONE.match(heading.casefold()))
    if text and text not in DASHES:
        table.fault(f'"{text}" is not known. Enter "both ways" or "one way".', row - 1, heading)
    return False if _BOTH.search(heading) else None  # there, only the rows that are have a tick


def _split_lane(table: Table, row: int, record: dict[str, Any], hubs: Matcher) -> None:
    """A name may hold a hyphen too, so the cut with most hubs at its sides is taken."""
    text, says_both = _BOTH.subn("", record["lane"])
    text = text.strip(" ,")
    cuts = [(text[: m.start()], m[1], text[m.end() :]) for m in _BETWEEN.finditer(text)]
    if not (cuts := [cut for cut in cuts if all(cut)]):
        message = f'"{record["lane"]}" is not a lane. Enter two hubs, as in "Berlin - Munich".'
        table.fault(message, row - 1, table.heading("lane"))
        return
    start, mark, end = max(cuts, key=lambda c: sum(hubs.find(e) is not None for e in c[::2]))
    del record["lane"]
    record.update(start=start, end=end)
    if says_both or re.fullmatch(_TWO_HEADS, mark):
        record["both_ways"] = True
    elif _ONE.fullmatch(mark) and record["both_ways"] is None:
        record["both_ways"] = False


def _with_hubs(table: Table, rows: Sequence[Row], hubs: Matcher, is_card: bool) -> list[Row]:
    """A haulier may serve places that are not hubs, but they may as well be misspelt ones."""
    ends = {"start": "from", "end": "to"}
    named = [(row, record[end]) for row, record in rows for end in ends if end in record]
    strange = [(row, text) for row, text in named if not hubs.candidates(text)]
    if is_card and strange:
        options = {"leave-out": "Yes, leave them out"}
        text = "Or are the offers in {} for other places to be left out?"
        names = words.listing(list(dict.fromkeys(f'"{text}"' for _, text in strange)), last="or")
        doubt = f"no hub is called {names}. Enter a hub's id or name."
        if table.decide(card_question(table, "others", text, options), doubt, strange[0][0] - 1):
            table.log.note(f"{table.sheet.name}: the offers for {names} were left out.")
        rows = [(row, record) for row, record in rows if row not in dict(strange)]
    for row, record in rows:
        for end in (end for end in ends if end in record):
            record[end] = exact_id(table, hubs, record[end], row, ends[end])
    return [(row, record) for row, record in rows if all(record.get(end, True) for end in ends)]


def _usually_both_ways(table: Table, rows: Sequence[Row], is_card: bool) -> bool:
    """For the rows that do not say."""
    headings = [text for at, text in table.headings.items() if at != table.columns.get("both_ways")]
    said = next((text for text in (*table.remarks, *headings) if _BOTH.search(text)), None)
    lanes = {(record.get("start"), record.get("end")) for _, record in rows}
    is_open = rows and all(record["both_ways"] is None for _, record in rows)
    if not said and not (is_card and is_open and all(lane[::-1] not in lanes for lane in lanes)):
        return False
    options = {"both": "Both ways", "one": "Only as listed"}
    text = "Do the lanes in {} run both ways?"
    question = card_question(table, "ways", text, options, "both" if said else "one")
    if said and question.key not in table.log.answers and _is_for_both_ways(said):
        table.log.answer(question)
        table.log.note(f'{table.sheet.name}: the lanes run both ways, as it says "{said}".')
        return True
    doubt = "no lane is listed the way back, so each was taken to run one way only."
    return table.decide(replace(question, default="one"), doubt) == "both"
