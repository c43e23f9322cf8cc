"""The steps from today's plan to another."""

import streamlit as st

from postscen.analysis.claims.work_order import order_statement, order_table, tasks_table
from postscen.analysis.comparison import Difference
from postscen.analysis.work_order.order import has_order_of_work, order_of_work
from postscen.ui.widgets import show


def work_order_view(work: Difference) -> None:
    if not has_order_of_work(work):
        return
    steps, case = order_of_work(work), work.case
    show.text(f"An order of work for “{case.name}”", str(order_statement(steps)))
    show.small_table(order_table(steps), case.settings)
    with st.expander("All that each step does"):
        show.table(tasks_table(steps), case.settings, "work by step", subject=case.name)
