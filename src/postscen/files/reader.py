"""The one reader behind the dashboard, the command line and `load`."""

from collections.abc import Sequence
from pathlib import Path

from postscen.files.assembly import assemble
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload, uploads_from
from postscen.files.containers.unpacked import Unpacked
from postscen.files.exported_variant import ExportedVariant, find_exported_variant
from postscen.files.flow_update import with_new_flows
from postscen.files.log import Log
from postscen.files.reading import Reading
from postscen.files.recognition.sheet_matching import find_tables
from postscen.files.remembered import Remembered, read_answers_file
from postscen.model import words
from postscen.model.errors import ScenarioError
from postscen.model.open_today import doubtful_hubs
from postscen.model.progress import OnProgress, unheard
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant


def read_path(
    path: Path,
    choices: Choices | None = None,
    answers_file: Path | None = None,
    on_progress: OnProgress = unheard,
) -> Reading:
    name = path.resolve().name if path.is_dir() else path.stem
    remembered = [read_answers_file(answers_file)] if answers_file else []
    reading = read(
        uploads_from(path),
        choices or Choices(),
        name,
        remembered=remembered,
        on_progress=on_progress,
    )
    if remembered and reading.sheets and not reading.recalled:
        reading.log.warn(f"{answers_file} was not used: its answers are for other headings.")
    return reading


def read(
    uploads: Sequence[Upload],
    choices: Choices,
    name: str,
    flows_for: Scenario | None = None,
    remembered: Sequence[Remembered] = (),
    usual_days: str = "add",
    on_progress: OnProgress = unheard,
    unpacked: Unpacked | None = None,
) -> Reading:
    """With `flows_for`, reads only flows, and puts them in place of that scenario's.

    The first of the `remembered` answers that fits the files settles what `choices` leaves open.
    """
    unpacked = unpacked or Unpacked()
    reading = Reading(Log(choices.answers, on_progress=on_progress), choices)
    sheets = unpacked.sheets(list(uploads), choices.encoding, reading.log)
    if recalled := next((earlier for earlier in remembered if earlier.fits(sheets)), None):
        choices = recalled.choices_for(sheets).overridden_by(choices)
        reading = Reading(Log(choices.answers, on_progress=on_progress), choices, recalled)
        sheets = unpacked.sheets(list(uploads), choices.encoding, reading.log)
    log = reading.log
    exported = find_exported_variant(sheets)
    reading.sheets = exported.changed_sheets if exported else sheets
    if log.faults and not sheets:
        return reading
    try:
        reading.tables = find_tables(reading.sheets, choices, log)
        if flows_for:
            scenario = with_new_flows(reading, flows_for)
        else:
            scenario = assemble(reading, choices, name, usual_days)
    except ScenarioError as error:
        log.faults += error.faults
        return reading
    if scenario and not log.faults:
        reading.variant = Variant(scenario)
        if exported and not flows_for:
            base = _read_base(exported, scenario.name)
            if base and (restored := exported.restore(base, scenario)):
                reading.variant = restored
            else:
                log.warnings.append(
                    "The tables no longer match the list of changes, so they were read as they "
                    "stand, as a network with no changes."
                )
        if not flows_for and (doubt := _doubt_about_today(reading.variant)):
            log.warn(doubt)
    return reading


def _doubt_about_today(variant: Variant) -> str:
    if not (hubs := doubtful_hubs(variant.base)):
        return ""
    names = words.listing([hub.label for hub in hubs])
    cost = variant.base.settings.money_per_period(sum(hub.fixed_cost for hub in hubs))
    return (
        f"hubs, open_today: today's plan does not use {names}, but the status is open, so today "
        f"is charged {cost} of fixed cost. Enter no for a hub that is not built yet, or else yes."
    )


def _read_base(exported: ExportedVariant, name: str) -> Scenario | None:
    reading = Reading()
    try:
        reading.tables = find_tables(exported.base_sheets, Choices(), reading.log)
        base = assemble(reading, Choices(), name)
    except ScenarioError:
        return None
    return None if reading.log.faults else base
