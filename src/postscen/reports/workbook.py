"""Analysis tables as a formatted Excel workbook. Text is always written as text."""

import io
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import pandas as pd
import xlsxwriter

from postscen.analysis import tables
from postscen.analysis.baseline.variance import variance_of
from postscen.analysis.business_case import BusinessCase
from postscen.analysis.case import Case, distinct
from postscen.analysis.claims.baseline import variance_assumption
from postscen.analysis.claims.plans import case_proof
from postscen.analysis.claims.why import reasons_table
from postscen.analysis.comparison import Difference
from postscen.analysis.days import day_record, hub_fill_table
from postscen.analysis.parts import part_title
from postscen.analysis.products import has_products, product_load_table, product_table
from postscen.analysis.running_lanes import has_linehaul
from postscen.analysis.service import late_table, pooled_lane_table
from postscen.files.writing.writer import MOST_CELL_CHARACTERS, MOST_SHEET_ROWS
from postscen.model.progress import OnProgress, unheard
from postscen.model.result import RULE_PARTS
from postscen.model.scenario import Settings
from postscen.reports.business_case_section import report_case
from postscen.reports.cash_flow_sheet import add_cash_flow_sheet
from postscen.reports.columns import shown_columns
from postscen.reports.linehaul_section import linehaul_sheets
from postscen.reports.report import Report
from postscen.reports.work_order_section import work_order_sheets

Sheet = tuple[str, pd.DataFrame, Settings | None]

_SHARE_BEFORE_SAVING = 0.5
_CUT = "… (cut here, as a cell holds no more)"
_BY_CASE: dict[str, Callable[[Case], pd.DataFrame]] = {
    "Plans": tables.plan_table,
    "Hubs": tables.hub_table,
    "Cost to serve": tables.office_table,
    "Lanes": tables.lane_table,
    "Tariff bands": tables.band_table,
}


def report_workbook(report: Report, on_progress: OnProgress = unheard) -> bytes:
    on_progress(0.0, "Working out the tables")
    return workbook(list(report_sheets(report)), on_progress, report_case(report))


def workbook(
    sheets: Sequence[Sheet], on_progress: OnProgress = unheard, case: BusinessCase | None = None
) -> bytes:
    """A table with more rows than a sheet holds goes on in further sheets. The case's cash flow
    follows the first."""
    rows = MOST_SHEET_ROWS - 1
    parts = [
        (name, table.iloc[start : start + rows], settings)
        for name, table, settings in sheets
        for start in range(0, len(table) or 1, rows)
    ]
    content, cells, written = io.BytesIO(), sum(part[1].size for part in parts) or 1, 0
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, (_, table, settings) in zip(distinct([part[0] for part in parts]), parts):
            on_progress(_SHARE_BEFORE_SAVING * written / cells, f"Sheet {name}")
            _add_sheet(book, name, table, settings)
            written += table.size
            if case and len(book.worksheets()) == 1:
                add_cash_flow_sheet(book, case)
        on_progress(_SHARE_BEFORE_SAVING, "Saving")
    return content.getvalue()


def _add_sheet(book: Any, name: str, table: pd.DataFrame, settings: Settings | None) -> None:
    heading = {"bold": True, "font_color": "white", "bg_color": "#0072B2", "valign": "vcenter"}
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 1)
    sheet.set_row(0, 22)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    for position, shown in enumerate(shown_columns(table, settings)):
        cells = table.iloc[:, position].tolist()
        pattern = "0.00%" if shown.share else f"#,##0.{'0' * shown.decimals}".rstrip(".")
        style = book.add_format({"num_format": pattern if shown.numeric else "@"})
        widest = max(map(len, [shown.heading + "  ", *map(shown.text, cells[:500])]))
        sheet.set_column(position, position, min(widest + 3, 80), style)
        sheet.write_string(0, position, shown.heading, book.add_format(heading))
        for row, cell in enumerate(cells, 1):
            if isinstance(cell, str) and cell:
                sheet.write_string(row, position, _within_a_cell(cell), style)
            elif shown.numeric and abs(cell) < float("inf"):
                sheet.write_number(row, position, cell, style)


def _within_a_cell(text: str) -> str:
    if len(text) <= MOST_CELL_CHARACTERS:
        return text
    return text[: MOST_CELL_CHARACTERS - len(_CUT)] + _CUT


def report_sheets(report: Report) -> Iterator[Sheet]:
    cases, settings = report.plans, report.settings
    bounds = [case.claim.low if case.result else None for case in cases]
    summary = report.summary.assign(
        **{"Lower bound": pd.Series(bounds, dtype=float)},
        Proof=[case_proof(case) for case in cases],
        Changes=["; ".join(case.variant.descriptions) for case in cases],
    )
    yield "Summary", summary, settings
    findings = [*report.statement, *report.advice, *report.remarks, report.share_note]
    findings.append(variance_assumption(report.cases[0].variant))
    yield "Advice", pd.DataFrame({"Finding": list(filter(None, findings))}), settings
    if variance := variance_of(report.cases[0].variant):
        yield "Baseline", variance.table, variance.settings
    if changes := [(d.case.name, text) for d in report.differences for text in d.inputs]:
        yield "What changed", pd.DataFrame(changes, columns=["Scenario", "Input"]), settings
    parts = pd.DataFrame([vars(case.priced.breakdown) for case in cases]).rename(columns=part_title)
    parts = parts.drop(
        columns=[part_title(p) for p in RULE_PARTS if not parts[part_title(p)].any()]
    )
    parts.insert(0, "Scenario", [case.name for case in cases])
    yield "Costs", parts.assign(Cost=[case.cost for case in cases]), settings
    if works := {case.name: Difference(cases[0], case, report.today) for case in cases[1:]}:
        yield "Moved offices", _stacked({n: d.moved_table() for n, d in works.items()}), settings
        yield "Why", _stacked({name: reasons_table(d) for name, d in works.items()}), settings
    for name, by_case in work_order_sheets(report):
        yield name, _stacked(by_case), settings
    for name, table_of in _BY_CASE.items():
        yield name, _stacked({case.name: table_of(case) for case in cases}), settings
    for name, by_case in linehaul_sheets(report):
        yield name, _stacked(by_case), settings
    pooling = [c for c in cases if c.priced.network.pools and not has_linehaul(c.scenario)]
    if pooled := {case.name: pooled_lane_table(case) for case in pooling}:
        yield "Pooled lanes", _stacked(pooled), settings
    if late := {c.name: late_table(c) for c in cases if c.settings.promise_hours is not None}:
        yield "Late mail", _stacked(late), settings
    if fills := {c.name: hub_fill_table(c, record) for c in cases if (record := day_record(c))}:
        yield "Hubs over the days", _stacked(fills), settings
    if mixed := [case for case in cases if has_products(case.scenario)]:
        yield "Products", _stacked({case.name: product_table(case) for case in mixed}), settings
        yield "Product loads", _stacked({c.name: product_load_table(c) for c in mixed}), settings
    for study in report.studies:
        if not study.has_own_section:
            yield study.title, study.table.assign(Scenario=study.name), study.scenario.settings
        for title, table in study.lists().items():
            yield title, table.assign(Scenario=study.name), study.scenario.settings


def _stacked(by_case: dict[str, pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(by_case, names=["Scenario", None]).reset_index(level=0).infer_objects()
    widest = max(by_case.values(), key=lambda frame: len(frame.columns))
    order = dict.fromkeys(["Scenario", *widest.columns, *table.columns])
    return table[list(order)].fillna({part_title(part): 0.0 for part in RULE_PARTS})
