"""A list of flows, cut down to its shipments, with its volumes and days found."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from postscen.files.containers.sheet import BLANK
from postscen.files.log import Question
from postscen.files.recognition.details import ENDS, spaced
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pair_list import total_rows
from postscen.files.recognition.switches import settle_switches
from postscen.files.recognition.table import Table
from postscen.files.shipments import day_columns
from postscen.files.shipments.day_columns import DayCells
from postscen.files.shipments.duplicates import find_number_column
from postscen.files.shipments.volume_column import take_volume_column
from postscen.model import words
from postscen.model.schema.columns import TABLES

_PERIOD = re.compile(r"year|quarter|month|week|period|год|квартал|месяц|недел|период")


@dataclass
class ShipmentList:
    """Arrays are by the sheet's rows, so that leaving a row out only shortens `table.rows`."""

    table: Table
    volume_positions: list[int]  # none where rows are counted, and several for days along the top
    day_cells: DayCells | None
    number_position: int | None  # of the shipments' own numbers
    days: np.ndarray | None = None  # by row and column of volumes
    volumes: np.ndarray = field(init=False)  # likewise

    def read_volumes(self) -> np.ndarray:
        """Once the table's units are settled."""
        table, positions = self.table, self.volume_positions
        if positions:
            values = table.numbers(TABLES["flows"][2], table.rows, positions)
        else:
            values = np.full((len(table.rows), 1), table.factors.get("volume", 1.0))
        if not table.log.faults and (is_empty := np.isnan(values).all(1)).any():
            rows = words.rows((table.rows[is_empty] + 1).tolist())
            report = table.log.warn if self.number_position is not None else table.log.note
            report(f"{table.name}: the empty volume in row {rows} was read as 0.")
        self.volumes = np.zeros((len(table.sheet.codes), values.shape[1]))
        self.volumes[table.rows] = np.nan_to_num(values)
        return self.volumes


def shipments_in(table: Table, offices: Matcher, scenario_unit: str) -> ShipmentList | None:
    """None after a fault."""
    if not table.require(*ENDS):
        return None
    is_total = total_rows(table, offices)
    everything, table.rows = table.rows, table.rows[~is_total]
    number = find_number_column(table)
    table.consulted.update([] if number is None else [number])
    across = [] if "volume" in table.columns else day_columns.days_along_the_top(table)
    table.consulted.update(across)
    dated = [] if across else day_columns.take_day_columns(table)
    positions = across or take_volume_column(table, scenario_unit)
    if positions is None:
        return None
    table.rows = everything
    table.drop_totals(is_total, [positions] if positions else [])
    _fill_down(table, dated)
    settle_switches(table)
    cells = day_columns.cells_in_columns(table, dated) if dated else None
    if across:
        cells = day_columns.cells_along_the_top(table, across)
    return ShipmentList(table, positions, cells, number)


def _fill_down(table: Table, dated: list[int]) -> None:
    """Pivot tables and printed reports write a label once, at the first of its rows."""
    periods = [
        at for at in table.unclaimed_positions() if _PERIOD.search(spaced(table.heading_at(at)))
    ]
    origins = [at for column, at in table.columns.items() if column.startswith("origin")]
    sparse = [at for at in {*dated, *periods, *origins} if _is_written_once(table.codes(at))]
    if table.columns["origin"] not in sparse:  # then a blank detail is only unknown
        sparse = [at for at in sparse if at not in origins]
    if not sparse:
        return
    options = {"fill": "Yes, the same as above", "leave": "No, they are empty"}
    text = "Does an empty cell there mean the same as the one above?"
    question = Question(f"{table.name}.fill-down", text, options, default="fill")
    names = words.listing([f'"{table.heading_at(at)}"' for at in sorted(sparse)])
    if table.decide(question, f"most rows leave {names} empty, and got the value above.") != "fill":
        return
    codes = table.sheet.codes.copy()
    for position in sparse:
        own = table.codes(position)
        above = np.maximum.accumulate(np.where(own != BLANK, np.arange(len(own)), 0))
        codes[table.rows, position] = own[above]
    table.sheet = replace(table.sheet, codes=codes)


def _is_written_once(codes: np.ndarray) -> bool:
    filled = codes[codes != BLANK]
    if len(codes) < 3 or codes[0] == BLANK or len(filled) > 0.6 * len(codes):
        return False
    return bool(np.mean(filled[1:] == filled[:-1]) < 0.2) if len(filled) > 1 else True
