"""What was stored with format 3 opens whole, and its runs stay up to date."""

from pathlib import Path

import pytest

import postscen
from postscen.analysis.baseline.variance import variance_of
from postscen.files.reader import read_path
from postscen.workspace.backup import restore
from postscen.workspace.store import Workspace

HERE = Path(__file__).parent


def stored_result(folder):
    return postscen.Result.from_json((folder / "result.json").read_text("utf-8"))


@pytest.mark.parametrize(
    ("export", "changes"),
    [
        ("format-3-baseline/variant.zip", 1),
        ("format-3-baseline/variant.xlsx", 1),
        ("format-3-days-products/variant.zip", 5),
        ("format-3-linehaul/variant.zip", 7),
        ("format-3-linehaul/variant.xlsx", 7),
        ("format-3-one-off/variant.zip", 9),
        ("format-3-one-off/variant.xlsx", 9),
        ("format-3-roads/variant.zip", 1),
    ],
)
def test_the_export_and_the_workspace_hold_the_same_variant(tmp_path, export, changes):
    folder = (HERE / export).parent
    restore(folder / "workspace.sqlite", tmp_path)
    scenarios = Workspace(tmp_path).scenarios
    (entry,) = scenarios.all()
    stored, exported = scenarios.open(entry), read_path(HERE / export).checked()
    assert stored == exported and len(stored.descriptions) == changes
    assert stored.scenario.fingerprint == entry.fingerprint
    result = stored_result(folder)
    assert postscen.evaluate(stored.scenario, result.plan).cost == pytest.approx(result.cost)


def test_a_stored_run_keeps_its_routes(tmp_path):
    folder = HERE / "format-3-linehaul"
    restore(folder / "workspace.sqlite", tmp_path)
    workspace = Workspace(tmp_path)
    (entry,) = workspace.scenarios.all()
    plan = workspace.jobs.result(workspace.jobs.best(entry)).plan
    assert plan == stored_result(folder).plan
    assert set(workspace.scenarios.open(entry).scenario.route_locks) < set(plan.routes)


def test_a_stored_baseline_keeps_its_calibration_routes_and_postcodes():
    variant = read_path(HERE / "format-3-baseline" / "variant.zip").checked()
    model = variance_of(variant).table.set_index("Line")["Model"]
    assert (model["Trunk"], model["Fixed"]) == (13_536, 28_269)
    assert [bool(route.via) for route in variant.scenario.current_routes] == [True]
    assert len(variant.scenario.postcodes) == 572


def test_a_calibrated_scenario_says_so_in_python_too():
    scenario = postscen.load(HERE / "format-3-baseline" / "variant.zip")
    assert "no independent check" in scenario.settings.note
