"""Finding a grid of prices in a sheet: the labels along its top and down its side."""

import re
from dataclasses import dataclass

from postscen.files.containers.sheet import Sheet
from postscen.files.rate_cards.ranges import (
    Label,
    band_ends,
    common_unit,
    parse_label,
    split_zone_name,
)
from postscen.files.recognition.units import KG, KM, unit_in

_MOST_ROWS, _MOST_COLUMNS, _TOP_ROWS = 300, 100, 40
_MINIMUM = re.compile(r"min(imum|\.)?( (charge|price|rate))?( \(.*\))?|mindest\w*|минимум")
_KINDS = {
    "weight": re.compile(
        r"weight|gewicht|\bвес|масса|(?<!per )(?<!per 100 )\b(kg|кг|lbs?|tonnes)\b"
    ),
    "distance": re.compile(r"distance|entfernung|расстоян|zone|(?<!per )\b(km|км|miles)\b"),
}
_PRICE_UNIT = re.compile(r"(?:[$€£₽]|\b(?:eur|usd|gbp|rub|price|rate)s?) ?/ ?(\d+ ?)?\w+")


@dataclass(frozen=True)
class Axis:
    at: list[int]  # the rows or columns that have a label
    labels: list[Label]
    minimum: int | None  # the row or column of minimum charges
    caption: str  # the text over the labels

    @property
    def kind(self) -> str:
        """Weight or distance; blank if it does not say."""
        if unit := common_unit(self.labels):
            return "weight" if unit in KG else "distance"
        kinds = kinds_in(self.caption)
        return kinds[0] if len(kinds) == 1 else ""

    def unit(self, kind: str, texts: list[str]) -> str:
        """From the labels, their caption, or else the other texts."""
        if unit := common_unit(self.labels):
            return unit
        for text in (self.caption, *texts):
            plain = re.sub(r"\bper (\d+ ?)?\w+", "", _PRICE_UNIT.sub("", text.casefold()))
            for word in re.findall(r"(?<![\d.])[^\W\d_]+", plain):
                stated = unit_in(word)
                if kind == "weight" and stated.amount in (*KG, "ton", "pallets"):
                    return stated.amount
                if kind == "distance" and stated.length in KM:
                    return stated.length
        return ""


@dataclass(frozen=True)
class GridLayout:
    heading_row: int
    label_column: int
    top: Axis
    side: Axis
    texts: list[str]  # all that stand around the prices


def kinds_in(text: str) -> list[str]:
    """In the order in which the text names them."""
    plain = _PRICE_UNIT.sub("", text.casefold())
    found = {
        kind: match.start() for kind, words in _KINDS.items() if (match := words.search(plain))
    }
    return sorted(found, key=found.__getitem__)


def is_minimum(text: str) -> bool:
    return bool(_MINIMUM.fullmatch(text.casefold()))


def find_grid(sheet: Sheet) -> GridLayout | None:
    rows = sheet.filled_rows.tolist()
    if len(rows) > _MOST_ROWS or sheet.codes.any(0).sum() > _MOST_COLUMNS:
        return None
    cells = {row: sheet.texts(row) for row in rows}
    return _layout_in(cells) or _layout_in(_with_zones_spelt_out(cells))


def _with_zones_spelt_out(cells: dict[int, dict[int, str]]) -> dict[int, dict[int, str]]:
    """From a key on the sheet, such as "Zone A: 0-100 km". A zone without one gets its number."""
    key, rest = dict[str, str](), {}
    for row, texts in cells.items():
        entries = [split_zone_name(part.strip()) for part in " ".join(texts.values()).split(";")]
        if len(texts) <= 2 and all(name and parse_label(km) for name, km in entries):
            key |= dict(entries)
        else:
            rest[row] = texts
    numbers: dict[str, str] = {}

    def spelt_out(text: str) -> str:
        name, more = split_zone_name(text)
        if not name or more:
            return text
        return key.get(name) or numbers.setdefault(name, str(len(numbers) + 1))

    return {row: {at: spelt_out(text) for at, text in own.items()} for row, own in rest.items()}


def _layout_in(cells: dict[int, dict[int, str]]) -> GridLayout | None:
    found = []
    for row in list(cells)[:_TOP_ROWS]:
        labelled = [at for at, text in cells[row].items() if parse_label(text)]
        if len(labelled) > 1 and (layout := _layout_under(cells, row, labelled)):
            found.append(layout)
            if common_unit(layout.top.labels) or len(found) == 2:
                break
    # Zones may be numbered in one row, and have their km in the next.
    return next((one for one in found if common_unit(one.top.labels)), found[0] if found else None)


def _layout_under(
    cells: dict[int, dict[int, str]], heading_row: int, labelled: list[int]
) -> GridLayout | None:
    """The labels at the side are the last before the prices, so the "to" of "from" and "to"."""
    heading = cells[heading_row]
    below = {row: texts for row, texts in cells.items() if row > heading_row}
    above = [texts for row, texts in cells.items() if row < heading_row]
    for column in reversed(range(labelled[0])):
        side = {row: _side_label(texts, column, labelled) for row, texts in below.items()}
        if (
            is_minimum(heading.get(column, ""))
            or sum(map(bool, map(parse_label, side.values()))) < 2
        ):
            continue
        over_side = [texts.get(column, "") for texts in above[-1:] if len(texts) > 1]
        corner = [text for at, text in heading.items() if at <= column] or over_side
        over_top = [text for texts in above[-2:] for at, text in texts.items() if at > column]
        top = {at: text for at, text in heading.items() if at > column}
        axes = _axis(top, " ".join(over_top)), _axis(side, " ".join(corner))
        if not all(_rise(axis.labels) for axis in axes):
            return None
        remarks = [texts for row, texts in below.items() if len(texts) == 1]
        texts = [text for texts in (*above, *remarks) for text in texts.values()]
        return GridLayout(heading_row, column, *axes, [*corner, *texts])
    return None


def _side_label(texts: dict[int, str], column: int, priced: list[int]) -> str:
    """A last band may have a "from" and no "to"."""
    if not any(at in texts for at in priced):
        return ""
    label, before = texts.get(column, ""), texts.get(column - 1, "")
    if is_minimum(before):
        return before
    is_open = re.fullmatch(r"|[-–+∞]|and (over|above|up)|or more|unlimited", label.casefold())
    return f"{before}+" if is_open and before else label


def _axis(texts: dict[int, str], caption: str) -> Axis:
    labels = {at: label for at, text in texts.items() if (label := parse_label(text))}
    minimum = next((at for at, text in texts.items() if is_minimum(text)), None)
    order = list(labels) if not labels or _rise(list(labels.values())) else list(labels)[::-1]
    return Axis(order, [labels[at] for at in order], minimum, caption)


def _rise(labels: list[Label]) -> bool:
    return any(band_ends(labels, side, None) for side in ("end", "start"))
