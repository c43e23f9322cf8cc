"""A report's sections on the days of the history and on products, where its scenarios have them."""

from collections.abc import Iterator

from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.products import products_statement
from postscen.analysis.claims.real_days import days_statement
from postscen.analysis.days import day_record, hub_fill_table
from postscen.analysis.products import has_products, product_load_table, product_table
from postscen.charts.days import average_and_peak
from postscen.charts.products import product_shares
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.subjects import subjects_of

_MOST_HUBS = 20
_MOST_PRODUCTS_CHARTED = 3  # more rows leave a slide no room for the chart


def days_section(report: Report) -> Iterator[Section]:
    for case, _, whose in subjects_of(report):
        if record := day_record(case):
            title, lead = days_statement(case, record)
            fills = hub_fill_table(case, record)
            chart = None if fills.empty else average_and_peak(fills, _MOST_HUBS)
            yield Section("The real days", title, joined(whose, lead), chart=chart)


def products_section(report: Report) -> Iterator[Section]:
    case, _, whose = subjects_of(report)[0]
    if has_products(case.scenario):
        products = product_table(case)
        title, lead = products_statement(products, product_load_table(case))
        table = products.drop(columns=["Share of volume", "Share of items"], errors="ignore")
        chart = product_shares(products) if len(products) <= _MOST_PRODUCTS_CHARTED else None
        yield Section("Products", title, joined(whose, lead), chart=chart, table=table)
