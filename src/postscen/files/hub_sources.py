"""Where a new scenario's hubs come from: their tables, the user's picks, or the busiest offices."""

from dataclasses import replace

import numpy as np

from postscen.files.log import Log, Question
from postscen.files.one_off_terms import with_closures_settled
from postscen.files.places.hub_column import hubs_in_column, names_hubs
from postscen.files.places.locator import Locator
from postscen.files.places.place_tables import PlaceReader
from postscen.files.reading import Reading
from postscen.files.recognition.block import parts_of
from postscen.files.recognition.sheet_claims import holds_candidates
from postscen.files.recognition.table import Table
from postscen.geo.towns import km_between
from postscen.model import words
from postscen.model.changes.sites import site_at
from postscen.model.costs.lanes import coordinates
from postscen.model.errors import Fault
from postscen.model.scenario import Hub, Office, Settings

_STARTING_SITES = 20
_STARTING_HUBS = 5


def read_hubs(
    reading: Reading, reader: PlaceReader, settings: Settings
) -> tuple[list[Hub] | None, Settings]:
    """None after a fault. Choosing among sites may add to the settings."""
    choices, offices, listed = reader.choices, reading.offices, reading.tables.get("offices")
    hubs: list[Hub] | None = None
    if parts := parts_of(reading.tables, "hubs"):
        if all("id" in table.columns for table in parts):
            hubs = []
            for table in parts:
                listed_hubs = reader.hubs(table, offices, holds_candidates(table.sheet))
                hubs += with_closures_settled(listed_hubs, table)
    elif choices.hubs or choices.candidates:
        hubs = reader.picked_hubs(listed, offices) if offices else None
    elif listed and offices and names_hubs(listed):
        hubs = _named_in_column(reading, listed, reader)
    elif reading.starts_from_shipments:
        return _starting_sites(reading, settings) if offices else (None, settings)
    else:
        remedy = (
            "Add it, pick offices as hubs (--hubs A,B), or let the solver choose (--candidates)."
        )
        reading.report_missing("hubs", remedy, "hubs")
    if choices.candidates and offices and hubs is not None:
        hubs = hubs + reader.candidates(listed, offices, hubs)
        settings = _for_choosing_hubs(settings, hubs, reading.log)
    return hubs, settings


def _named_in_column(reading: Reading, listed: Table, reader: PlaceReader) -> list[Hub] | None:
    """Names that are mostly not places, such as H01, need their own table."""
    trial = PlaceReader(Locator(reader.choices, Log()))
    named = hubs_in_column(replace(listed, log=trial.log), reading.offices, trial)
    if len(trial.unplaced) > len(named) / 2 and not reader.has_distances:
        examples = words.listing([f'"{name}"' for name in trial.unplaced])
        remedy = f"Add it, as the offices' hubs, such as {examples}, are not known places."
        reading.report_missing("hubs", remedy, "hubs")
        return None
    return hubs_in_column(listed, reading.offices, reader)


def _busy_and_apart(offices: list[Office], flows: np.ndarray) -> list[Office]:
    """Neighbouring districts of one city would make the same site."""
    points = coordinates(offices)
    apart = km_between(points.min(0), points.max(0)) / _STARTING_SITES
    chosen: list[int] = []
    for at in np.argsort(-flows.sum(0) - flows.sum(1), kind="stable"):
        if len(chosen) < _STARTING_SITES and (km_between(points[chosen], points[at]) > apart).all():
            chosen.append(at)
    return [offices[at] for at in chosen]


def _starting_sites(reading: Reading, settings: Settings) -> tuple[list[Hub] | None, Settings]:
    """So that one table of shipments is enough for a first plan."""
    if reading.flows is None:
        return None, settings
    sites = [site_at(office) for office in _busy_and_apart(reading.offices, reading.flows)]
    most = settings.max_hubs or max(1, min(_STARTING_HUBS, len(reading.offices) // 3))
    options = {str(count): str(count) for count in range(1, len(sites) + 1)} | {
        str(most): str(most)
    }
    question = Question("hubs.most", "How many hubs may open?", options, default=str(most))
    doubt = (
        f"there is no table of them, so {words.count(len(sites), 'busy office')} became "
        f"candidate sites with no limit and no cost, of which {most:,} may open. Add your own "
        "hubs, or pick offices as hubs (--hubs A,B)."
    )
    reading.log.open_choices.add("hubs")
    answer = reading.log.decide(question, Fault("hubs", doubt))
    return sites, replace(settings, max_hubs=int(answer or most))


def _for_choosing_hubs(settings: Settings, hubs: list[Hub], log: Log) -> Settings:
    """An Australia Post file gets the rules of the published problems."""
    are_free = not any(hub.fixed_cost for hub in hubs if hub.status == "optional")
    if log.benchmark_hubs is not None:
        most = log.benchmark_hubs if are_free and log.benchmark_hubs > 0 else None
        settings = replace(settings, same_hub=True, max_hubs=most)
        limit = f", and at most {most:,} hubs are open" if most else ""
        log.note(f"As in the published problems, a district uses one hub both ways{limit}.")
    if are_free and settings.max_hubs is None:
        message = "hubs: the candidate sites cost nothing, so any number may open."
        log.warn(f"{message} Give them a fixed cost, or limit their number under What if.")
    return settings
