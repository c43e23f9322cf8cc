"""A report's section and sheets on the order of work."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.work_order import order_statement, order_table, tasks_table
from postscen.analysis.comparison import Difference
from postscen.analysis.work_order.order import has_order_of_work, order_of_work
from postscen.charts.change_maps import difference_map
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.tidying import is_thin


def work_order_section(report: Report) -> Iterator[Section]:
    """For the plan advised, or without advice for that of the headline."""
    if report.today is None:
        return
    case = report.advised_case
    if has_order_of_work(work := Difference(report.today.plan, case)):
        steps = order_of_work(work)
        title, lead = order_statement(steps)
        whose = f"For “{case.name}”." if len(report.cases) > 2 else ""
        section = Section("Order of work", title, joined(whose, lead), table=order_table(steps))
        if is_thin(section):
            section = replace(section, maps=[difference_map(work)])
        yield section


def work_order_sheets(report: Report) -> Iterator[tuple[str, dict[str, pd.DataFrame]]]:
    """Each sheet's name, and its table for each plan that opens or closes hubs."""
    if report.today is None:
        return
    works = (Difference(report.today.plan, case) for case in report.cases)
    if not (orders := {w.case.name: order_of_work(w) for w in works if has_order_of_work(w)}):
        return
    tables = {name: order_table(steps) for name, steps in orders.items()}
    for name, steps in orders.items():
        tables[name]["Note"] = [str(order_statement(steps)), *[""] * (len(steps) - 1)]
    yield "Order of work", tables
    yield "Work by step", {name: tasks_table(steps) for name, steps in orders.items()}
