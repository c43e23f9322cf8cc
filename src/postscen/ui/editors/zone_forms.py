"""Choosing, adding, moving and deleting a tariff's distance zones."""

import math
from functools import partial

from postscen.model.changes import AddZone, DeleteZone, MoveZone
from postscen.model.changes.breakpoints import Zone, zones_of
from postscen.model.tariff import Tariff
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.state.session import parameter, set_parameter
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.widgets import fields
from postscen.ui.widgets.bindings import select
from postscen.ui.widgets.tabs import open_topic

SHORTEST_KM = 0.001


def pick_zone(tariff: Tariff) -> int:
    """Its number, from 0."""
    if not tariff.has_zones:
        return 0
    labels = {zone.key: zone.label.capitalize() for zone in zones_of(tariff)}
    key = parameter("zone") if parameter("zone") in labels else next(iter(labels))
    select("Zone", labels, key, partial(set_parameter, "zone"), labelled=True)
    return list(labels).index(key)


def add_zone_form(desk: Desk, tariff: Tariff) -> None:
    rule = NumberRule(SHORTEST_KM, unit="km", usual=1000)
    km = fields.number("New zone up to, km", "new zone", rule)
    apply_button(
        desk,
        "Add zone",
        ("add zone", tariff.name),
        lambda: AddZone(tariff=tariff.name, km=km()),
        then=_open_zone,
    )


def _open_zone(added: AddZone) -> None:
    set_parameter("zone", added.key)
    open_topic("tariffs")


def zone_forms(desk: Desk, tariff: Tariff, zone: Zone) -> None:
    name, now = tariff.name, zone.reach if math.isfinite(zone.reach) else None
    rule = NumberRule(SHORTEST_KM, blank="No end", unit="km", usual=1000)
    km = fields.optional_number("This zone ends at, km", f"end of {name} {zone.key}", rule, now)
    apply_button(
        desk,
        "Move its end",
        ("move zone", name, zone.key),
        lambda: MoveZone(tariff=name, zone=zone.key, km=km()),
    )
    deletion = DeleteZone(tariff=name, zone=zone.key)
    apply_button(desk, "Delete it", ("delete zone", name, zone.key), lambda: deletion)
    add_zone_form(desk, tariff)
