"""What an operator's exports never say: how long roads are, and whether an office keeps to one
hub. Both keep the format's default unless the user answers, as scripts must keep their meaning."""

from collections.abc import Mapping
from dataclasses import replace

from postscen.files.log import Log, Question
from postscen.files.recognition.table import Table
from postscen.model.errors import Fault
from postscen.model.scenario import Scenario

LONGEST_DETOUR = 3  # a larger answer is more likely a percentage
_DETOUR = Question(
    "detour",
    "How many km of road for each km in a straight line?",
    {"1": "1", "1.25": "1.25"},
    takes_number=True,
    default="1",
)
_SAME_HUB = Question(
    "same-hub",
    "Must an office use one hub in both directions?",
    {"no": "No, it may send through one and receive from another", "yes": "Yes, one hub"},
    default="no",
)


def with_unstated_terms(scenario: Scenario, tables: Mapping[str, Table], log: Log) -> Scenario:
    if "settings" in tables:
        return scenario
    settings = scenario.settings
    if not scenario.planar and "distances" not in tables:
        settings = replace(settings, detour=_detour(tables.get("fleet"), log))
    if scenario.current and all(row.outbound_hub == row.inbound_hub for row in scenario.current):
        settings = replace(settings, same_hub=log.answer(_SAME_HUB) == "yes")
    return replace(scenario, settings=settings)


def _detour(fleet: Table | None, log: Log) -> float:
    """A haulier's price per km is for the road, so there a straight line deserves a warning."""
    is_hauliers = fleet and "per_km" in fleet.columns and fleet.heading("per_km") != "per_km"
    if is_hauliers or _DETOUR.key in log.answers:
        message = "distances were taken as straight lines. Roads are often 1.25 times as long."
        answer = log.decide(_DETOUR, Fault("settings", message))
    else:
        answer = log.answer(_DETOUR)
    detour = float(answer or 1)
    if not 1 <= detour <= LONGEST_DETOUR:
        remedy = f"Enter a factor from 1 to {LONGEST_DETOUR}, such as 1.25 for a quarter more."
        log.fault("settings", f"a road cannot be {detour:g} times the straight line. {remedy}")
        return 1.0
    if detour != 1:
        log.note(f"Roads were taken to be {detour:g} times as long as the straight line.")
    return detour
