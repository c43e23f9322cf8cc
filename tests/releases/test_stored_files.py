"""What earlier releases stored. The files are never rewritten; a new format adds a folder."""

import shutil
from pathlib import Path

import pytest

import postscen
from postscen.files.reader import read_path
from postscen.studies.findings import Findings
from postscen.workspace.store import Workspace

FORMAT_1 = Path(__file__).with_name("format-1")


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
    outage, sweep = (
        Findings(scenarios.open(base).scenario, job.design, jobs.outcomes(job)).table
        for job in jobs.of(base, "study")
    )
    assert dict(zip(outage["What if"], outage["Cost"])) == {"West": 160_000, "East": 155_000}
    assert list(sweep["What if"]) == ["Volume 0%", "Volume +100%"]
    assert len(scenarios.open(scenarios.undo(variant)).changes) == 1


def test_a_result_from_a_newer_release_is_refused():
    with pytest.raises(postscen.ScenarioError, match="newer postscen"):
        postscen.Result.from_json('{"format_version": 2}')
