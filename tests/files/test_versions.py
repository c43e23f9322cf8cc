"""A scenario is written in the oldest version of the format that holds it."""

import hashlib
import io
import zipfile
from dataclasses import replace

import pytest

import postscen
from builders import line_scenario
from postscen import Lock
from postscen.files.writing import packed
from postscen.files.writing.writer import as_zip
from postscen.model.variants.variant import Variant
from spreadsheets import scenario

LINE = line_scenario()
VERSION_2 = "key,value\nformat_version,2\n"


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def assert_as_format_1_wrote_it(line):
    """The hashes are of that release's output."""
    digests = [
        hashlib.sha256(b"".join(n.encode() + m for n, m in members(content).items())).hexdigest()
        for content in (packed.pack(line), as_zip(Variant(line)))
    ]
    assert digests == [
        "c0f503925a1520999a6d5b0ce6549e77b5644c69b28ea2e56fd3bbb2185d6ab1",
        "e0cf848b78943c4c0155045b1534702e64cf1db9a6ecd8fff68b0be1baf26623",
    ]


def test_only_locks_need_version_2(tmp_path):
    assert_as_format_1_wrote_it(LINE)
    for locks, version in (([Lock("B", "E")], 2), ([], 1)):
        postscen.save(line_scenario(locks=locks), tmp_path)
        assert f"format_version,{version}\n" in (tmp_path / "settings.csv").read_text("utf-8")
        assert (tmp_path / "locks.csv").exists() == bool(locks)
        assert postscen.load(tmp_path).locks == tuple(locks)


@pytest.mark.parametrize(
    ("table", "edit", "text"),
    [
        ("hubs", {"dwell_hours": 2.5}, b"open,2.5"),
        ("hubs", {"status": "optional"}, b"optional"),
        ("tariffs", {"pooled": True}, b",yes"),
        ("hubs", {"overflow_cost": 0.0}, b"open,0"),
        ("settings", {"late_cost": 2.0}, b"late_cost,2"),
        ("settings", {"same_hub": True}, b"same_hub,yes"),
        ("settings", {"max_moves": 0}, b"max_moves,0"),
    ],
)
def test_a_declared_column_in_use_needs_version_2(table, edit, text):
    old = getattr(LINE, table)
    new = replace(old, **edit) if table == "settings" else [replace(old[0], **edit), *old[1:]]
    used = replace(LINE, **{table: new})
    files = members(as_zip(Variant(used)))
    assert b"format_version,2" in files["settings.csv"]
    assert text in files[f"{table}.csv"]
    assert packed.unpack(packed.pack(used)) == used


def test_other_columns_are_only_left_out():
    lanes = "leg,from,to,{}\ntrunk,H1,H2,5\n"
    assert scenario(lanes=lanes.format("remark"), settings=VERSION_2).lanes
