"""What one-off costs need beyond their columns: the years, the rate, and hubs that may close."""

from collections.abc import Mapping
from dataclasses import replace

from postscen.files.log import Log, Question
from postscen.files.recognition.block import parts_of
from postscen.files.recognition.one_off_headings import ONE_OFF_COLUMNS
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import unit_in
from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.scenario import Hub, Settings
from postscen.model.suggestions.spreading import PERIODS_A_YEAR, USUAL_YEARS, usual_periods

_YEARS = {"5": "5", "10": "10", "20": "20"}
_DAYS = {"250": "250 working days", "300": "300 with Saturdays", "365": "365 days"}
_RATES = {"0": "0: none", "8": "8"}
_CLOSURES = {"keep": "No, keep them open", "choose": "Yes, let the solver decide"}


def with_spreading(settings: Settings, tables: Mapping[str, Table], log: Log) -> Settings:
    """The format's own columns need an answer. Other headings get the usual one and a warning,
    as files with them could be read before there were one-off costs."""
    places = (*parts_of(tables, "hubs"), *parts_of(tables, "offices"))
    is_strict = any(table.heading(name) == name for table in places for name in ONE_OFF_COLUMNS)
    if settings.years is None:
        years = _years(None if is_strict else str(USUAL_YEARS), log)
        settings = replace(
            settings, years=years, discount_rate=settings.discount_rate or _rate(log)
        )
    if settings.periods_per_year is None:
        settings = replace(settings, periods_per_year=_periods(settings, is_strict, log))
    return settings


def _years(default: str | None, log: Log) -> int:
    text = "Over how many years must the one-off costs pay back?"
    question = Question("years", text, _YEARS, takes_number=True, default=default)
    taken = f", so {default} were taken" if default else ""
    doubt = Fault("settings", f"hubs have one-off costs, but no years are given{taken}.")
    years = float(log.decide(question, doubt) or USUAL_YEARS)
    if not years.is_integer():
        log.fault("settings", f"{years:g} is not a whole number. Enter one.", column="years")
    return max(1, int(years))


def _rate(log: Log) -> float:
    text = "What is the discount rate, in per cent a year?"
    question = Question("discount-percent", text, _RATES, takes_number=True, default="0")
    doubt = Fault("settings", "no discount rate is given, so later years count in full.")
    rate = float(log.decide(question, doubt) or 0) / 100
    if rate:
        log.note(f"The discount rate is {words.percent(rate)} a year.")
    return rate


def _periods(settings: Settings, is_strict: bool, log: Log) -> float:
    period = unit_in(settings.period).period or unit_in(f"({settings.unit})").period
    if period in ("month", "quarter", "year"):
        return PERIODS_A_YEAR[period]
    plural = f"{period or 'period'}s"
    default = None if is_strict else f"{usual_periods(period):g}"
    options = {"52": "52"} if period == "week" else _DAYS
    question = Question(
        f"{plural}-per-year", f"How many {plural} make one year?", options, True, default
    )
    if question.key in log.unsettled:  # a yearly fixed cost has asked the same
        return 1.0
    taken = f", so {default} were taken" if default else ""
    message = f"hubs have one-off costs, but the {plural} in a year are not given{taken}."
    return float(log.decide(question, Fault("settings", message)) or 1)


def with_closures_settled(hubs: list[Hub], table: Table) -> list[Hub]:
    """A sheet that prices closures and has no status does not say whether any is allowed."""
    if "status" in table.columns or not any(map(_may_close, hubs)):
        return hubs
    text = "May the hubs that have a closing cost be closed?"
    question = Question("closures", text, _CLOSURES, default="keep")
    if table.log.answer(question) != "choose":
        table.log.note(
            "The hubs with a closing cost are kept open. Leave them to the solver here "
            f"({question.usage}), or under What if, Network, Close and build."
        )
        return hubs
    return [
        replace(hub, status="optional", open_today=True) if _may_close(hub) else hub for hub in hubs
    ]


def _may_close(hub: Hub) -> bool:
    return bool(hub.closing_cost) and hub.status == "open" and hub.open_today is not False
