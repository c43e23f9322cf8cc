"""What a page shows for a run that found no plan."""

import streamlit as st

from postscen.analysis.claims.fixes import fix_figures, fix_statement
from postscen.analysis.claims.runs import extra_capacity_sentence, no_plan_statement
from postscen.model import words
from postscen.model.changes import AddCapacity
from postscen.model.result import ExtraCapacity, Plan, Result
from postscen.model.scenario import Scenario
from postscen.reports.key_figures import Figure
from postscen.solvers.infeasibility.diagnosis import obvious_reasons
from postscen.ui.editors.saving import desk_for, followed
from postscen.ui.state.services import scenarios, solving
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.views.runs import ending
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.actions import pressed, refusing
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry

_ADD = "Add this capacity and solve"
_BROKEN_OFF = ("failed", "interrupted")


def no_plan(entry: Entry, job: Job, result: Result | None) -> bool:
    """Says why, and offers the capacity that would help. True if a run has just been started."""
    no_plan_headline(entry, job, result)
    return remedies(entry, job, result)


def no_plan_headline(entry: Entry, job: Job, result: Result | None) -> None:
    if result is None or job.state in _BROKEN_OFF:
        show.headline(f"The run {ending(job)} before it found a plan.", job.message)
    else:
        show.headline(*no_plan_statement(result, out_of_date=not job.is_for(entry)))


def remedies(entry: Entry, job: Job, result: Result | None) -> bool:
    if result is None or job.state in _BROKEN_OFF:
        return False
    if any(map(words.is_abridged, result.reasons)):
        # Wording them again gives this page the rest of each list.
        obvious_reasons(scenarios().variant(job.network, job.changes).scenario)
    if result.reasons:
        show.notice("error", "", result.reasons)
    if not (result.extra_capacity or result.fixes) or not job.is_for(entry):
        return False
    scenario = scenarios().open(entry).scenario
    if result.extra_capacity and all(fix.aim != "least" for fix in result.fixes):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("info", extra_capacity_sentence(scenario, result))
            if pressed(
                _ADD, ("add capacity", job.id), type="secondary" if result.fixes else "primary"
            ):
                return _add(entry, result.extra_capacity, None)
    for column, fix in zip(st.columns(2) if result.fixes else (), reversed(result.fixes)):
        with column, st.container(border=True, height="stretch", key=f"fix-{fix.aim}"):
            title, lead = fix_statement(scenario, result, fix)
            show.text(title)
            show.figures(
                [Figure(*figure) for figure in fix_figures(fix, scenario.settings).items()]
            )
            show.text(small=lead)
            if pressed(
                _ADD, (fix.aim, job.id), type="primary" if fix is result.fixes[-1] else "secondary"
            ):
                return _add(entry, fix.extra_capacity, fix.plan)
    return _reprice(entry, scenario, result)


def _add(entry: Entry, extras: tuple[ExtraCapacity, ...], plan: Plan | None) -> bool:
    desk = desk_for(entry)
    with refusing():
        followed(desk, lambda: desk.add_and_solve(AddCapacity(extras=extras), plan))
    return True


def _reprice(entry: Entry, scenario: Scenario, result: Result) -> bool:
    settings = scenario.settings
    price = result.fixes[0].price if result.fixes else solving().capacity_price(entry)
    unit = " per ".join(filter(None, [settings.currency, settings.unit or "unit", settings.period]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = fields.number(
            f"Price of capacity, {unit}",
            "capacity price",
            NumberRule(),
            float(price),
            width=300,
            help="What a unit of capacity would cost you in each direction. The first is a guess.",
        )
        if not pressed("Work out the fixes at this price", ("reprice", entry.id)):
            return False
    with refusing():
        solving().solve_now(entry, capacity_price=typed())
    return True
