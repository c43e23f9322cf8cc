"""The units that a heading, title or setting states."""

import re
from dataclasses import dataclass, field, replace

KG = {"kg": 1.0, "g": 0.001, "t": 1000.0, "lb": 0.45359237, "oz": 0.028349523125}
KM = {"km": 1.0, "m": 0.001, "miles": 1.609344, "ft": 0.0003048}
PERIODS = ("hour", "shift", "day", "week", "month", "quarter", "year")  # shortest first

_SPELLINGS = {
    "amount": {
        "kg": "kgs kilo kilos kilogram kilograms кг",
        "g": "gram grams г",
        "t": "tonne tonnes т тонн тонна тонны тонну",
        "ton": "tons",
        "lb": "lbs pound pounds",
        "oz": "ounce ounces",
        "cwt": "",
        "m3": "m³ cbm м3 м³",
        "items": "item piece pieces pcs шт",
        "parcels": "parcel package packages",
        "pallets": "pallet",
    },
    "length": {
        "km": "kms kilometre kilometres kilometer kilometers км",
        "m": "metre metres meter meters м",
        "miles": "mile mi",
        "ft": "feet foot",
    },
    "period": {
        "hour": "hours h hr hourly час ч",
        "shift": "shifts смену смена",
        "day": "days d daily сутки сут день",
        "week": "weeks wk weekly неделю неделя нед",
        "month": "months mo monthly месяц мес",
        "quarter": "quarterly квартал",
        "year": "years yr annum annual yearly год",
    },
    "currency": {
        "EUR": "€ euro euros",
        "USD": "us$",
        "$": "dollar dollars",
        "GBP": "£",
        "RUB": "₽ руб р rouble roubles",
        "TRY": "₺ tl",
        "cents": "cent ct pence коп",
        **dict.fromkeys(("AUD", "BRL", "CAD", "CHF", "CNY", "INR", "JPY", "KZT", "PLN"), ""),
    },
}
_MEANINGS = {
    spelling: (kind, unit)
    for kind, units in _SPELLINGS.items()
    for unit, others in units.items()
    for spelling in (unit.lower(), *others.split())
}
_PER = {"per", "pro", "за", "в", "a"}
_MULTIPLES = {
    **dict.fromkeys(("thousand", "thousands", "k", "000", "000s", "tsd", "тыс"), 1e3),
    **dict.fromkeys(("million", "millions", "mln", "mn", "mio", "млн"), 1e6),
    **dict.fromkeys(("billion", "billions", "bn", "mrd", "млрд"), 1e9),
}
_COMPOUNDS = {"tkm": "t km", "kgkm": "kg km", "ткм": "т км", "keur": "k eur", "kt": "k t"}
_COMPOUNDS |= {"teur": "k eur"} | {
    joined: f"{multiple} {currency}"
    for letter, multiple in (("k", "k"), ("m", "mln"))
    for currency in ("eur", "usd", "gbp", "chf", "pln", "rub")
    for joined in (letter + currency, currency + letter)
}
_SAYS_NOTHING = frozenset(
    [
        "in",
        "of",
        "and",
        "metric",
        "gross",
        "net",
        "total",
        "max",
        "maximum",
        "avg",
        "average",
        "approx",
        "actual",
        "unit",
        "units",
        "each",
        "trip",
        "way",
        "outbound",
        "inbound",
        "out",
        "road",
        "optional",
        "required",
    ]
)
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]|,\s+(\S+(?:\s\S+)?)\s*$")
_WORDS = re.compile(r"[mм][3³]|[0-9]+(?:[ ,']000)*s?\b|[0-9]+|[^\W\d_]+|[$€£₽₺]")


@dataclass(frozen=True)
class Unit:
    """Each part is empty unless it is stated."""

    amount: str = ""  # of mail
    length: str = ""
    period: str = ""
    currency: str = ""
    multiple: float = 1.0  # the 1,000 of "thousand kg"
    basis: float = 1.0  # the 100 of "per 100 kg"
    is_rate: bool = field(default=False, compare=False)  # whether it says "per"


def unit_in(heading: str) -> Unit:
    """An unknown word in brackets is taken for an amount, as in "Volume (trays)"."""
    unit, in_brackets = _split(heading)[0], _split(bracketed(heading))[0]
    if unit.length and in_brackets.length:  # as in "up_to_km (miles)"
        unit = replace(unit, length=in_brackets.length)
    unknown = unknown_words(heading)
    return replace(unit, amount=" ".join(unknown)) if unknown and not unit.amount else unit


def unit_in_title(title: str) -> Unit:
    """A title has many words that are not units, so only plain statements count."""
    outside = _words(_BRACKETS.sub(" ", title))
    kept = []
    for earlier, before, word in zip(["", "", *outside], ["", *outside], outside):
        kind, unit = _MEANINGS.get(word, ("", ""))
        is_measure = (unit in KG or unit in KM or unit == "ton") and len(word) > 1
        is_rate = kind == "period" and (before in _PER or word.endswith(("ly", "annual")))
        is_multiple = word in _MULTIPLES and len(word) > 1
        if (is_measure or is_rate or is_multiple) and not before.isdigit():  # not "up to 2 kg"
            kept.append(word)
        elif is_measure and earlier in _PER:  # "per 100 kg"
            kept += [earlier, before, word]
        elif word in _MEANINGS and kind == "amount" and before in ("in", "в", *_MULTIPLES):
            kept.append(word)
    if not set(_split(bracketed(title))[1]) - _SAYS_NOTHING:
        kept.append(bracketed(title))
    return _split(" ".join(kept))[0]


def unknown_words(heading: str) -> list[str]:
    """Those in its brackets that are no unit."""
    inside = _split(bracketed(heading))[1]
    return [word for word in inside if word not in _SAYS_NOTHING and not word.isdigit()]


def without_brackets(heading: str) -> str:
    return _BRACKETS.sub("", heading)


def without_unit(heading: str) -> str:
    """The "rate" of "Rate per 100 kg"."""
    return " ".join(word for word in _split(without_brackets(heading))[1] if word != "in")


def bracketed(text: str) -> str:
    return " ".join(inside or trailing for inside, trailing in _BRACKETS.findall(text))


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("/", " per ").casefold()
    words = [part for word in _WORDS.findall(spaced) for part in _COMPOUNDS.get(word, word).split()]
    return [
        "mln" if word == "m" and _means_million(before, after) else word
        for before, word, after in zip(["", *words], words, [*words[1:], ""])
    ]


def _means_million(before: str, after: str) -> bool:
    """Of the m in "EUR m" and "m€", which is no metre as it is in "EUR/m"."""
    kinds = {_MEANINGS.get(word, ("", ""))[0] for word in (before, after)}
    return "currency" in kinds and before not in _PER


def _split(text: str) -> tuple[Unit, list[str]]:
    """The unit, and the words that are not part of it."""
    words, parts, rest = _words(text), dict[str, str](), []
    factors, is_basis = [1.0, 1.0], False
    for word, following in zip(words, [*words[1:], ""]):
        next_kind = _MEANINGS.get(following, ("", ""))[0]
        digits = re.sub(r"[ ,'s]", "", word)
        if word in _PER and (next_kind or following[:1].isdigit() or word == "per"):
            is_basis = True
        elif word in _MEANINGS:
            parts.setdefault(*_MEANINGS[word])
        elif word in _MULTIPLES:
            factors[is_basis] *= _MULTIPLES[word]
        elif is_basis and digits.isdigit() and next_kind == "period":
            parts["period"] = f"{digits} {following}"
        elif digits.isdigit() and _is_factor(int(digits), bool(next_kind), is_basis):
            factors[is_basis] *= int(digits)
        else:
            rest.append(word)
    return Unit(**parts, multiple=factors[0], basis=factors[1], is_rate=is_basis), rest


def _is_factor(number: int, has_unit: bool, is_basis: bool) -> bool:
    """As in "per 50 kg", "100 kg" and "1,000", but not "2025" or "(10)"."""
    if is_basis and has_unit:
        return number > 0
    return number in (1000, 1_000_000) or (has_unit and number in (10, 100))
