"""Corrections of today reach a network's variants, so that none of them shows as a saving."""

import numpy as np
import pytest

from builders import line_scenario
from postscen import Actual
from postscen.analysis.baseline.calibration import calibration_of
from postscen.analysis.baseline.variance import variance_of, without_calibration
from postscen.analysis.inputs import input_differences
from postscen.files.reader import read_path
from postscen.files.writing.writer import write_variant
from postscen.model import changes as c
from postscen.model.variants.variant import Variant
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import Refusal

SPENT = c.SetActuals(actuals=(Actual("collection", 15_400),))  # the model has 14,000
MORE_MAIL = c.ScaleVolume(factor=2)


def calibrate(era):
    offer = calibration_of(era)
    return (*without_calibration(era.corrections), *(offer.changes if offer else ()))


def opened(workspace, entry):
    return workspace.scenarios.open(workspace.scenarios.get(entry.id))


@pytest.fixture
def root(workspace):
    return workspace.scenarios.add(Variant(line_scenario()))


def calibrated(workspace, entry):
    baseline = BaselineDesk(workspace, entry.id)
    baseline.state(SPENT)
    baseline.correct(calibrate)
    return baseline


def test_a_variant_made_before_still_differs_by_its_what_if_alone(workspace, root):
    desk, copy = Desk(workspace, root), workspace.scenarios.duplicate(root)
    desk.add(MORE_MAIL)
    calibrated(workspace, desk.entry)
    parent, child = opened(workspace, root), opened(workspace, desk.entry)
    assert input_differences(parent, child) == ["All volumes +100%"]
    assert input_differences(child.today, parent) == []
    assert variance_of(parent).total.share == pytest.approx(0, abs=1e-9)
    assert opened(workspace, copy).changes == ()


def test_a_first_what_if_still_starts_a_variant_and_undo_ends_it(workspace, root):
    calibrated(workspace, root)
    desk = Desk(workspace, workspace.scenarios.get(root.id))
    desk.add(MORE_MAIL)
    assert (desk.entry.parent, desk.entry.name) == (root.id, "All volumes +100%")
    desk.undo()
    assert desk.entry.id == root.id and variance_of(desk.variant).is_calibrated


def test_another_network_gets_the_what_ifs_and_not_the_calibration(workspace, root):
    desk = Desk(workspace, root)
    desk.add(MORE_MAIL)
    calibrated(workspace, root)
    other = workspace.scenarios.add(Variant(line_scenario().named("Other")))
    made = workspace.scenarios.reapply(workspace.scenarios.get(desk.entry.id), other)
    assert opened(workspace, made).changes == (MORE_MAIL,)


def test_undo_leaves_alone_what_another_tab_has_done_since(workspace, root):
    first = calibrated(workspace, root)
    BaselineDesk(workspace, root.id).state(c.SetActuals(actuals=(Actual("trunk", 1),)))
    with pytest.raises(Refusal):
        first.undo()
    assert opened(workspace, root).scenario.actuals == (Actual("trunk", 1),)


def test_an_export_keeps_the_calibration_as_part_of_today(workspace, root, tmp_path):
    calibrated(workspace, root)
    write_variant(opened(workspace, root), tmp_path / "v.zip")
    assert variance_of(read_path(tmp_path / "v.zip").checked()).is_calibrated


@pytest.mark.parametrize("seed", range(8))
def test_all_variants_have_one_today_after_any_edits(workspace, root, seed):
    random, scenarios = np.random.default_rng(seed), workspace.scenarios
    workspace.re_solving.set_automatic(False)
    baseline = calibrated(workspace, root)
    for _ in range(16):
        entry, other = (scenarios.all()[n] for n in random.integers(len(scenarios.all()), size=2))
        desk, cost = Desk(workspace, entry), float(random.integers(9_000, 19_000))
        match random.integers(7):
            case 0 | 1:
                desk.add(c.ScaleTariff(factor=1.1))
            case 2:
                desk.undo()
            case 3:
                scenarios.reapply(entry, other)
            case 4:
                baseline.state(c.SetActuals(actuals=(Actual("delivery", cost),)))
            case 5:
                baseline.correct(calibrate)
            case _:
                baseline.undo()
        today = opened(workspace, root).scenario
        for each in scenarios.all():
            assert scenarios.open(each).today.scenario == today
            assert scenarios.open(each).scenario.fingerprint == each.fingerprint
