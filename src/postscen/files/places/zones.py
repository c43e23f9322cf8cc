"""A table that gives postcodes to offices: one by one, by their first characters, or in ranges."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from postscen.files.log import MOST_PER_KIND
from postscen.files.recognition.table import Table
from postscen.geo.postcodes import plain_code

NO_ZONE = -1

_RANGE = re.compile(r"(\w+)\s*(?:[-–—]|\.{2,3}|…| to | bis )\s*(\w+)", re.IGNORECASE)
_WILDCARD = re.compile(r"(?<=\d)[xX]{2,}$|[*%?_]+$")
_DISTRICT = re.compile(r"([A-Z]{1,2})(\d{1,2})")
_LAST_CHARACTER = "~"


@dataclass(frozen=True)
class Zone:
    """The codes that start with `first`, with `last`, or with anything between."""

    first: str
    last: str
    office: str
    row: int = 0


def read_zones(table: Table) -> list[Zone]:
    if not table.require("postcode", "office"):
        return []
    table.check_shape()
    if not table.rows.size:
        table.fault("the table has no rows. Add them, or leave it out (--sheet NAME=ignore).")
    zones, offices = [], dict[tuple[str, str], str]()
    cells = zip(table.rows.tolist(), *map(table.texts, ("postcode", "last_postcode", "office")))
    for row, text, last, office in cells:
        if not text or not office:
            column = "office" if text else "postcode"
            table.fault("the cell is empty. Fill it in, or delete the row.", row, column)
            continue
        for span in _spans(text, last):
            if offices.setdefault(span, office) != office:
                message = f'"{text}" goes to "{office}" here, and to "{offices[span]}" above.'
                table.fault(f"{message} Keep one.", row, table.heading("postcode"))
            zones.append(Zone(*span, office, row))
        if len(table.log.faults) > MOST_PER_KIND:
            break
    return zones


def zones_of_codes(zones: list[Zone], codes: Sequence[str], table: Table | None) -> np.ndarray:
    """Each code's zone: the narrowest that holds it. `table` gets any faults and warnings."""
    ordered = sorted(set(codes) - {""})
    restored = with_lost_zeros(zones, ordered)
    for zone in restored if table else ():
        if table and zone.first[: len(zone.last)] > zone.last:
            message = f"the range runs backwards, from {zone.first} to {zone.last}."
            table.fault(f"{message} Exchange its ends.", zone.row, table.heading("postcode"))
    owners, clashes = _owners(restored, ordered)
    if table and clashes:
        rows = sorted(zones[at].row + 1 for at in clashes[0])
        table.log.warn(
            f"{table.sheet.name}: ranges of different offices overlap, as in rows {rows[0]:,} and "
            f"{rows[1]:,}. The narrower one was used. Make them meet."
        )
    by_code = dict(zip(ordered, owners.tolist()))
    return np.array([by_code.get(code, NO_ZONE) for code in codes], int)


def _spans(text: str, last: str) -> list[tuple[str, str]]:
    if last:
        return _districts_between(_start(text), _start(last))
    spans = []
    for part in filter(None, map(str.strip, re.split("[,;]", text))):
        ends = _RANGE.fullmatch(part)
        # 00-950 and 1000-001 are single codes.
        if ends and (len(ends[1]) == len(ends[2]) or _DISTRICT.fullmatch(ends[1].upper())):
            spans += _districts_between(_start(ends[1]), _start(ends[2]))
        else:
            spans.append((_start(part), _start(part)))
    return spans


def _start(text: str) -> str:
    return plain_code(_WILDCARD.sub("", text))


def _districts_between(first: str, last: str) -> list[tuple[str, str]]:
    """B1 to B9 does not hold B10, though the alphabet puts it there."""
    if not (low := _DISTRICT.fullmatch(first)):
        return [(first, last)]
    number = last.removeprefix(low[1])
    if not number.isdigit() or int(number) < int(low[2]):
        return [(first, last)]
    return [(f"{low[1]}{n}",) * 2 for n in range(int(low[2]), int(number) + 1)]


def with_lost_zeros(zones: list[Zone], codes: list[str]) -> list[Zone]:
    """Among 10 to 99, a 1 is either 01 or all that start with 1. What covers more codes wins."""
    codes = sorted(set(codes) - {""})
    cells = [cell for zone in zones for cell in (zone.first, zone.last) if cell.isdigit()]
    if not cells or not codes or any(cell[0] == "0" and cell != "0" for cell in cells):
        return zones
    width = max(Counter(map(len, cells)).items(), key=lambda pair: pair[::-1])[0]
    whole = Counter(map(len, codes)).most_common(1)[0][0]
    readings = [_filled(zones, width), zones, _filled(zones, width + 1)]
    if width != whole:  # in a tie, short cells among whole codes have lost zeros, and others not
        readings[:2] = readings[1::-1]
    return max(readings, key=lambda reading: np.sum(_owners(reading, codes)[0] != NO_ZONE))


def _filled(zones: list[Zone], width: int) -> list[Zone]:
    def filled(cell: str, is_range: bool) -> str:
        has_lost = cell.isdigit() and (is_range or len(cell) >= width - 1 or width > 4 <= len(cell))
        return cell.zfill(width) if has_lost else cell

    return [
        replace(z, first=filled(z.first, z.first != z.last), last=filled(z.last, z.first != z.last))
        for z in zones
    ]


def _owners(zones: list[Zone], codes: list[str]) -> tuple[np.ndarray, list[tuple[int, int]]]:
    """For sorted codes. Also the pairs of zones that overlap without one holding the other."""
    is_british = any(" " in code or _DISTRICT.fullmatch(code) for code in codes[:50])
    pieces = [
        (bisect_left(codes, low), bisect_left(codes, high), low, high, at)
        for at, zone in enumerate(zones)
        for low, high in _bounds(zone, is_british)
    ]
    pieces.sort(key=lambda piece: piece[3], reverse=True)
    pieces.sort(key=lambda piece: (piece[0] - piece[1], piece[2]))
    owners, clashes = np.full(len(codes) + 1, NO_ZONE), []
    for number, (start, end, low, high, at) in enumerate(pieces):
        for earlier in (
            {int(owners[start]), int(owners[end - 1])} - {NO_ZONE} if end > start else ()
        ):
            *_, wide_low, wide_high, other = pieces[earlier]
            if (low < wide_low or high > wide_high) and zones[other].office != zones[at].office:
                clashes.append((other, at))
        owners[start:end] = number
    zone_of_piece = np.array([*(piece[-1] for piece in pieces), NO_ZONE])
    return zone_of_piece[owners[:-1]], clashes


def _bounds(zone: Zone, is_british: bool) -> list[tuple[str, str]]:
    """The area B does not hold BA1, and the district W1 holds W1A but not W10."""
    first, last = zone.first, zone.last
    if is_british and last.isalpha():
        return [(first, f"{last}:")]
    if is_british and first == last and _DISTRICT.fullmatch(first):
        return [(first, f"{first}!"), (f"{first}A", first + _LAST_CHARACTER)]
    return [(first, last + _LAST_CHARACTER)]
