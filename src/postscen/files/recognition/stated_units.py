"""The unit of each column, as its heading, a column of units, a title or a footnote states it."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from postscen.files.containers.sheet import BLANK, as_text
from postscen.files.log import Question
from postscen.files.recognition.details import spaced
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, Unit, unit_in, unit_in_title, without_unit
from postscen.model.errors import Fault

# The powers of amount, length, period and currency in each column's unit.
Powers = tuple[int, int, int, int]
VOLUME, _LENGTH = (1, 0, -1, 0), (0, 1, 0, 0)
POWERS: dict[str, Powers] = {
    **dict.fromkeys(("volume", "capacity", "outbound_capacity", "inbound_capacity"), VOLUME),
    **dict.fromkeys(("up_to", "transfer_capacity"), VOLUME),
    **dict.fromkeys(("vehicle_size", "size", "item_volume"), (1, 0, 0, 0)),
    **dict.fromkeys(("km", "up_to_km", "x", "y"), _LENGTH),
    **dict.fromkeys(("fixed", "minimum", "opening_cost", "closing_cost"), (0, 0, 0, 1)),
    **dict.fromkeys(("fixed_cost", "cost"), (0, 0, -1, 1)),
    "per_km": (0, -1, 0, 1),
    **dict.fromkeys(("per_unit", "handling_cost", "overflow_cost"), (-1, 0, 0, 1)),
    "transfer_cost": (-1, 0, 0, 1),
    "per_unit_km": (-1, -1, 0, 1),
}
_PARTS = "amount", "length", "period", "currency"
_UNIT_HEADING = re.compile(r"\b(units?|uom|measure|basis|per|currency|einheit|ед|единица|валюта)\b")
_MONEY = re.compile(r"cost|price|\brates?\b|tariff|charge|[$€£₽]|eur|usd|gbp|rub|затрат|цен|руб")
_QUANTITY = re.compile(r"capacit|throughput|volume|weight|band|figures|values|мощност|вес|объ")
_CLAUSES = re.compile(r"[;.]\s|,\s(?=\S+\s\S+\s)|\sand\s(?=\S+\s(?:are\s)?(?:in|per)\s)")
_MOST_UNITS = 12


@dataclass(frozen=True, eq=False)
class Stated:
    table: Table
    column: str
    text: str  # the heading, remark or cell that states the unit
    unit: Unit
    rows: np.ndarray | None = None  # the sheet's rows that it is for, if not for all
    is_guess: bool = False  # whether a remark was only taken to be about this column

    def doubt(self, message: str) -> Fault:
        return Fault(self.table.name, message, self.table.heading_row + 1, self.text or None)


def remark_question(table: Table) -> Question:
    options = {"apply": "Yes, convert", "ignore": "No, leave the numbers as they are"}
    text = f"Does the text beside the {table.name} give their unit?"
    return Question(f"{table.name}.remark", text, options, default="apply")


def stated_units(table: Table, places: Collection[str]) -> list[Stated]:
    """`places` are the offices' ids and names, since a matrix may have a place called KG."""
    value = {"flows": "volume", "history": "volume", "distances": "km"}.get(table.name, "")
    found = []
    for column in dict.fromkeys([*table.columns, value]):
        if column in table.own_units:
            found.append(Stated(table, column, table.heading(column), table.own_units[column]))
        elif column in POWERS:
            text = table.heading(column)
            unit = Unit() if column == value and text in places else unit_in(text)
            own = Stated(table, column, text, _without_stray_words(unit, column))
            found.append(_with_remarks(own, places, column == value))
    return _by_row(table, [_with_implied(one) for one in found])


def _without_stray_words(unit: Unit, column: str) -> Unit:
    """The words in "Distance (by lorry)" are not an amount."""
    if (column == "item_volume" or not POWERS[column][0]) and unit.amount not in (*KG, "ton"):
        return replace(unit, amount="")
    return unit


def _with_implied(stated: Stated) -> Stated:
    """Rows that are counted or dated have their own unit, whatever a title calls them."""
    implied = stated.table.implied_unit if stated.column == "volume" else Unit()
    if implied.amount:
        stated = replace(stated, unit=Unit(implied.amount, period=stated.unit.period))
    period = "" if stated.table.name == "history" else implied.period or stated.unit.period
    return replace(stated, unit=replace(stated.unit, period=period))


def _with_remarks(own: Stated, places: Collection[str], is_only_quantity: bool) -> Stated:
    table, stated = own.table, own
    remarks = [text for text in table.remarks if text not in places]
    if is_only_quantity and "destination" not in table.columns:  # a matrix's corner
        remarks[:0] = [text for text in list(table.headings.values())[:1] if text not in places]
    if table.log.answers.get(remark_question(table).key) == "ignore":
        table.log.answer(remark_question(table))
        return own
    for remark in remarks:
        for clause in [remark] if is_only_quantity else _CLAUSES.split(remark):
            said = _said_of(clause, own.column, is_only_quantity)
            _check_against_heading(own, said, remark)
            if (unit := _completed(stated.unit, said)) != stated.unit:
                is_guess = not is_only_quantity or own.unit != Unit()
                stated = Stated(table, own.column, remark, unit, is_guess=is_guess)
    return stated


def _said_of(clause: str, column: str, is_only_quantity: bool) -> Unit:
    """The parts of a remark's unit that bear on this column."""
    unit, (amount, length, period, currency) = unit_in_title(clause), POWERS[column]
    text = clause.casefold()
    if is_only_quantity:
        return Unit(length=unit.length) if length else replace(unit, currency="", length="")
    is_of_money, is_of_quantity = bool(_MONEY.search(text)), bool(_QUANTITY.search(text))
    is_price = re.search(r"(\bper|/|\bза) ?(\d+ ?)?(t|kg|lb|g|кг|т|mi|km|км)", text)
    if is_price or (is_of_money and not is_of_quantity and not unit.amount):
        concerns_it = bool(currency)
    else:
        concerns_it = not currency or (column == "fixed_cost" and is_of_money)
    if not concerns_it:
        return Unit()
    is_periodic = period and column != "up_to" and (is_of_money or is_of_quantity or unit.amount)
    return Unit(
        amount=unit.amount if amount else "",
        length=unit.length if length else "",
        period=unit.period if is_periodic else "",
        multiple=unit.multiple if currency or amount else 1.0,
        basis=unit.basis if amount < 0 else 1.0,
    )


def _completed(unit: Unit, other: Unit) -> Unit:
    """What is stated nearer to the numbers goes first."""
    parts = {part: getattr(unit, part) or getattr(other, part) for part in _PARTS}
    is_same_amount = unit.amount in ("", other.amount) or not other.amount
    takes_factors = is_same_amount and (unit.multiple, unit.basis) == (1, 1)
    factors = other if takes_factors else unit
    return Unit(**parts, multiple=factors.multiple, basis=factors.basis)


def _check_against_heading(own: Stated, said: Unit, remark: str) -> None:
    for part in ("amount", "length", "period"):
        units = {getattr(own.unit, part), getattr(said, part)}
        if len(units - {""}) > 1 and units != {"t", "ton"} and not own.table.implied_unit.period:
            own.table.log.warn(
                f'{own.table.sheet.name}: "{remark}" and the heading "{own.text}" state different '
                "units. The heading was followed."
            )


def _by_row(table: Table, found: list[Stated]) -> list[Stated]:
    """A column of units serves every column that lacks that part of its unit."""
    for position in table.unclaimed_positions() if found else ():
        if not (units := _units_in_column(table, position)):
            continue
        stated_parts = {part for unit in units.values() for part in _PARTS if getattr(unit, part)}
        spread = []
        for one in found:
            parts = [
                p for p, power in zip(_PARTS, POWERS[one.column]) if power and p in stated_parts
            ]
            nearer = unit_in(table.heading(one.column))
            if one.rows is not None or not (parts := [p for p in parts if not getattr(nearer, p)]):
                spread.append(one)
                continue
            table.consulted.add(position)
            spread += _for_each_unit(one, position, units, parts)
        found = spread
        if position in table.consulted and len(set(units.values())) > 1:
            for row in table.rows[table.codes(position) == BLANK][:20]:
                table.fault("the cell is empty. Enter the unit.", row, table.heading_at(position))
    return found


def _for_each_unit(
    stated: Stated, position: int, units: dict[int, Unit], parts: list[str]
) -> list[Stated]:
    """The commonest comes first, as it becomes the scenario's unless another is set."""
    table, found = stated.table, []
    codes, is_uniform = table.codes(position), len(set(units.values())) == 1
    for code, unit in sorted(units.items(), key=lambda pair: -np.sum(codes == pair[0])):
        own = Unit(**{part: getattr(unit, part) for part in parts})
        if "amount" in parts:
            own = replace(own, multiple=unit.multiple, basis=unit.basis)
        rows = table.rows if is_uniform else table.rows[codes == code]
        text = as_text(table.sheet.values[code])
        found.append(Stated(table, stated.column, text, _completed(own, stated.unit), rows))
    return found[:1] if is_uniform else found


def _units_in_column(table: Table, position: int) -> dict[int, Unit]:
    """By the cell's code. Parcel and Pallet may be products, so they need a heading's word."""
    codes = table.sheet.distinct(table.codes(position))
    if len(codes) > _MOST_UNITS:
        return {}
    texts = {int(code): as_text(table.sheet.values[code]) for code in codes}
    if any(not any(map(str.isalpha, text)) and len(text) > 1 for text in texts.values()):
        return {}
    units = {code: unit_in(f"({text})") for code, text in texts.items()}
    known = [
        code for code, text in texts.items() if not without_unit(text) and units[code] != Unit()
    ]
    if _UNIT_HEADING.search(spaced(table.heading_at(position))):
        return units if known else {}
    are_measures = all(unit.amount in ("", *KG, "ton") for unit in units.values())
    is_plain = any(len(texts[code]) > 1 and not units[code].period for code in known)
    return units if len(known) == len(codes) and are_measures and is_plain else {}
