"""The table of postcodes and their offices, kept with the network for the hand-over."""

from collections.abc import Sequence
from dataclasses import replace

from postscen.files.log import Log
from postscen.files.places.zones import Zone, read_zones
from postscen.files.reading import Reading
from postscen.files.recognition.ids import Matcher
from postscen.model import words
from postscen.model.scenario import Postcodes


def zones_of(rows: Sequence[Postcodes]) -> list[Zone]:
    return [Zone(row.postcode, row.last_postcode or row.postcode, row.office) for row in rows]


def kept_postcodes(reading: Reading) -> tuple[Postcodes, ...]:
    """A table that placed no mail changes no cost, so what is wrong with it is only a warning."""
    table = reading.tables.get("postcodes")
    if not (table and table.rows.size and reading.offices):
        return ()
    zones: Sequence[Zone] = reading.zones
    if not zones:
        own = Log(reading.log.answers)
        zones = read_zones(replace(table, log=own))
        if own.faults:
            reading.log.warn(f"{own.faults[0]} Until then, the postcodes are not kept.")
            return ()
    matcher = Matcher("office", reading.offices)
    found = {text: matcher.find(text) for text in dict.fromkeys(zone.office for zone in zones)}
    ids = {text: reading.offices[at].id for text, at in found.items() if at is not None}
    if unknown := [f'"{text}"' for text in found if text not in ids]:
        names = words.listing(unknown, last="or")
        reading.log.warn(
            f"postcodes: there is no office {names}, so those rows were left out. "
            "Check them against the offices."
        )
    rows = (
        Postcodes(ids[zone.office], zone.first, "" if zone.last == zone.first else zone.last)
        for zone in zones
        if zone.office in ids
    )
    return tuple(dict.fromkeys(rows))
