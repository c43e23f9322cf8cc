"""A list of offices with a Hub column, which is today's plan."""

from dataclasses import replace

from postscen.files.containers.sheet import combinations
from postscen.files.places.place_tables import PlaceReader
from postscen.files.recognition.headings import word_for
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.scenario import Assignment, Hub, Office

PLAN_COLUMNS = "hub", "outbound_hub", "inbound_hub"


def names_hubs(table: Table) -> bool:
    return any(any(table.texts(column)) for column in PLAN_COLUMNS)


def hubs_in_column(table: Table, offices: list[Office], reader: PlaceReader) -> list[Hub]:
    """For files with no table of hubs. A hub lies at the office or the town of its name."""
    table.log.warn(
        f'hubs: they came from "{_heading(table)}" in {table.sheet.name}, with no limit and no '
        "cost. Add a table of hubs, or enter their capacities under What if."
    )
    if _holds_flags(table):
        flags = table.texts("hub")
        return [Hub(**vars(o)) for o, flag in zip(offices, flags) if word_for(flag, ("yes",))]
    matcher, hubs = Matcher("office", offices), dict[str, Hub]()
    for position in (table.columns[name] for name in PLAN_COLUMNS if name in table.columns):
        rows = table.rows[table.codes(position) != 0]
        rows = rows[combinations([table.sheet.codes[rows, position]])[0]]
        named = replace(table, rows=rows, columns={"id": position})
        own = [_hub_called(name, matcher) for name in named.texts("id")]
        strange = [at for at, hub in enumerate(own) if hub.lat is None and hub.x is None]
        found = reader.locate(
            replace(named, rows=rows[strange]), [own[at] for at in strange], offices
        )
        hubs |= {hub.id: hub for hub in (*own, *found)}
    return list(hubs.values())


def plan_in_column(
    table: Table, offices: Matcher, hubs: Matcher
) -> tuple[list[Assignment], list[int]]:
    """With the rows. A name that is no hub leaves that office open, with a warning."""
    if _holds_flags(table):
        return [], []
    both = table.texts("hub")
    named = [
        [own or shared for own, shared in zip(table.texts(column), both)]
        for column in PLAN_COLUMNS[1:]
    ]
    found = {name: hubs.find(name) for name in dict.fromkeys(named[0] + named[1]) if name}
    ids = {name: hubs.places[at].id for name, at in found.items() if at is not None}
    if unknown := [f'"{name}"' for name in found if name not in ids]:
        table.log.warn(
            f"offices, {_heading(table)}: these are not among the hubs, so today's plan leaves "
            f"their offices open: {words.listing(unknown)}. Use the hubs' ids or names."
        )
    plan, rows = [], []
    for row, office, outbound, inbound in zip(table.rows.tolist(), offices.places, *named):
        if outbound in ids or inbound in ids:
            plan.append(Assignment(office.id, ids.get(outbound, ""), ids.get(inbound, "")))
            rows.append(row + 1)
    if plan:
        table.log.note(f'Today\'s plan came from "{_heading(table)}" in {table.sheet.name}.')
    return plan, rows


def _hub_called(name: str, offices: Matcher) -> Hub:
    if (at := offices.find(name)) is None:
        return Hub(name)
    return replace(Hub(**vars(offices.places[at])), id=name)


def _holds_flags(table: Table) -> bool:
    texts = set(table.texts("hub")) - {""}
    is_one_hub = texts == {"1"} and all(table.texts("hub"))
    return bool(texts) and not is_one_hub and all(word_for(text, ("yes", "no")) for text in texts)


def _heading(table: Table) -> str:
    return next(filter(None, map(table.heading, PLAN_COLUMNS)))
