"""Analysis tables as a formatted Excel workbook. Text is always written as text."""

import io
from collections.abc import Callable, Iterator, Sequence

import pandas as pd
import xlsxwriter

from postscen.analysis import tables
from postscen.analysis.case import Case, distinct
from postscen.analysis.claims.plans import case_proof
from postscen.analysis.comparison import summary_table
from postscen.model.scenario import Settings
from postscen.reports.columns import shown_columns
from postscen.reports.report import Report

Sheet = tuple[str, pd.DataFrame, Settings | None]

_BY_CASE: dict[str, Callable[[Case], pd.DataFrame]] = {
    "Plans": tables.plan_table,
    "Hubs": tables.hub_table,
    "Cost to serve": tables.office_table,
    "Lanes": tables.lane_table,
    "Tariff bands": tables.band_table,
}


def report_workbook(report: Report) -> bytes:
    return workbook(list(_sheets(report)))


def workbook(sheets: Sequence[Sheet]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = {"bold": True, "font_color": "white", "bg_color": "#0072B2", "valign": "vcenter"}
        for name, (_, table, settings) in zip(distinct([sheet[0] for sheet in sheets]), sheets):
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
                        sheet.write_string(row, position, cell, style)
                    elif shown.numeric and abs(cell) < float("inf"):
                        sheet.write_number(row, position, cell, style)
    return content.getvalue()


def _sheets(report: Report) -> Iterator[Sheet]:
    cases, settings = report.cases, report.settings
    bounds = [case.claim.low if case.result else None for case in cases]
    summary = summary_table(cases).assign(
        **{"Lower bound": pd.Series(bounds, dtype=float)},
        Proof=[case_proof(case) for case in cases],
        Changes=["; ".join(case.variant.descriptions) for case in cases],
    )
    yield "Summary", summary, settings
    if changes := [(d.case.name, text) for d in report.differences for text in d.inputs]:
        yield "What changed", pd.DataFrame(changes, columns=["Scenario", "Input"]), settings
    parts = pd.DataFrame([vars(case.priced.breakdown) for case in cases]).rename(
        columns=str.capitalize
    )
    parts.insert(0, "Scenario", [case.name for case in cases])
    yield "Costs", parts.assign(Cost=[case.cost for case in cases]), settings
    if report.differences:
        yield (
            "Moved offices",
            _stacked({d.case.name: d.moved_table() for d in report.differences}),
            settings,
        )
    for name, table_of in _BY_CASE.items():
        yield name, _stacked({case.name: table_of(case) for case in cases}), settings
    for study in report.studies:
        yield study.title, study.table.assign(Scenario=study.name), study.scenario.settings


def _stacked(by_case: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(by_case, names=["Scenario", None]).reset_index(level=0).infer_objects()
