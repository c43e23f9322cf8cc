"""The flows and the history in some tables. They are found first, and read once units are known."""

from dataclasses import dataclass, field, replace

import numpy as np

from postscen.files.places.end_offices import EndOffices
from postscen.files.places.ends import Ends
from postscen.files.places.left_out import leave_out_unmatched
from postscen.files.places.locator import Locator
from postscen.files.reading import Reading
from postscen.files.recognition.block import parts_of
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pairs import layout_of, read_matrix
from postscen.files.recognition.table import Table
from postscen.files.shipments import days as day_rules
from postscen.files.shipments.days import NO_DAY, Days
from postscen.files.shipments.duplicates import settle_duplicates
from postscen.files.shipments.products import check_product_column, products_in
from postscen.files.shipments.repeats import settle_repeats
from postscen.files.shipments.shipment_list import ShipmentList, shipments_in
from postscen.model.history import History
from postscen.model.scenario import Settings
from postscen.model.schema.columns import MOST_DAYS, TABLES


@dataclass
class FlowTables:
    lists: list[ShipmentList] = field(default_factory=list)
    matrices: list[tuple[Table, str]] = field(default_factory=list)  # with their layouts
    days: Days | None = None  # of the lists
    day_choice: str = "add"
    history: ShipmentList | None = None  # a table of its own
    history_days: Days | None = None


def find_flows(reading: Reading, offices: Matcher, unit: str, usual_days: str) -> FlowTables | None:
    """None after a fault. `usual_days` is how days are combined unless the user says."""
    found = FlowTables()
    for table in parts_of(reading.tables, "flows"):
        layout = layout_of(table, offices)
        if layout and layout != "list":
            found.matrices.append((table, layout))
        elif layout and (one := shipments_in(table, offices, unit)):
            check_product_column(table)
            found.lists.append(one)
        else:
            return None
    numbered = [(one.table, one.number_position) for one in found.lists]
    settle_duplicates([(table, at) for table, at in numbered if at is not None])
    if days := day_rules.read_days(found.lists):
        dated = [one.table for one in found.lists if one.days is not None]
        found.days, found.day_choice = days, day_rules.choose_days(dated[0], days, usual_days)
        for table in dated if found.day_choice != "add" else ():
            table.implied_unit = replace(table.implied_unit, period="day")
    past = reading.tables.get("history")
    if past and past.rows.size and past.require("day", "origin", "destination", "volume"):
        check_product_column(past)
        found.history = shipments_in(past, offices, unit)
        found.history_days = day_rules.read_days([found.history] if found.history else [])
    return found


def read_flows(
    reading: Reading, found: FlowTables, locator: Locator, settings: Settings
) -> History | None:
    """Sets the reading's flows, and adds any offices that come from the rows."""
    log, first = reading.log, reading.tables["flows"]
    lists = [*found.lists, *([found.history] if found.history else [])]
    cells = _cells_of(reading, lists, locator, settings)
    if cells is None or not reading.offices:
        if not any(one.table.rows.size for one in lists) and not found.matrices:
            first.fault("the table has no rows. Add the volumes between offices.")
        return None
    size, matcher = len(reading.offices), Matcher("office", reading.offices)
    sums = np.zeros(size * size)
    for table, layout in found.matrices:
        pairs = read_matrix(table, matcher, TABLES["flows"][2], layout)
        at = (pairs.starts * size + pairs.ends).ravel()
        sums += np.bincount(at, np.nan_to_num(pairs.values, posinf=np.inf).ravel(), size * size)
    history = None
    if found.lists:
        parts, history = _sum_lists(found, cells[: len(found.lists)], size)
        if found.matrices:
            parts[""] = parts.get("", 0.0) + sums.reshape(size, size)
        reading.product_flows, sums = parts, np.sum(list(parts.values()), axis=0)
    reading.flows = sums.reshape(size, size)
    if not any(table.rows.size for table in parts_of(reading.tables, "flows")):
        first.fault("the table has no rows. Add the volumes between offices.")
    elif not sums.any() and not log.faults:
        log.warnings.append("flows: every volume is 0 or empty. Is this the right file?")
    if not (found.history and found.history_days):
        return history
    if history:
        source = found.history.table.sheet.name
        log.warn(f"The history is {source}, and not the days in {first.sheet.name}.")
    day_rules.warn_of_undated_rows(found.history)
    products, by_product = _by_product([found.history], cells[-1:], size)
    of_volume, at, volumes, _ = _flattened([found.history], by_product)
    return day_rules.history_of(found.history_days, of_volume, at, volumes, size, products)


def _cells_of(
    reading: Reading, lists: list[ShipmentList], locator: Locator, settings: Settings
) -> list[np.ndarray] | None:
    """For each list, its rows' positions in the matrix of flows. None after a fault."""
    for one in lists:
        one.table.check_shape()
        one.read_volumes()
    if not any(one.table.rows.size for one in lists):
        return [np.zeros(0, int) for _ in lists]
    reading.log.on_progress(0.85, "Finding the places")
    ends, listed = Ends.of(lists, reading.choices.country), reading.tables.get("offices")
    for one, of_row in zip(lists, ends.of_row):
        _settle_repeats(one, of_row, len(ends.addresses))
    postcodes = listed.texts("postcode") if listed else []
    matching = EndOffices(
        ends,
        locator,
        reading.offices,
        reading.tables.get("postcodes"),
        postcodes,
        reading.kept_zones,
    )
    office_of = matching.find()
    reading.offices, reading.zones = matching.offices, matching.used_zones
    reading.unplaced += matching.unplaced
    if office_of is None:
        return None
    reading.left_out = leave_out_unmatched(ends, office_of, settings)
    pairs = (office_of[of_row[one.table.rows]] for one, of_row in zip(lists, ends.of_row))
    return [pair[:, 0] * len(reading.offices) + pair[:, 1] for pair in pairs]


def _settle_repeats(one: ShipmentList, of_row: np.ndarray, addresses: int) -> None:
    table = one.table
    if not (table.unused_positions() or "product" in table.columns):
        return
    pairs = of_row[table.rows, 0].astype(np.int64) * addresses + of_row[table.rows, 1]
    if one.days is not None and len(one.volume_positions) < 2:
        pairs += (one.days[table.rows, 0].astype(np.int64) + 1) * addresses**2
    volumes, is_dated = one.volumes[table.rows].sum(1), one.days is not None
    weights = settle_repeats(table, pairs, volumes, is_dated, one.number_position is not None)
    one.volumes[table.rows] *= weights[:, None]
    table.rows = table.rows[weights > 0]


def _sum_lists(
    found: FlowTables, cells: list[np.ndarray], size: int
) -> tuple[dict[str, np.ndarray], History | None]:
    """The flows by product."""
    products, cells = _by_product(found.lists, cells, size)
    of_volume, at, volumes, period_factors = _flattened(found.lists, cells)
    table, days, history = found.lists[0].table, found.days, None
    if days and len(days.names) > MOST_DAYS:
        message = f"{len(days.names):,} days is over the limit of {MOST_DAYS:,} for a history"
        table.log.warn(f"{table.sheet.name}: {message}, so none was kept.")
    elif days and len(days.names) > 1:
        table.log.on_progress(0.95, "Adding up the days")
        for one in found.lists:
            day_rules.warn_of_undated_rows(one)
        history = day_rules.history_of(
            days, of_volume, at, volumes / period_factors, size, products
        )
    if days:
        volumes = volumes * day_rules.day_weights(table, days, found.day_choice, of_volume, volumes)
    sums = np.bincount(at, volumes, len(products) * size**2).astype(float, copy=False)
    return dict(zip(products, sums.reshape(-1, size, size))), history


def _by_product(
    lists: list[ShipmentList], cells: list[np.ndarray], size: int
) -> tuple[list[str], list[np.ndarray]]:
    """The products, and the cells as positions in their matrices, one after another."""
    products, of_rows = products_in(lists)
    return products or [""], [own + row * np.int64(size**2) for own, row in zip(cells, of_rows)]


def _flattened(
    lists: list[ShipmentList], cells: list[np.ndarray]
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """For each volume: its day, its cell, itself, and the factor that changed its period."""
    parts = []
    for one, own in zip(lists, cells):
        volumes = one.volumes[one.table.rows]
        days = np.int32(NO_DAY) if one.days is None else one.days[one.table.rows]
        columns = np.broadcast_arrays(days, own[:, None], volumes, one.table.period_factor)
        parts.append([column.reshape(-1) for column in columns])
    days_, at, all_volumes, factors = (
        parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts))
    )
    return days_, at, all_volumes, factors
