"""How each column of an analysis table is headed and formatted, on pages and in files."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from postscen.analysis.tables import MONEY, SHARE, VOLUME
from postscen.model import words
from postscen.model.scenario import Settings

_SIGNED = {"Difference", "Change", "At least", "At most", "Extra cost", "Cost of going back"}
_SIGNED |= {"Variance", "Off by"}
_SIGNED |= {"Re-planning alone", "The change itself", "The change and the choice of hubs"}
_LIMITS: dict[str, Literal["lower", "upper", "gap", "met"]] = {
    "On time": "met",
    "At least": "lower",
    "Lower bound": "lower",
    "At most": "upper",
    "Missing capacity": "upper",
    "Gap": "gap",
    "Gap to best bound": "gap",
}


@dataclass(frozen=True)
class Shown:
    heading: str
    numeric: bool = False
    share: bool = False
    decimals: int = 0
    signed: bool = False
    limit: Literal["", "lower", "upper", "gap", "met"] = ""

    def rounded(self, value: float) -> float:
        """A proven limit is rounded outwards, as in the sentences, so that it stays true."""
        if self.limit == "gap":
            return words.rounded_gap(value)
        if self.limit == "met":
            return words.rounded_down(value, 3)
        if self.limit == "lower":
            return words.rounded_down(value, self.decimals)
        return words.rounded_up(value, self.decimals) if self.limit == "upper" else value

    def text(self, value: object) -> str:
        if not self.numeric:
            return str(value)
        if not isinstance(value, int | float) or value != value:
            return ""
        if self.share:
            return words.percent(self.rounded(value), self.signed)
        rounded = round(self.rounded(value), self.decimals) + 0
        sign = "+" if self.signed and rounded else ""
        return f"{rounded:{sign},.{self.decimals}f}".replace("-", "−")


def shown_columns(table: pd.DataFrame, settings: Settings | None) -> list[Shown]:
    """Without settings, as for rows in different currencies, headings carry no unit."""
    shown = []
    for position, name in enumerate(map(str, table.columns)):
        column = table.iloc[:, position]
        if not pd.api.types.is_numeric_dtype(column):
            shown.append(Shown(name))
            continue
        is_money = (
            name in MONEY
            or name.endswith(("per unit", "per item"))
            or name in table.attrs.get("money", ())
        )
        unit = ""
        if settings and (is_money or name in VOLUME):
            unit = settings.currency if is_money else settings.unit
        sizes = column.abs()[column.abs() > 0]
        typical = sizes.median() if len(sizes) and (sizes % 1).any() else 100
        decimals = 0 if typical >= 100 else 1 if typical >= 10 else 3 if typical >= 0.01 else 5
        if is_money and not name.endswith("per unit") and sizes.max() >= 100:
            decimals = min(decimals, 0 if sizes.max() >= 10_000 else 1)  # not 18,849.529
        if name == "Hours":
            decimals = min(decimals, 1)
        heading = name.replace("per unit", f"per {(settings and settings.unit) or 'unit'}")
        shown.append(
            Shown(
                f"{heading}, {unit}" if unit else heading,
                True,
                name in SHARE,
                decimals,
                name in _SIGNED,
                _LIMITS.get(name, ""),
            )
        )
    return shown


def as_texts(table: pd.DataFrame, settings: Settings | None) -> tuple[list[Shown], list[list[str]]]:
    shown = shown_columns(table, settings)
    rows = table.astype(object).to_numpy().tolist()
    return shown, [[column.text(cell) for column, cell in zip(shown, row)] for row in rows]
