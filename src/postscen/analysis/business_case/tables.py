"""A business case as tables."""

import pandas as pd

from postscen.analysis.business_case import BusinessCase
from postscen.analysis.business_case.cash_flow import CashFlow
from postscen.analysis.claims import business_case as claims
from postscen.analysis.claims.amounts import rough_money
from postscen.analysis.claims.break_even import break_even_labels

MONEY_BY_YEAR = [
    *("Today cost", "Cost", "Cash flow", "NPV", "Saving"),
    *("Replanned cost", "Cash flow against replanning", "NPV against replanning"),
]


def year_table(case: BusinessCase | None) -> pd.DataFrame:
    """A row for each year from 0. What a plan cannot carry is blank, and its note says why."""
    rows = [_year_row(case, year) for year in range(case.outlook.years + 1)] if case else []
    table = pd.DataFrame(rows, columns=["Year", *MONEY_BY_YEAR, "Note"])
    table = table.astype(dict.fromkeys(MONEY_BY_YEAR, float))
    table.attrs["money"] = MONEY_BY_YEAR
    return table


def _year_row(case: BusinessCase, year: int) -> list[object]:
    def against(flow: CashFlow | None) -> tuple[float | None, ...]:
        if flow is None:
            return None, None, None
        npv = flow.npvs[year] if year <= flow.reach else None
        return case.outlook.cost(flow.reference, year), flow.present_value(year), npv

    today_cost, cash_flow, npv = against(case.against_today)
    cost, saving = case.outlook.cost(case.chosen, year), case.against_today.saving(year)
    replanning, note = against(case.against_replanning), claims.year_note(case, year)
    return [year, today_cost, cost, cash_flow, npv, saving, *replanning, note]


def payback_table(case: BusinessCase) -> pd.DataFrame:
    """A row for each comparison, in words."""
    return pd.DataFrame([_payback_row(*each) for each in claims.labelled_flows(case).items()])


def verdict_table(case: BusinessCase) -> pd.DataFrame:
    """With the break-even figures too, whose search takes seconds."""
    rows = []
    for name, flow in claims.labelled_flows(case).items():
        limits = {f"{what} for an NPV of zero": at for what, at in break_even_labels(flow).items()}
        rows.append(_payback_row(name, flow) | limits)
    return pd.DataFrame(rows)


def _payback_row(name: str, flow: CashFlow) -> dict[str, str]:
    settings, saving = flow.chosen.settings, flow.saving(1)
    reach = "" if flow.is_whole else f" up to year {flow.reach}"
    return {
        "Counted": name,
        "Saving in year 1": "unknown" if saving is None else rough_money(saving, settings),
        "Payback": claims.payback_label(flow),
        "NPV": rough_money(flow.npv, settings) + reach if flow.reach else "unknown",
    }
