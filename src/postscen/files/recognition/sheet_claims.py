"""Which table a sheet seems to hold, by its name and its headings."""

import re

from postscen.files.containers.sheet import Sheet
from postscen.files.ledger import LEDGER
from postscen.files.ledger.reading import is_named_ledger, reads_like_ledger
from postscen.files.log import Log
from postscen.files.rate_cards.claims import card_claim
from postscen.files.recognition.headings import is_total, table_named, tables_mentioned
from postscen.files.recognition.locating import locate_table
from postscen.files.recognition.records import cost_part
from postscen.files.recognition.table import Table
from postscen.model.schema.columns import TABLES

_ROWS_SEEN = 2000
_HISTORY = re.compile("history|истори", re.IGNORECASE)
_ZONES = re.compile(r"post ?(al )?code|zip|plz|zone|catchment|mapping|индекс", re.IGNORECASE)
_CANDIDATES = re.compile(r"candidate|potential|proposed|new (site|hub)|кандидат", re.IGNORECASE)
_HUB_FIGURES = {"capacity", "outbound_capacity", "inbound_capacity", "fixed_cost"}

# Columns that give a table away when its sheet's name does not; the first match counts.
_TELLTALES = (
    ("lanes", {"leg", "from", "to"}),
    ("flows", {"origin", "destination", "volume"}),
    ("distances", {"origin", "destination", "km"}),
    ("current", {"office", "outbound_hub"}),
    *(("tariffs", {"tariff", price}) for price in ("per_km", "per_unit", "per_unit_km")),
    ("settings", {"key", "value"}),
    ("hubs", {"capacity"}),
    ("hubs", {"outbound_capacity"}),
    ("offices", {"lat", "lon"}),
    ("offices", {"x", "y"}),
    ("tariffs", {"tariff", "up_to", "fixed"}),
)
_HINTS = (
    ("flows", {"origin", "destination"}),
    ("offices", {"position"}),
    ("offices", {"postcode"}),
    ("offices", {"town"}),
)


def glance(name: str, sheet: Sheet) -> Table:
    """The top of the sheet as that table, with nothing reported."""
    return locate_table(name, sheet.head(_ROWS_SEEN), {}, Log())


def claim(sheet: Sheet) -> tuple[str, int] | None:
    """The table that the sheet seems to hold, and the weakness of the evidence."""
    if not sheet.filled_rows.size:
        return None
    if _HISTORY.search(sheet.title) and _has_history_columns(sheet):
        return "history", 1 if sheet.title == "history" else 2
    if sheet.title == "postcodes" and _has_only_postcode_columns(sheet):
        return "postcodes", 1
    if _holds_actuals(sheet):
        return "actuals", 1 if sheet.title == "actuals" else 2
    if is_named_ledger(sheet) and not _is_of_network(sheet):
        return LEDGER, 2
    if of_products := _table_of_products(sheet):
        return of_products, 1 if sheet.title == of_products else 3
    if card := card_claim(sheet, glance):
        return card, 1 if sheet.title == card else 3
    named = table_named(sheet.title) or table_named(sheet.file_title)
    if named and named[1]:
        return named[0], 1 if sheet.title.strip().lower() == named[0] else 2
    if "locks" in tables_mentioned(sheet.title) and gives_offices_hubs(sheet):
        return "locks", 3
    if _gives_postcodes_offices(sheet):
        return "postcodes", 3
    if holds_candidates(sheet):
        return "hubs", 5
    for name, columns in _TELLTALES:
        if columns <= glance(name, sheet).columns.keys():
            if named and {name, named[0]} == {"offices", "hubs"}:
                name = named[0]
            return name, 3 if named and named[0] == name else 4
    if reads_like_ledger(sheet):
        return LEDGER, 4
    if named:
        return named[0], 3 if named[0] in ("flows", "distances") else 5
    if glance("flows", sheet).columns.keys() == {"origin"}:  # a matrix's corner
        return "flows", 5
    hinted = (name for name, columns in _HINTS if columns <= glance(name, sheet).columns.keys())
    return next(((name, 6) for name in hinted), None)


def gives_offices_hubs(sheet: Sheet) -> bool:
    columns = glance("locks", sheet).columns
    return "office" in columns and bool(columns.keys() & {"hub", "outbound_hub", "inbound_hub"})


def holds_candidates(sheet: Sheet) -> bool:
    is_named = _CANDIDATES.search(f"{sheet.title} {sheet.file_title}")
    return bool(is_named) and "id" in glance("hubs", sheet).columns


def may_be_offices(sheet: Sheet, has_rivals: bool) -> bool:
    """Depots are hubs to some operators, and to others the offices that hubs serve."""
    titles = f"{sheet.title} {sheet.file_title}".casefold()
    if not re.search("depot|terminal|warehouse|склад", titles):
        return False
    columns = glance("offices", sheet).columns.keys()
    names_hubs = "id" in columns and bool(columns & {"hub", "outbound_hub"})
    return names_hubs or (has_rivals and not columns & _HUB_FIGURES)


def _table_of_products(sheet: Sheet) -> str | None:
    """By its headings, as a sheet called Products may as well be a price list."""
    by_hub = glance("hub_products", sheet).columns.keys()
    if {"hub", "product"} <= by_hub and (len(by_hub) > 2 or sheet.title == "hub_products"):
        return "hub_products"
    table = glance("products", sheet)
    is_plain = sheet.title == "products" and len(table.columns) == len(table.headings)
    has_growth = "growth" in table.columns and table.heading("id").casefold() == "product"
    is_telling = "item_volume" in table.columns or (has_growth and len(table.headings) == 2)
    return "products" if "id" in table.columns and (is_plain or is_telling) else None


def _holds_actuals(sheet: Sheet) -> bool:
    """A ledger of that name has accounts of its own, which are no parts of the cost."""
    if "actual" not in sheet.title.casefold():
        return False
    table = glance("actuals", sheet)
    items = [text for text in table.texts("item") if not is_total(text)]
    are_parts = "cost" in table.columns and bool(items) and all(map(cost_part, items))
    return are_parts if sheet.title != "actuals" else "item" in table.columns


def _has_history_columns(sheet: Sheet) -> bool:
    found = glance("history", sheet).columns
    return all(column.name in found for column in TABLES["history"] if column.required)


def _is_of_network(sheet: Sheet) -> bool:
    """Tariffs called "transport spend" name the legs, as a ledger does. Their headings differ."""
    if LEDGER in f"{sheet.title} {sheet.file_title}".casefold():
        return False
    telltales = ((name, columns) for name, columns in _TELLTALES if name != "settings")
    if any(columns <= glance(name, sheet).columns.keys() for name, columns in telltales):
        return True
    return card_claim(sheet, glance) not in (None, "rate_grid")  # accounts by years make a grid


def _has_only_postcode_columns(sheet: Sheet) -> bool:
    table = glance("postcodes", sheet)
    is_whole = {"postcode", "office"} <= table.columns.keys()
    return is_whole and len(table.columns) == len(table.headings)


def _gives_postcodes_offices(sheet: Sheet) -> bool:
    """A list of offices may have postcodes too, but names each office once."""
    table = glance("postcodes", sheet)
    if (
        not {"postcode", "office"} <= table.columns.keys()
        or "volume" in glance("flows", sheet).columns
    ):
        return False
    offices = len(sheet.distinct(table.codes(table.columns["office"])))
    is_named = _ZONES.search(f"{sheet.title} {sheet.file_title}")
    has_areas = "last_postcode" in table.columns or re.search(
        "prefix|range|area|district", table.heading("postcode").casefold()
    )
    if offices < 0.8 * len(table.rows) or has_areas:
        return True
    return bool(is_named) and "lat" not in glance("offices", sheet).columns
