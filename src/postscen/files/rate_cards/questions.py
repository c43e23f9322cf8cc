"""What the questions about one card have in common."""

from postscen.files.containers.sheet import Sheet
from postscen.files.log import Question
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold


def card_name(sheet: Sheet) -> str:
    """A workbook's only sheet is often just called Sheet1."""
    is_unnamed = fold(sheet.title).rstrip("0123456789") in ("sheet", "лист", "tabelle")
    return sheet.file_title if is_unnamed and sheet.file_title else sheet.title


def card_question(
    table: Table, topic: str, text: str, options: dict[str, str], default: str | None = None
) -> Question:
    """`text` has {} for the card's name. The key is like road.legs."""
    name = card_name(table.sheet)
    return Question(f"{fold(name)}.{topic}", text.format(f"“{name}”"), options, default=default)
