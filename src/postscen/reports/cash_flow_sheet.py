"""A business case as formulas over its rate and investment. Each stores its value, for programs
that do not recalculate."""

from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from postscen.analysis.business_case import BusinessCase
from postscen.analysis.business_case.cash_flow import CashFlow
from postscen.analysis.claims import business_case as claims
from postscen.charts.palette import BLUE

NO_ROOM = "no room"
_RATE, _INVESTMENT = "$B$3", "$B$4"
_FIRST_NPV_ROW, _FIRST_STEADY_ROW, _HEADING_ROW = 4, 6, 9  # from 0
_CHOSEN_COLUMN = 1
_COLUMNS_A_FLOW = 4


def add_cash_flow_sheet(book: Any, case: BusinessCase) -> None:
    sheet, flows = _Sheet(book, case), claims.shown_flows(case)
    sheet.add_terms()
    sheet.add_years()
    for position, flow in enumerate(flows):
        sheet.add_flow(flow, position)
    sheet.add_notes(_first_column(len(flows)))


def _first_column(position: int) -> int:
    return _CHOSEN_COLUMN + 1 + position * _COLUMNS_A_FLOW


class _Sheet:
    def __init__(self, book: Any, case: BusinessCase) -> None:
        self.case, self.cells = case, book.add_worksheet("Cash flow")
        self.years = range(case.outlook.years + 1)
        heading = {"bold": True, "font_color": "white", "bg_color": BLUE, "text_wrap": True}
        entry = {"font_color": BLUE, "bg_color": "#FFF8DC", "border": 1}
        self.heading = book.add_format(heading | {"valign": "vcenter", "align": "center"})
        self.bold = book.add_format({"bold": True})
        self.money = book.add_format({"num_format": "#,##0", "align": "right"})
        self.entered_rate = book.add_format(entry | {"num_format": "0.00%"})
        self.entered_money = book.add_format(entry | {"num_format": "#,##0"})

    def add_terms(self) -> None:
        case, cells = self.case, self.cells
        cells.set_column(0, 0, 40)
        cells.set_column(1, _first_column(2), 17)
        cells.set_row(_HEADING_ROW, 48)
        currency = case.chosen.settings.currency
        title = f"Business case of “{case.chosen.name}”" + (f", in {currency}" if currency else "")
        cells.write_string(0, 0, title, self.bold)
        remark = "Change the shaded cells, and the rest follows. The plans stay as they are."
        cells.write_string(1, 0, f"{claims.work_sentence(case)} {remark}")
        cells.write_string("A3", "Discount rate")
        cells.write_number(_RATE, case.outlook.rate, self.entered_rate)
        cells.write_string("A4", "Investment")
        cells.write_number(_INVESTMENT, case.investment, self.entered_money)

    def add_years(self) -> None:
        self._head(0, "Year", "Cost of the chosen plan")
        for year in self.years:
            self.cells.write_number(_row(year), 0, year)
            self._cost(year, _CHOSEN_COLUMN, self.case.outlook.cost(self.case.chosen, year))

    def add_flow(self, flow: CashFlow, position: int) -> None:
        first, against = _first_column(position), claims.against(flow).lower()
        whose = "of today's plan" if flow.reference.is_today else "with today's hubs re-planned"
        self._head(first, f"Cost {whose}", f"Saving {against}", "Discounted", "NPV so far")
        for year in self.years:
            self._cost(year, first, flow.outlook.cost(flow.reference, year))
            self._add_formulas(flow, year, first)
        row, last = _FIRST_NPV_ROW + position, xl_rowcol_to_cell(_row(flow.reach), first + 3)
        self.cells.write_string(row, 0, f"NPV {against}", self.bold)
        if not flow.reach:
            self.cells.write_string(row, 1, NO_ROOM, self.money)
            return
        self.cells.write_formula(row, 1, f"={last}", self.money, flow.npv)
        ends = claims.RUNS_OUT
        if flow.chosen.settings.max_fill < 1:
            ends = f"{claims.PASSES_FILL} or {ends}"
        reach = "" if flow.is_whole else f", after which a plan {ends}"
        self.cells.write_string(row, 2, f"up to year {flow.reach}{reach}")
        if flow.is_cut_short:
            self._add_steady_npv(flow, position)

    def _add_steady_npv(self, flow: CashFlow, position: int) -> None:
        row, years = _FIRST_STEADY_ROW + position, flow.outlook.years
        saving = xl_rowcol_to_cell(_row(1), _first_column(position) + 1)
        formula = f"=PV({_RATE},{years},-{saving})-{_INVESTMENT}"
        self.cells.write_string(row, 0, f"NPV {claims.against(flow).lower()}, without growth")
        self.cells.write_formula(row, 1, formula, self.money, flow.without_growth().npv)
        self.cells.write_string(row, 2, f"up to year {years}, with year 1's saving in each")

    def _add_formulas(self, flow: CashFlow, year: int, first: int) -> None:
        if flow.saving(year) is None:
            return
        row = _row(year)
        number, chosen, reference, saving, discounted = (
            xl_rowcol_to_cell(row, column)
            for column in (0, _CHOSEN_COLUMN, first, first + 1, first + 2)
        )
        formulas = [
            (f"={reference}-{chosen}" if year else f"=-{_INVESTMENT}", flow.saving(year)),
            (f"={saving}/(1+{_RATE})^{number}", flow.present_value(year)),
        ]
        if year <= flow.reach:
            start = xl_rowcol_to_cell(_row(0), first + 2, row_abs=True)
            formulas.append((f"=SUM({start}:{discounted})", flow.npvs[year]))
        for column, (formula, value) in enumerate(formulas, first + 1):
            self.cells.write_formula(row, column, formula, self.money, value)

    def add_notes(self, column: int) -> None:
        for year in self.years:
            if note := claims.year_note(self.case, year):
                self.cells.write_string(_row(year), column, note)

    def _head(self, first: int, *headings: str) -> None:
        for column, heading in enumerate(headings, first):
            self.cells.write_string(_HEADING_ROW, column, heading, self.heading)

    def _cost(self, year: int, column: int, cost: float | None) -> None:
        if cost is None:
            self.cells.write_string(_row(year), column, NO_ROOM, self.money)
        elif year:
            self.cells.write_number(_row(year), column, cost, self.money)


def _row(year: int) -> int:
    return _HEADING_ROW + 1 + year
