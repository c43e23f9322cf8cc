"""What was stored with format 3 opens whole, and its runs stay up to date."""

from pathlib import Path

import pytest

import postscen
from postscen.files.reader import read_path
from postscen.workspace.backup import restore
from postscen.workspace.store import Workspace

STORED = Path(__file__).parent / "format-3-days-products"


def test_the_export_and_the_workspace_hold_the_same_variant(tmp_path):
    restore(STORED / "workspace.sqlite", tmp_path)
    scenarios = Workspace(tmp_path).scenarios
    (entry,) = scenarios.all()
    stored, exported = scenarios.open(entry), read_path(STORED / "variant.zip").checked()
    assert stored == exported and len(stored.descriptions) == 5
    assert stored.scenario.fingerprint == entry.fingerprint
    result = postscen.Result.from_json((STORED / "result.json").read_text("utf-8"))
    assert postscen.evaluate(stored.scenario, result.plan).cost == pytest.approx(result.cost)
