"""Workspaces that commit 9eeaf8b wrote, opened through the migrations."""

import shutil
from pathlib import Path

import pytest

from enumeration import enumerated_optimum
from postscen.generate.examples import example_names
from postscen.model.variants.variant import Variant
from postscen.studies.kinds import KINDS
from postscen.workspace import examples
from postscen.workspace.store import Workspace


@pytest.fixture
def stored(tmp_path):
    file = Path(__file__).with_name("format-1") / "studies-and-locks.sqlite"
    shutil.copy(file, tmp_path / "workspace.sqlite")
    return Workspace(tmp_path)


def test_each_outcome_stays_with_its_what_if_whatever_the_kinds_list_now(stored, monkeypatch):
    for kind in KINDS.values():
        monkeypatch.setattr(kind, "what_ifs", lambda *_: ())
    base = stored.scenarios.all()[0]
    studies = [stored.cases.study(base, job) for job in stored.jobs.of(base, "study")]
    assert [len(study.table) for study in studies] == [0, 4, 12, 1, 2]
    for study in studies:
        for number in study.outcomes:
            scenario = Variant(study.scenario, study.points[number].changes).scenario
            assert study.cost(number).high == pytest.approx(enumerated_optimum(scenario))


def test_a_study_of_the_full_hubs_alone_does_not_speak_for_the_others(stored):
    base = stored.scenarios.all()[0]
    queued, _, _, done, _ = (stored.cases.study(base, job) for job in stored.jobs.of(base, "study"))
    assert done.statement.title.startswith("Of the hubs with a figure so far, capacity pays most")
    assert "No answer yet for East." in done.statement.lead
    assert [point.label for point in queued.points] == ["As it is", "West", "East"]


def test_runs_stay_up_to_date_through_an_edit_and_its_undoing(stored):
    base, locked, _ = stored.scenarios.all()
    for entry, cost in ((base, 70_550), (locked, 125_300)):
        assert stored.scenarios.open(entry).scenario.fingerprint == entry.fingerprint
        again = stored.scenarios.undo(stored.scenarios.edit(entry, []))
        assert stored.jobs.best(again).cost == cost
        assert enumerated_optimum(stored.scenarios.open(again).scenario) == cost


def test_an_out_of_date_run_is_named_after_its_own_changes(stored):
    entry = stored.scenarios.all()[2]
    case = stored.cases.of_run(entry, stored.jobs.of(entry)[0])
    assert entry.name == "All volumes −10%; All rates +100%"
    assert (case.name, case.cost) == ("All volumes −10%", 67_000)


def test_an_old_workspace_is_offered_the_new_examples_once(stored):
    stored.database.set_fact("examples", "1")
    before = stored.scenarios.all()
    examples.add_examples_once(stored.scenarios)
    offered = examples.new_examples(stored.scenarios)
    assert stored.scenarios.all() == before and offered == ["Italy", *example_names()[5:]]
    for _ in range(2):
        examples.add_new_examples(stored.scenarios)
    assert [entry.name for entry in stored.scenarios.all()[len(before) :]] == offered
    assert examples.new_examples(stored.scenarios) == []


def test_a_name_that_was_cut_in_a_word_is_made_again_for_headlines(stored):
    stored.database.change("UPDATE scenarios SET name = 'Aden lock…' WHERE number = 2")
    entry = stored.scenarios.all()[1]
    assert "…" not in stored.cases.of_run(entry, stored.jobs.best(entry)).name
