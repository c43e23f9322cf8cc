import pytest

import postscen
from builders import line_scenario
from postscen.model.changes import AddHub, ScaleVolume, SetHubStatus
from postscen.model.scenario import Hub
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.workspace.examples import add_examples_once
from postscen.workspace.scenarios import ConflictError
from postscen.workspace.store import Workspace

MORE, CLOSED = ScaleVolume(factor=1.1), SetHubStatus(hubs=("W",), status="closed")


@pytest.fixture
def base(workspace):
    return workspace.scenarios.add(Variant(line_scenario()))


def test_variants_branch_are_named_by_their_changes_and_undo(workspace, base):
    scenarios = workspace.scenarios
    child = scenarios.branch(base, [MORE])
    grandchild = scenarios.branch(child, [MORE, CLOSED])
    assert [entry.name for entry in scenarios.all()] == ["Line", "All volumes +10%", "West closed"]
    undone = scenarios.undo(scenarios.edit(child, []))
    assert scenarios.open(undone) == scenarios.open(child)
    assert not scenarios.can_undo(undone)
    scenarios.describe(grandchild, "Mine", "Why")
    assert scenarios.edit(grandchild, [CLOSED]).name == "Mine"
    assert (
        Workspace(workspace.folder)
        .scenarios.export(scenarios.get(grandchild.id))
        .scenario.settings.note
        == "Why"
    )


def test_neither_of_two_tabs_overwrites_the_other(workspace, base):
    variant = workspace.scenarios.branch(base, [])
    workspace.scenarios.edit(variant, [MORE])
    workspace.scenarios.describe(variant, variant.name, "First")
    with pytest.raises(ConflictError):
        workspace.scenarios.edit(variant, [CLOSED])
    with pytest.raises(ConflictError):
        workspace.scenarios.describe(variant, variant.name, "Second")
    latest = workspace.scenarios.get(variant.id)
    assert (workspace.scenarios.open(latest).changes, latest.note) == ((MORE,), "First")


def test_an_edit_puts_a_result_out_of_date_and_undo_brings_it_back(workspace, base):
    variant = workspace.scenarios.branch(base, [MORE])
    result = postscen.solve(workspace.scenarios.open(variant).scenario, "exact")
    workspace.jobs.record(variant, Options("exact"), result)
    edited = workspace.scenarios.edit(variant, [MORE, CLOSED])
    assert workspace.jobs.best(edited) is None
    assert workspace.jobs.result(workspace.jobs.best(workspace.scenarios.undo(edited))) == result


def test_changes_move_to_a_new_base_and_misfits_are_named(workspace, base):
    variant = workspace.scenarios.branch(base, [MORE, CLOSED])
    april = workspace.scenarios.add(
        Variant(line_scenario(hubs=line_scenario().hubs[1:], current=()))
    )
    moved = workspace.scenarios.open(workspace.scenarios.reapply(variant, april))
    assert [step.misfit for step in moved.steps] == ["", 'there is no hub "W"']
    assert moved.scenario.flows.sum() == pytest.approx(231)


def test_a_repeated_step_is_named_and_reapplied_each_time(workspace, base):
    scenarios = workspace.scenarios
    once = scenarios.branch(base, [MORE])
    assert scenarios.branch(once, [MORE, MORE]).name == "All volumes +10%"
    twice = scenarios.branch(base, [MORE, MORE])
    april = scenarios.add(Variant(line_scenario(), (MORE,)))
    for target in (once, april):
        moved = scenarios.reapply(twice, target)
        assert scenarios.open(moved).changes == (MORE, MORE, MORE)
        assert moved.name == "All volumes +10%; All volumes +10%"


def test_a_change_that_came_by_branching_is_not_made_again(workspace, base):
    scenarios = workspace.scenarios
    parent = scenarios.branch(base, [MORE])
    child = scenarios.branch(parent, [MORE, CLOSED, MORE])
    sibling = scenarios.branch(parent, [MORE])
    with_new_flows = scenarios.add(Variant(line_scenario(), (MORE,)))
    for target in (base, parent, sibling, with_new_flows):
        assert scenarios.open(scenarios.reapply(child, target)).changes == (MORE, CLOSED, MORE)


def test_reapplied_changes_keep_to_their_own_new_hub(workspace, base):
    scenarios = workspace.scenarios
    bern, cork = (AddHub(hub=Hub("NEW1", name, x=9, y=0)) for name in ("Bern", "Cork"))
    close = SetHubStatus(hubs=("NEW1",), status="closed")
    parent = scenarios.branch(base, [bern])
    child = scenarios.branch(parent, [bern, close])
    moved = scenarios.open(scenarios.reapply(child, scenarios.branch(base, [cork])))
    added = [(hub.label, hub.status) for hub in moved.scenario.hubs[2:]]
    assert added == [("Cork", "open"), ("Bern", "closed")]
    assert scenarios.open(scenarios.reapply(child, parent)).changes == (bern, close)


def test_deleting_a_parent_keeps_its_variants_whole(workspace, base):
    child = workspace.scenarios.branch(base, [MORE])
    workspace.jobs.queue_run(base, Options())
    workspace.scenarios.delete(base)
    fresh = Workspace(workspace.folder)
    (left,) = fresh.scenarios.all()
    assert fresh.scenarios.open(left) == Variant(line_scenario(), (MORE,))
    assert (left.parent, fresh.jobs.live()) == (None, [])
    fresh.scenarios.delete(child)
    assert not fresh.database.rows("SELECT 1 FROM networks")


def test_deleted_examples_stay_deleted(workspace):
    add_examples_once(workspace.scenarios)
    first, *rest = workspace.scenarios.all()
    workspace.scenarios.delete(first)
    add_examples_once(workspace.scenarios)
    assert workspace.scenarios.all() == rest


def test_names_stay_text(workspace):
    name = "x'); DROP TABLE scenarios; -- ../../etc"
    assert workspace.scenarios.add(Variant(line_scenario().named(name))).name == name
    assert [entry.name for entry in workspace.scenarios.all()] == [name]
