"""New flows for a scenario that has actuals."""

import pytest

from app_pages import click, pick, text_of
from builders import line_scenario
from postscen import Actual
from postscen.analysis.baseline.variance import variance_of
from postscen.files.containers.sources import Upload
from postscen.model.changes import ScaleTariff, SetActuals
from postscen.model.variants.variant import Variant
from postscen.ui.state import imports

# By hand: Bern sends 70 kg over 100 km at 2 a kg and km, and the calibration adds half.
SPENT = (Actual("collection", 21_000),)
CALIBRATION = ScaleTariff(factor=1.5, calibrates=True)
IN_THE_FILES = Variant(line_scenario(actuals=SPENT), (CALIBRATION,))
TYPED = Variant(line_scenario(), (SetActuals(actuals=SPENT), CALIBRATION))


@pytest.fixture
def update(workspace, open_page):
    def opened(variant, factor):
        flows = variant.base.flows * factor
        rows = [
            f"{start},{end},{flows[row, column]:g}"
            for row, start in enumerate("ABC")
            for column, end in enumerate("ABC")
        ]
        upload = Upload("April.csv", "\n".join(["From,To,Weight", *rows]).encode())
        work = imports.Import([upload], flows_for=workspace.scenarios.add(variant).id)
        imports.keep(work)
        return open_page("upload", files=work.id)

    return opened


def saved(workspace, app):
    click(app, "Save")
    return [workspace.scenarios.open(entry) for entry in workspace.scenarios.all()]


@pytest.mark.parametrize("variant", [IN_THE_FILES, TYPED])
@pytest.mark.parametrize(("factor", "shift"), [(1.2, "+20%"), (0.9, "−10%")])
def test_other_mail_is_not_held_against_the_old_ledger(workspace, update, variant, factor, shift):
    app = update(variant, factor)
    assert f"This mail changes the model's costs (collection {shift})" in text_of(app)
    original, copy = saved(workspace, app)
    assert variance_of(original).total.share == 0
    assert variance_of(copy) is None and copy.changes == (CALIBRATION,)


def test_the_actuals_can_be_kept(workspace, update):
    app = update(TYPED, 1.2)
    app = pick(app, "The actuals in the copy", "Keep them; they hold for this mail too")
    assert variance_of(saved(workspace, app)[1]).total.share == pytest.approx(0.2)


def test_a_month_like_the_last_keeps_its_actuals_unasked(workspace, update):
    app = update(TYPED, 1.04)
    assert "earlier mail" not in text_of(app)
    assert variance_of(saved(workspace, app)[1]).total.share == pytest.approx(0.04)
