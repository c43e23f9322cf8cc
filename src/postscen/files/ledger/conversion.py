"""From a ledger's thousands, currency and period to the scenario's money a period."""

import re
from dataclasses import dataclass

from postscen.files.ledger import LEDGER
from postscen.files.ledger.amounts import Figure, Selection
from postscen.files.ledger.layout import Layout
from postscen.files.ledger.spans import LENGTHS, Span, span_in
from postscen.files.log import Question
from postscen.files.recognition.block import Block
from postscen.files.recognition.conversions import same_currency
from postscen.files.recognition.units import unit_in
from postscen.model import words
from postscen.model.scenario import Settings
from postscen.model.suggestions.spreading import PERIODS_A_YEAR

_SCALES = {"ones": 1.0, "thousands": 1e3, "millions": 1e6}
_CODES = re.compile(
    r"(?<![A-Za-z])([kKTmM])?(EUR|USD|GBP|CHF|RUB|TRY|AUD|BRL|CAD|CNY|INR|JPY|KZT|PLN|SEK|NOK|DKK"
    r"|CZK|HUF|RON|BGN|UAH|NZD|ZAR|MXN|AED|SGD|HKD|KRW|ILS|€)([kKmM])?(?![A-Za-z])"
)
_MULTIPLE_WORDS = re.compile(r"thousand|million|tausend|\btsd|\bmio|\bmln|тыс|млн|(?<!\d)000", re.I)
_OF_THE_FILE = re.compile(
    r"printed|generated|exported|created|run (on|date)|stand\b", re.IGNORECASE
)
_DAYS = {"250": "250 working days", "300": "300 with Saturdays", "365": "365 days"}


@dataclass
class Conversion:
    layout: Layout
    table: Block
    settings: Settings

    def money(self, figures: list[Figure]) -> list[float]:
        """In ones of the scenario's currency, for the ledger's own period."""
        units = {text: _unit(text) for f in figures for text in (f.column.title, f.unit_text)}
        remarked = [(text, *_unit(text, is_remark=True)) for text in self._remarks]
        usual_currency = next((currency for _, currency, _ in remarked if currency), "")
        remark, _, usual_scale = next((r for r in remarked if r[2] != 1), ("", "", 1.0))
        stated = [max(units[f.unit_text][1], units[f.column.title][1]) for f in figures]
        scale = self._scale(set(stated), usual_scale, remark)
        currencies = [
            units[f.unit_text][0] or units[f.column.title][0] or usual_currency for f in figures
        ]
        rates = {
            currency: self._rate(currency, currencies) for currency in dict.fromkeys(currencies)
        }
        return [
            figure.value * (scale or own) * rates[currency]
            for figure, own, currency in zip(figures, stated, currencies)
        ]

    def periods(self, chosen: Selection) -> float:
        """How many of the scenario's periods the amounts cover."""
        length, settings = self._length(chosen), self.settings
        own = unit_in(settings.period).period or unit_in(f"({settings.unit})").period
        if length is None or length == own:
            return 1.0
        if length == "day":
            count = 1 / self._ratio("days", own or "period")
        elif length == "week" and own == "day":
            count = self._ratio("days", "week")
        else:
            years = 1 / PERIODS_A_YEAR["week"] if length == "week" else Span(length).months / 12
            count = years * self._a_year(own)
        covered, each = LENGTHS[length].lower(), own or "period"
        self._note(f"the amounts are for {covered}, and were divided by {count:,.5g} for a {each}.")
        return count

    @property
    def _remarks(self) -> list[str]:
        sheet = self.layout.sheet
        texts = [text for text in self.layout.remarks if not _OF_THE_FILE.match(text.lstrip("#* "))]
        return [*texts, sheet.title.replace("_", " "), sheet.file_title.replace("_", " ")]

    def _scale(self, stated: set[float], remarked: float, remark: str) -> float | None:
        """None where each column or row has its own."""
        if len(stated) > 1:
            return None
        scale = max(stated) if stated != {1.0} else remarked
        usual = next((name for name, size in _SCALES.items() if size == scale), None)
        options = {name: name.capitalize() for name in _SCALES}
        question = Question(
            f"{LEDGER}.scale", "What are the ledger's amounts in?", options, default=usual
        )
        if usual is None or (stated == {1.0} and remarked != 1):
            answer = self.table.decide(question, f'"{remark}" was taken to give their size.')
        else:
            answer = self._answer(question)
        if answer not in (None, "ones"):
            self._note(f"the amounts are in {answer}.")
        return _SCALES[answer or "ones"]

    def _rate(self, currency: str, every: list[str]) -> float:
        own = unit_in(self.settings.currency).currency or self.settings.currency
        own = own or next(filter(None, every), "")
        if not currency or same_currency(currency, own):
            return 1.0
        text = f"How many {own} make one {currency}?"
        question = Question(f"{own}-per-{currency}", text, {}, takes_number=True)
        rate = self.table.decide(question, f"amounts are in {currency}, and the costs in {own}.")
        if rate:
            self._note(f"one {currency} is {words.exact(float(rate))} {own}.")
        return float(rate or 1)

    def _length(self, chosen: Selection) -> str | None:
        span, text = chosen.span, "How long a time does the ledger cover?"
        remarked = [(r, s) for r in self._remarks if (s := span_in(r)).length or s.is_vague]
        remarked.sort(key=lambda pair: pair[1].is_bare_year)
        remark, other = remarked[0] if remarked else ("", Span("year"))
        is_narrowed = span.is_bare_year and (other.length != "year" or other.is_vague)
        key = f"{LEDGER}.period"
        if span.length and not (span.is_vague or is_narrowed):
            return self._answer(Question(key, text, LENGTHS, default=span.length))
        if remark and not (span.length or span.is_vague or other.is_vague):
            doubt = (
                f'by "{remark}", the amounts were taken to be for {LENGTHS[other.length].lower()}.'
            )
            return self.table.decide(Question(key, text, LENGTHS, default=other.length), doubt)
        beside = f', beside "{remark}",' if remark else ""
        doubt = f'"{chosen.title}"{beside} does not say how long a time it covers.'
        return self.table.decide(Question(key, text, LENGTHS), doubt)

    def _a_year(self, period: str) -> float:
        if self.settings.periods_per_year:
            return self.settings.periods_per_year
        if period in ("month", "quarter", "year"):
            return PERIODS_A_YEAR[period]
        return self._ratio(f"{period or 'period'}s", "year")

    def _ratio(self, small: str, large: str) -> float:
        options = _DAYS if (small, large) == ("days", "year") else {}
        text = f"How many {small} make one {large}?"
        question = Question(f"{small}-per-{large}", text, options, takes_number=True)
        doubt = "the amounts are for another period than the costs."
        return float(self.table.decide(question, doubt) or 1)

    def _answer(self, question: Question) -> str | None:
        """For what the ledger states, which the user may still overrule."""
        if question.key in self.table.log.answers:
            return self.table.decide(question, "")
        self.table.log.answer(question)
        return question.default

    def _note(self, text: str) -> None:
        self.table.log.note(f"{self.layout.sheet.name}: {text}")


def _unit(text: str, is_remark: bool = False) -> tuple[str, float]:
    """The currency and the multiple. A title's "Company 1000" is no multiple."""
    unit, code = unit_in(text), _CODES.search(text)
    currency = (code[2] if code and code[2] != "€" else unit.currency) or ""
    if code and (letter := code[1] or code[3]):
        return currency, 1e6 if letter in "mM" else 1e3
    if re.search("tausend", text, re.IGNORECASE):
        return currency, 1e3
    return currency, unit.multiple if not is_remark or currency or _MULTIPLE_WORDS.search(
        text
    ) else 1.0
