"""Starting a run with a chosen method, watching it, and the scenario's past runs."""

from datetime import datetime

import pandas as pd
import streamlit as st
from app import page

from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.labels import GAP_HELP
from postscen.analysis.claims.runs import proof_sentence, status_label
from postscen.solvers.methods import METHODS, Options
from postscen.ui.state.services import jobs, scenarios, solving
from postscen.ui.state.session import go_to
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.views.next_step import is_own_network, step_guide
from postscen.ui.views.no_plan import no_plan
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.runs import ending, live_run, refusal_note, run_progress, usable_methods
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.actions import pressed, refusing
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry


def draw() -> None:
    entry = pick_scenario()
    form, state = st.columns([4, 6], gap="large")
    with form:
        run_form(entry)
    runs = jobs().of(entry)
    with state:
        if live := [job for job in runs if job.is_live]:
            live_run(live[-1].id)
        elif runs:
            last_run(entry, runs[0])
        else:
            show.headline(
                "Not solved yet.",
                "Choose a method and press Solve. The defaults suit most networks.",
            )
            if is_own_network(entry):
                step_guide(entry)
    if runs:
        show.text("Run history")
        show.table(history(entry, runs), scenarios().open(entry).scenario.settings)


def run_form(entry: Entry) -> None:
    methods = usable_methods(entry)
    method = st.radio(
        "Method",
        methods,
        format_func=lambda key: METHODS[key].title,
        captions=[METHODS[method].advice for method in methods],
    )
    refusal_note(entry)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = f"{Options(method).seconds(entry.offices):g}"
        rule = NumberRule(0.1, 86_400, blank=usual, unit="s", usual=100)
        limit = fields.optional_number("Time limit, s", "time limit", rule)
        about = f"Stops at this gap. {GAP_HELP}"
        gap = fields.number("Target gap, %", "gap", NumberRule(0, 100, unit="%"), 0.01, help=about)
        button = st.container(width="content")
    with st.expander("Advanced"):
        about = "Another seed searches another way."
        seed = fields.whole_number("Seed", "seed", 0, 10**9, 0, help=about)
        warm = st.checkbox(
            "Start from the last plan", True, help="For the heuristic and exact methods."
        )
    with button, refusing():
        if pressed("Solve", ("solve", entry.id), type="primary", icon=":material/play_arrow:"):
            price = solving().capacity_price(entry)
            solving().solve(entry, Options(method, limit(), gap() / 100, seed(), None, price), warm)


def last_run(entry: Entry, job: Job) -> None:
    result = jobs().result(job)
    if result is None or result.cost is None:
        if no_plan(entry, job, result):
            go_to("what_if")
        return
    settings = scenarios().open(entry).scenario.settings
    stale = "" if job.is_for(entry) else "It is out of date: its figures are for earlier inputs."
    kept = "" if job.state == "done" else "Its best plan was kept."
    show.headline(
        f"The last run {ending(job)}.",
        joined(stale, job.message, kept, proof_sentence(result)),
    )
    run_progress(job, settings)
    if pressed("See the result", type="primary", icon=":material/map:"):
        go_to("result", entry.id, run=job.id)


def state_of(job: Job) -> str:
    return "paused" if job.is_paused else job.state


def history(entry: Entry, runs: list[Job]) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "Run": str(job.id),
            "Queued": f"{datetime.fromtimestamp(job.created):%d %b %H:%M}",
            "Method": METHODS[job.options.method].title,
            "State": state_of(job) if job.is_for(entry) else f"{state_of(job)}, out of date",
            "Status": status_label(job.status or ""),
            "Cost": job.cost,
            "Lower bound": job.lower_bound,
            "Gap": job.gap,
            "Seconds": job.seconds,
        }
        for job in runs
    )
    return table.astype(dict.fromkeys(table.columns[5:], float))


page(draw)
