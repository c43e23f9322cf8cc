"""The five questions, from an operator's raw files. The outside referee judges the answers."""

import re

import openpyxl
import pytest
from pptx import Presentation

import postscen
from journey import Journey
from postscen.model.changes import ScaleVolume
from refereeing import verdict

TODAY = 522_875.84  # by the referee, with the routes
LEDGER = 132_917_000 / 250


def figure(pattern, text):
    return float(re.search(pattern, text)[1].replace(",", ""))


def test_raw_files_lead_to_a_board_decision(page, server, shared, tmp_path):
    journey, workspace = Journey(page, server, shared / "cases" / "operator"), server.workspace

    def plan_on_the_page():
        entry = workspace.scenarios.get(re.search(r"scenario=(\w+)", page.url)[1])
        scenario = workspace.scenarios.open(entry).scenario
        return scenario, workspace.jobs.result(workspace.jobs.best(entry))

    journey.import_files()
    assert figure(r"actuals of ([\d,]+)", journey.text) == LEDGER
    journey.check_the_baseline()
    compared = figure(r"it gives ([\d,]+) EUR", journey.text)
    transfers = figure(r"with no actual\s+([\d,]+)", journey.text)
    assert compared + transfers == pytest.approx(TODAY, abs=1)
    journey.calibrate()
    assert figure(r"it gives ([\d,]+) EUR", journey.text) == pytest.approx(LEDGER, rel=1e-4)
    journey.re_plan()
    assert "Treat savings with care" not in journey.text

    journey.close_and_build()
    scenario, result = plan_on_the_page()
    assert verdict(shared, tmp_path / "cheapest", scenario, result).startswith("ok")
    assert (scenario.settings.max_closed, scenario.settings.max_opened) == (2, 1)
    assert [product.growth for product in scenario.products] == pytest.approx([0.03, -0.07, 0.05])
    journey.read_the_payback()
    saving = (LEDGER + transfers - result.cost + result.breakdown.one_off) * 250
    paid = r"Against today(?:, without growth)?\s+([\d.]+) million EUR\s+([\d.]+) years?"
    assert (row := re.search(paid, journey.text)), journey.text
    investment = figure(r"one-off cost of ([\d.]+) million", journey.text) * 1e6
    assert float(row[1]) * 1e6 == pytest.approx(saving, rel=0.01)
    assert float(row[2]) == pytest.approx(investment / saving, abs=0.11)

    journey.plan_for_a_peak()
    scenario, result = plan_on_the_page()
    assert verdict(shared, tmp_path / "roomy", scenario, result).startswith("ok")
    in_peak = ScaleVolume(factor=1.2).apply(scenario).with_settings(max_fill=1.0)
    held = postscen.evaluate(in_peak, result.plan)
    assert verdict(shared, tmp_path / "peak", in_peak, held).startswith("ok")

    journey.read_the_linehaul()
    assert figure(r"linehaul runs (\d+) lanes", journey.text) < 132

    journey.download()
    book = openpyxl.load_workbook(journey.files["Hand-over for each hub"], read_only=True)
    hubs = {scenario.hubs[scenario.hub_index[hub]].name for hub in result.plan.outbound.values()}
    assert hubs <= set(book.sheetnames)
    slides = Presentation(journey.files["PowerPoint deck"]).slides
    titles = [slide.shapes.title.text for slide in slides]
    assert len(set(titles)) == len(titles)
    assert any("Appendix" in title for title in titles[:9])
