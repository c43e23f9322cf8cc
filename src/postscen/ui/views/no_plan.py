"""What a page shows for a run that found no plan."""

import streamlit as st

from postscen.analysis.claims.fixes import fix_figures, fix_statement
from postscen.analysis.claims.runs import extra_capacity_sentence, no_plan_statement
from postscen.model.changes import AddCapacity
from postscen.model.result import ExtraCapacity, Plan, Result
from postscen.model.scenario import Scenario
from postscen.reports.key_figures import Figure
from postscen.ui.editors.saving import add_change
from postscen.ui.state.services import scenarios, solving
from postscen.ui.state.session import session
from postscen.ui.views.runs import ending
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import pressed
from postscen.workspace.jobs import Job
from postscen.workspace.scenarios import Entry

_ADD = "Add this capacity and solve"


def no_plan(entry: Entry, job: Job, result: Result | None) -> bool:
    """Says why, and offers the capacity that would help. True if a run has just been started."""
    if result is None or job.state in ("failed", "interrupted"):
        show.headline(f"The run {ending(job)} before it found a plan.", job.message)
        return False
    show.headline(*no_plan_statement(result, out_of_date=not job.is_for(entry)))
    if result.reasons:
        show.notice("error", "", result.reasons)
    if not (result.extra_capacity or result.fixes) or not job.is_for(entry):
        return False
    scenario = scenarios().open(entry).scenario
    if result.extra_capacity and all(fix.aim != "least" for fix in result.fixes):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("info", extra_capacity_sentence(scenario, result))
            if pressed(_ADD, "add capacity", type="secondary" if result.fixes else "primary"):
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
                _ADD, f"add {fix.aim}", type="primary" if fix is result.fixes[-1] else "secondary"
            ):
                return _add(entry, fix.extra_capacity, fix.plan)
    return _reprice(entry, scenario, result)


def _add(entry: Entry, extras: tuple[ExtraCapacity, ...], plan: Plan | None) -> bool:
    session().editing = entry
    add_change(AddCapacity(extras=extras))
    solving().solve_now(session().editing or entry, start=plan)
    return True


def _reprice(entry: Entry, scenario: Scenario, result: Result) -> bool:
    settings = scenario.settings
    price = result.fixes[0].price if result.fixes else solving().capacity_price(entry)
    unit = " per ".join(filter(None, [settings.currency, settings.unit or "unit", settings.period]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        price = st.number_input(
            show.as_plain_label(f"Price of capacity, {unit}"),
            0.0,
            1e15,
            float(price),
            format="%.10g",
            width=300,
            help="What a unit of capacity would cost you in each direction. The first is a guess.",
        )
        if not pressed("Work out the fixes at this price", "reprice"):
            return False
    solving().solve_now(entry, capacity_price=price)
    return True
