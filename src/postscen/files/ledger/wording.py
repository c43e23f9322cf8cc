"""The part of the cost that a ledger's line seems to be, by its words."""

import re

from postscen.files.recognition.headings import is_total
from postscen.model.result import NOT_MODELLED

FEEDER, NO_COST = "feeder", "skip"
MATCHES = {
    "collection": "Collection: office to hub",
    "trunk": "Trunk: hub to hub",
    "delivery": "Delivery: hub to office",
    FEEDER: "Half collection, half delivery",
    "handling": "Handling",
    "fixed": "Fixed cost of hubs",
    "transfers": "Transfers",
    "overflow": "Overflow",
    "lateness": "Lateness",
    "carbon": "Carbon",
    NOT_MODELLED: "Not modelled",
    NO_COST: "No cost: a total, or income",
}

_HUB = r"(hub|sort\w* cent|terminal|хаб|сортировочн)"
_OFFICE = r"(depot|office|branch|filial|отделени|депо)"
_TO = r"\w*\s*(\bto\b|\bzu[mr]?\b|-*>|→|[-–—]|\bв\b)[-\s]*"
_INCOME = r"revenue|income|turnover|^(net )?sales$|profit|margin|\bebit|umsatz|erlös|выручк|прибыл"
DETAIL = r"^(of which|o/w\b|thereof|incl(\.|uding)|davon|в т)"
_TOTAL = rf"^(grand |sub-?)?total\b|^sum\b|^(zwischen)?summe|^gesamt|{DETAIL}"
_ASIDE = r"\b(excl(\.|uding)?|without) [^()]*|\bincl(\.|uding)? (\w+ )?tax(es)?"
# A statistic, or another version of a line that is there already.
_NOT_SPENDING = (
    r"\b(km|kg|tonnes|trips|items|hours|ftes?|headcount|volume)\)?$|^(number|no\.) of"
    r"|\bbudget|\bforecast|\b(prior|previous|last) year"
)
_OUTSIDE = (
    r"(last|final|first).mile|doorstep|to (the )?(door|customer)|courier|postm[ae]n|zustell"
    r"|head ?office|headquarter|overhead|admin|marketing|^it\b|interest|\btax|verwaltung"
    r"|home deliver|(debt|cash|waste) collection|(claim|complaint)s? handling"
)
_VEHICLES = r"vehicle|truck|lorr|\bvans?\b|trailer|fleet|driver|aircraft|wagon|fahrzeug|lkw"
_TRANSPORT = {
    "collection": rf"{_OFFICE}{_TO}{_HUB}|collection|pick.?up|vorlauf|\bсбор",
    "trunk": rf"{_HUB}{_TO}{_HUB}|line.?haul|trunk|long.?haul|(inter.?|between )hub|\brail\b"
    r"|air ?freight|hauptlauf|магистрал",
    "delivery": rf"{_HUB}{_TO}{_OFFICE}|deliver|nachlauf|доставк",
}
_AT_HUBS = {
    "transfers": r"cross.?dock|trans.?shipment|^transfers?$|перевалк",
    "fixed": r"\brent|\bleas|depreciat|property|building|premises|utilit|\bfixed|miete|abschreib"
    r"|аренд|амортиз|постоянн",
    "handling": rf"\bsort(ing|ation|er|ier)|handling|{_HUB}.*(labou?r|wage|staff)"
    rf"|{_HUB}.*(personnel|overtime)|umschlag|сортировк|обработк",
}


def is_called_total(name: str) -> bool:
    return is_total(name) or bool(re.search(_TOTAL, name.casefold()))


def proposal(name: str) -> str | None:
    """None where the words fit no part, or several."""
    text = re.sub(_ASIDE, "", name.casefold())
    if re.search(_INCOME, text):
        return NO_COST
    if re.search(_OUTSIDE, text):
        return NOT_MODELLED
    if re.search(_NOT_SPENDING, text):
        return None
    if exact := next((part for part in MATCHES if part == text.replace(" ", "_")), None):
        return exact
    legs = {leg for leg, pattern in _TRANSPORT.items() if re.search(pattern, text)}
    at_hubs = next((part for part, pattern in _AT_HUBS.items() if re.search(pattern, text)), None)
    if re.search(_VEHICLES, text):
        at_hubs = None
    if at_hubs and re.search(_OFFICE, text) and not re.search(_HUB, text):
        return NOT_MODELLED  # the model has no cost at an office
    if at_hubs:
        return None if legs else at_hubs
    if legs == {"collection", "delivery"} or (not legs and "feeder" in text):
        return FEEDER
    return legs.pop() if len(legs) == 1 else None
