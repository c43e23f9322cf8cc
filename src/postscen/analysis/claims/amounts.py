"""Money as headlines give it: rounded, and for a year too where the scenario defines one."""

import math
from collections.abc import Callable

from postscen.model import words
from postscen.model.scenario import Settings

Rounding = Callable[[float], int]

_TAKE_AN_ARTICLE = ("day", "night", "week", "month", "quarter", "year")


def rough_money(value: float, settings: Settings, rounding: Rounding = words.nearest) -> str:
    return f"{words.rough(value, rounding=rounding)} {settings.currency}".strip()


def recurring(
    value: float, settings: Settings, word: str = "", rounding: Rounding = words.nearest
) -> str:
    """Such as "249,000 RUB more a day, 75 million a year", where `word` is "more"."""
    period = settings.period
    each = f"a {period}" if period in _TAKE_AN_ARTICLE else period and f"per {period}"
    text = " ".join(filter(None, [rough_money(value, settings, rounding), word, each]))
    if not value or settings.periods_per_year in (None, 0, 1):
        return text
    yearly = words.rough(value * (settings.periods_per_year or 0), rounding=rounding)
    return f"{text}, {yearly} a year"


def at_most(value: float, settings: Settings) -> str:
    return recurring(value, settings, rounding=math.ceil)


def at_least(value: float, settings: Settings) -> str:
    return recurring(value, settings, rounding=math.floor)
