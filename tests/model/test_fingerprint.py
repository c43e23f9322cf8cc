from dataclasses import field, fields, make_dataclass, replace
from typing import NamedTuple

import pytest

from builders import line_scenario, with_capacities
from postscen import Assignment, Lane, Lock, Settings
from postscen.model.schema.defaults import field_defaults

LINE = line_scenario()
FULL = replace(
    with_capacities(LINE, 100, None),
    lanes=[Lane("trunk", "W", "E", 250, "delivery", False)],
    current=[
        Assignment("C", "E", "", True),
        Assignment("B", "W", "W"),
        Assignment("A", "W", "E", True),
    ],
    settings=Settings(detour=1.25, max_trunk_km=400),
)
LOCKED = replace(
    LINE, current=LINE.current[1:], locks=[Lock("A", "", "E"), Lock("C", "W"), Lock("B", "E")]
)


# Workspaces hold hashes like these, which the release of format 1 computed.
@pytest.mark.parametrize(
    ("scenario", "stored"),
    [
        (LINE, "03981730f335f91f0a9237c40c50b3d58a430eddeb19b32850b690b5d6d14b5f"),
        (FULL, "2a28bd2eac872f6e9c578d8242c1000d322a36828301345b8dc2fd12f9e4a654"),
        (
            replace(LINE, current=[Assignment("A", locked=True)]),
            "874c09ef95e99a27900fbee91bc9330b49729e9e93bcb24bc11db3a61a4c7f36",
        ),
        (LOCKED, "240cbee771c73d979597e540ad0b06d66da2c26500db8879f275a70b9c612265"),
    ],
)
def test_stored_fingerprints_stay(scenario, stored):
    assert scenario.fingerprint == stored


def with_new_field(record, value):
    """The record as a later release might define it."""
    if isinstance(record, Lane):
        later = NamedTuple("Later", [(name, object) for name in (*Lane._fields, "new")])
        later._field_defaults |= Lane._field_defaults | {"new": 0.0}
        return later(*record, value)
    new = [("new", float, field(default=0.0))]
    later = make_dataclass("Later", new, bases=(type(record),), frozen=True, eq=False)
    return later(**{f.name: getattr(record, f.name) for f in fields(record)}, new=value)


def in_table(table):
    return lambda edit: replace(FULL, **{table: [edit(row) for row in getattr(FULL, table)]})


EDITS = {
    **{table: in_table(table) for table in ("offices", "hubs", "tariffs", "lanes")},
    "bands": lambda edit: in_table("tariffs")(
        lambda tariff: replace(tariff, bands=[edit(band) for band in tariff.bands])
    ),
    "settings": lambda edit: replace(FULL, settings=edit(FULL.settings)),
    "scenario": lambda edit: edit(FULL),
}


@pytest.mark.parametrize("records", EDITS)
def test_a_new_field_counts_unless_it_has_its_default(records):
    def fingerprint(value):
        return EDITS[records](lambda record: with_new_field(record, value)).fingerprint

    assert fingerprint(0) == FULL.fingerprint
    assert fingerprint(2) == fingerprint(2.0)
    assert len({fingerprint(0), fingerprint(2), fingerprint(3)}) == 3


def test_locks_have_no_field_that_is_not_hashed():
    hashed = ["office", "outbound_hub", "inbound_hub"]
    assert list(field_defaults(Lock("A"))) == hashed
    assert list(field_defaults(Assignment("A"))) == [*hashed, "locked"]
