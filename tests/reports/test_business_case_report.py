import io
from dataclasses import replace

import numpy_financial
import openpyxl
import pytest

import postscen
from builders import line_scenario
from business_cases import depot_scenario, with_hub
from postscen.model.variants.variant import Variant
from postscen.reports.business_case_section import business_case_section
from postscen.reports.formats import WRITERS
from postscen.reports.solving import solved_report
from postscen.reports.story import sections_of
from postscen.reports.workbook import report_workbook
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study


def report_of(scenario):
    return solved_report([Variant(scenario)], lambda _, each, __: postscen.solve(each, "exact"))[0]


def case_titles(report):
    return [section.title for section in sections_of(report) if section.topic == "Business case"]


def cash_flow_rows(content, values):
    sheet = openpyxl.load_workbook(content, data_only=values)["Cash flow"]
    return list(sheet.values)


def test_the_case_has_one_section_with_the_study_or_without():
    scenario, outcomes = depot_scenario(), {}
    study = new_study(scenario, Design(kind="business-case", time_limit=60))
    run_study(study, outcomes.__setitem__, lambda: False)
    study, report = study.with_outcomes(outcomes), report_of(scenario)
    with_study = replace(report, studies=[study])
    of_the_study = replace(with_study, cases=[study.case.chosen], today=None)
    for each in (report, with_study, of_the_study):
        assert case_titles(each) == [study.statement.title]
    assert all(write(with_study) for write in WRITERS.values())


def test_a_report_without_an_investment_has_no_case():
    report = report_of(line_scenario().with_settings(years=5, periods_per_year=250))
    assert case_titles(report) == []
    assert "Cash flow" not in openpyxl.load_workbook(io.BytesIO(report_workbook(report)))


def test_the_sheet_stores_its_values_and_leaves_a_year_without_room_blank():
    scenario = with_hub(depot_scenario(), "N", inbound_capacity=115, name="=1+1")
    content = io.BytesIO(report_workbook(report_of(scenario)))
    values, formulas = cash_flow_rows(content, True), cash_flow_rows(content, False)
    assert values[-2][:6] == pytest.approx((2, 5_000, 64_000, 59_000, 48_760.33, 38_760.33))
    assert formulas[-2][3:6] == ("=C13-B13", "=D13/(1+$B$3)^A13", "=SUM(E$11:E13)")
    assert values[-1][:6] == (3, "no room", pytest.approx(68_400), None, None, None)
    assert values[4][2] == "up to year 2, after which a plan runs out of room"
    assert formulas[6][1] == "=PV($B$3,3,-D12)-$B$4"
    assert values[6][1] == pytest.approx(numpy_financial.npv(0.1, [-60_000, *[55_000] * 3]))


def test_a_slide_with_a_shortage_names_it_and_sets_the_case_without_growth_apart():
    report = report_of(with_hub(depot_scenario(), "N", inbound_capacity=115))
    charted, section = business_case_section(report)
    shortage, steady = charted.bullets
    assert shortage == "The chosen plan runs out of room in year 3 at the New hub (its capacity)."
    assert steady.startswith("Without growth, the NPV against re-planning would be 27,000 EUR")
    assert dict(zip(section.table["Counted"], section.table["NPV"])) == {
        "Against today": "38,800 EUR up to year 2",
        "Against re-planning": "2,400 EUR up to year 2",
        "Against today, without growth": "76,800 EUR",
        "Against re-planning, without growth": "27,000 EUR",
    }
