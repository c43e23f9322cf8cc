"""What earlier releases stored. The files are never rewritten; a new format adds a folder."""

import shutil
from pathlib import Path

import pytest

import postscen
from builders import line_scenario
from enumeration import enumerated_optimum
from postscen import Assignment, Lock
from postscen.files.reader import read_path
from postscen.files.writing.packed import unpack
from postscen.workspace.store import Workspace

FORMAT_1 = Path(__file__).with_name("format-1")
FORMAT_1_LOCKS = Path(__file__).with_name("format-1-locks")
FORMAT_2 = Path(__file__).with_name("format-2")
FORMAT_2_ALL = Path(__file__).with_name("format-2-sites-service-history")


def stored_result():
    return postscen.Result.from_json((FORMAT_1 / "result.json").read_text("utf-8"))


@pytest.mark.parametrize("name", ["variant", "variant.zip", "variant.xlsx"])
def test_a_scenario_and_its_result(name):
    variant, result = read_path(FORMAT_1 / name).checked(), stored_result()
    assert (len(variant.changes), len(variant.descriptions)) == (16, 15)
    assert (variant.scenario.name, variant.scenario.settings.note) == ("Every change", "A note")
    assert postscen.evaluate(variant.scenario, result.plan).cost == pytest.approx(result.cost)
    assert postscen.solve(variant.scenario, "exact", gap=0).cost == pytest.approx(result.cost)


def test_a_workspace(tmp_path):
    shutil.copy(FORMAT_1 / "workspace.sqlite", tmp_path)
    workspace = Workspace(tmp_path)
    scenarios, jobs = workspace.scenarios, workspace.jobs
    base, variant = scenarios.all()
    assert scenarios.export(variant) == read_path(FORMAT_1 / "variant").checked()
    assert scenarios.open(variant).scenario.fingerprint == variant.fingerprint
    run = jobs.best(variant)
    assert (run.options.method, jobs.start_plan(run)) == ("exact", stored_result().plan)
    assert (
        jobs.result(run).cost == jobs.progress(run)[-1].cost == pytest.approx(stored_result().cost)
    )
    outage, sweep = (workspace.cases.study(base, job).table for job in jobs.of(base, "study"))
    assert dict(zip(outage["What if"], outage["Cost"])) == {"West": 160_000, "East": 155_000}
    assert list(sweep["What if"]) == ["Volume 0%", "Volume +100%"]
    assert len(scenarios.open(scenarios.undo(variant)).changes) == 1


def test_locks_that_format_1_wrote_into_current():
    reading = read_path(FORMAT_1_LOCKS / "variant.zip")
    variant = reading.checked()
    assert (len(variant.changes), reading.log.warnings) == (5, [])
    assert variant.scenario.binding_locks == (Lock("B", "E"),)
    assert variant.scenario.current == line_scenario().current


@pytest.mark.parametrize("name", ["variant", "variant.zip", "variant.xlsx"])
def test_a_scenario_of_format_2(name):
    reading = read_path(FORMAT_2 / name)
    variant = reading.checked()
    assert (len(variant.descriptions), reading.log.warnings) == (3, [])
    assert variant.base.binding_locks == (Lock("A", "W", "W"), Lock("C", inbound_hub="E"))
    assert variant.scenario.binding_locks == (Lock("A", "W", "W"), Lock("B", "E"))
    assert variant.scenario.current[0] == Assignment("A", "W", "W", locked=True)
    assert unpack((FORMAT_2 / "network.packed").read_bytes()) == variant.scenario


def test_a_result_from_a_newer_release_is_refused():
    with pytest.raises(postscen.ScenarioError, match="newer postscen"):
        postscen.Result.from_json('{"format_version": 2}')


def test_a_variant_with_every_rule():
    folder = Path(__file__).with_name("format-2-rules")
    variant = read_path(folder / "variant.zip").checked()
    result = postscen.Result.from_json((folder / "result.json").read_text("utf-8"))
    assert len(variant.descriptions) == 5
    assert variant.scenario.fingerprint == (folder / "fingerprint.txt").read_text().strip()
    assert postscen.evaluate(variant.scenario, result.plan).breakdown == result.breakdown
    assert result.breakdown.overflow and result.breakdown.moves


@pytest.mark.parametrize("name", ["variant.zip", "variant.xlsx"])
def test_a_variant_with_sites_service_and_a_history(name):
    reading = read_path(FORMAT_2_ALL / name)
    scenario = reading.checked().scenario
    result = postscen.Result.from_json((FORMAT_2_ALL / "result.json").read_text("utf-8"))
    assert (len(reading.checked().descriptions), reading.log.warnings) == (11, [])
    assert scenario.fingerprint == (FORMAT_2_ALL / "fingerprint.txt").read_text().strip()
    assert (scenario.history.days, scenario.settings.periods_per_year) == (("1", "2"), 250)
    priced = postscen.evaluate(scenario, result.plan)
    for field in ("breakdown", "open_hubs", "co2_kg", "on_time_share"):
        assert getattr(priced, field) == getattr(result, field) is not None


def test_a_workspace_of_version_2(tmp_path):
    shutil.copy(FORMAT_2_ALL / "workspace.sqlite", tmp_path)
    workspace = Workspace(tmp_path)
    base, variant = workspace.scenarios.all()
    assert workspace.scenarios.export(variant) == read_path(FORMAT_2_ALL / "variant.zip").checked()
    case = workspace.cases.of_run(variant, workspace.jobs.best(variant))
    assert case.cost == pytest.approx(enumerated_optimum(case.scenario))
    studies = [
        workspace.cases.study(entry, job)
        for entry in (base, variant)
        for job in workspace.jobs.of(entry, "study")
    ]
    kinds = {study.design.kind for study in studies if study.table["Cost"].notna().any()}
    assert kinds == {"moves", "day-by-day", "free-routing", "hub-count"}
