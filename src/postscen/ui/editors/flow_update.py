"""On Import, new flows for a stored scenario: which one, and what becomes of its actuals."""

from postscen.analysis.baseline.new_mail import shifted_lines, without_actuals
from postscen.analysis.claims.baseline import new_mail_sentence
from postscen.model.variants.variant import Variant
from postscen.ui.state.imports import Import
from postscen.ui.state.services import scenarios
from postscen.ui.views.picker import names_of
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import select

_ACTUALS = {
    False: "Leave them out; I will give new ones on Baseline",
    True: "Keep them; they hold for this mail too",
}


def choose_scenario_to_update(work: Import) -> None:
    def choose(scenario: str | None) -> None:
        work.flows_for, work.reading, work.keeps_actuals = scenario, None, False

    select(
        "Use these as new flows for",
        names_of(scenarios().all()),
        work.flows_for,
        choose,
        labelled=True,
        placeholder="Choose a scenario",
        help="The scenario stays as it is; an updated copy is made, with the same changes.",
    )


def ask_about_actuals(work: Import) -> None:
    def choose(keeps: bool) -> None:
        work.keeps_actuals = keeps

    if (pair := _old_and_new(work)) and (shifts := shifted_lines(*pair)):
        show.notice("warning", new_mail_sentence(shifts))
        select("The actuals in the copy", _ACTUALS, work.keeps_actuals, choose, labelled=True)


def updated_copy(work: Import) -> Variant | None:
    """None unless the files are new flows, and can be saved."""
    if (pair := _old_and_new(work)) is None:
        return None
    old, new = pair
    return without_actuals(new) if shifted_lines(old, new) and not work.keeps_actuals else new


def _old_and_new(work: Import) -> tuple[Variant, Variant] | None:
    target = scenarios().get(work.flows_for)
    if target is None or work.reading is None or work.reading.variant is None:
        return None
    old = scenarios().open(target)
    return old, Variant(work.reading.variant.base, old.changes)
