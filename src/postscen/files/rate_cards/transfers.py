"""A hub's transfer columns as operators keep them, such as "Cross-dock (Y/N)" beside a price."""

from postscen.files.rate_cards.cells import rewrite
from postscen.files.recognition.headings import word_for
from postscen.files.recognition.numbers import DASHES, NOT_AVAILABLE, parse_number
from postscen.files.recognition.table import Table

_NONE = (*DASHES, *NOT_AVAILABLE, "", "no", "нет")


def prepare_transfers(table: Table) -> None:
    """Empties the cells of the hubs that pass nothing on, as a dash for a capacity is refused."""
    flags = [text for text in table.texts("transfers") if text.casefold() not in _NONE]
    if not all(word_for(text, ("yes", "no")) for text in flags):
        del table.columns["transfers"]  # so that it is reported as left out
    is_off = [
        not word_for(flag, ("yes",)) if "transfers" in table.columns else cost.casefold() in _NONE
        for flag, cost in zip(table.texts("transfers"), table.texts("transfer_cost"))
    ]
    for column in table.columns.keys() & {"transfer_cost", "transfer_capacity"}:
        cells = zip(table.rows.tolist(), is_off, table.texts(column))
        unwanted = [
            row
            for row, off, text in cells
            if off and text and ("transfers" in table.columns or not parse_number(text))
        ]
        rewrite(table, table.columns[column], dict.fromkeys(unwanted, ""))


def free_transfers(table: Table, costs: list[float | None]) -> list[float | None]:
    """A hub that is marked for transfers and has no price gets one of 0."""
    marked = [bool(word_for(text, ("yes",))) for text in table.texts("transfers")]
    if any(is_marked and cost is None for is_marked, cost in zip(marked, costs)):
        table.log.warn(
            f'{table.sheet.name}: hubs with a yes under "{table.heading("transfers")}" and no '
            'price pass mail on for nothing. Give the price in a column "Transfer cost".'
        )
    return [0.0 if is_marked and cost is None else cost for is_marked, cost in zip(marked, costs)]
