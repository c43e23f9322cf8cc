import html
import io
import json
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from pptx import Presentation

import postscen
from builders import NAMES, awkwardly_named, line_scenario, random_scenario
from fact_check import assert_percent, number
from postscen.analysis.case import solved_case, todays_case
from postscen.charts.maps import network_map, plan_map
from postscen.charts.picture import TILE, mercator
from postscen.generate.examples import example_named
from postscen.generate.network import Recipe, generate
from postscen.model.changes import SetHubStatus
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.report import Report
from postscen.studies.design import Axis, Design
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study
from what_ifs import random_change, some_run, tiny_network


def solved(name, scenario, *changes):
    variant = Variant(scenario, changes)
    return solved_case(name, variant, postscen.solve(variant.scenario, "exact"))


@pytest.fixture(scope="module")
def report():
    scenario, studies = awkwardly_named(), []
    axes = (
        Axis(input="volume", low=1, high=3, steps=3),
        Axis(input="tariff", low=1, high=2, steps=2),
    )
    designs = [{"kind": kind} for kind in ("hub-outage", "add-capacity", "sensitivity")]
    for fields in [*designs, *({"kind": "sweep", "axes": axes[:n]} for n in (1, 2))]:
        study, outcomes = new_study(scenario, Design(time_limit=30, **fields)), {}
        run_study(study, outcomes.__setitem__, lambda: False)
        studies.append(study.with_outcomes(outcomes))
    closed = SetHubStatus(hubs=(scenario.hubs[-1].id,), status="closed")
    return Report([solved(NAMES[0], scenario), solved(NAMES[1], scenario, closed)], studies)


def costs_by_leg(deck):
    slide = next(slide for slide in deck.slides if "largest cost" in slide.shapes.title.text)
    return next(shape.chart for shape in slide.shapes if shape.has_chart)


def texts_of(book):
    cells = [
        cell for sheet in openpyxl.load_workbook(io.BytesIO(book)) for row in sheet for cell in row
    ]
    assert not [cell.value for cell in cells if cell.data_type == "f" or cell.hyperlink]
    return {cell.value for cell in cells}


@pytest.mark.slow
def test_the_deck_is_wide_native_and_keeps_names_as_text(report):
    deck = Presentation(io.BytesIO(WRITERS[".pptx"](report)))
    assert deck.slide_width * 9 == deck.slide_height * 16
    assert "“<b>x</b>”" in deck.slides[0].shapes.title.text
    shapes = [shape for slide in deck.slides for shape in slide.shapes]
    charts = [shape.chart for shape in shapes if shape.has_chart]
    books = [chart.part.chart_workbook.xlsx_part.blob for chart in charts]
    assert set(NAMES) <= set().union(*map(texts_of, books))
    totals = [
        sum(values) for values in zip(*(s.values for s in costs_by_leg(deck).plots[0].series))
    ]
    assert totals == pytest.approx([case.cost for case in report.cases])
    assert any(shape.has_table for shape in shapes)
    studies = {f"APPENDIX · {topic}" for topic in ("HUB OUTAGE", "SWEEP", "SENSITIVITY")}
    assert studies <= {s.text for s in shapes if s.has_text_frame}
    for shape in shapes:
        assert shape.left + shape.width <= deck.slide_width
        assert shape.top + shape.height <= deck.slide_height


def test_the_workbook_has_real_numbers_and_no_formulas(report):
    content = WRITERS[".xlsx"](report)
    assert set(NAMES) <= texts_of(content)
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book["Summary"]["B2"].value == pytest.approx(report.cases[0].cost)
    assert {"Plans", "Cost to serve", "Hub outage", "Sweep", "Sweep (2)"} <= set(book.sheetnames)


def test_the_web_report_escapes_names(report):
    body = WRITERS[".html"](report).decode().split("<body>")[1]
    assert "&lt;b&gt;x&lt;/b&gt;" in body
    assert "<b>x" not in body and "\\u003cb\\u003ex" not in body


def test_a_slide_s_horizontal_axis_has_room_for_its_numbers(report):
    deck = Presentation(io.BytesIO(WRITERS[".pptx"](report)))
    costs = costs_by_leg(deck)
    assert 2 <= max(case.cost for case in report.cases) / costs.value_axis.major_unit <= 7


@pytest.mark.parametrize("country", ["RU", "DE", "AU", "CL"])
def test_no_name_on_a_map_is_cut_off(country):
    scenario = generate(Recipe(country, 50, 20))
    picture = network_map(scenario.offices, scenario.hubs)
    for size in ((430, 330), (880, 400)):
        *centre, zoom = picture.frame.view(*size)
        labels = picture.labels(*size, 13)
        assert len(labels) > 3
        for spot, offset in labels:
            middle, at = mercator(np.array([centre, spot.position])) * TILE * 2**zoom / 360
            reach = np.abs(at - middle + offset) + np.array([3 * len(spot.label), 7])
            assert (reach <= np.array(size) / 2).all(), spot.label


@pytest.mark.parametrize("size", [(800, 455, 13), (960, 546, 15), (1120, 637, 17)])
def test_the_hub_that_the_tour_clicks_is_named(size):
    picture = plan_map(solved("Russia", example_named("Russia"))).fitted(*size[:2])
    assert "Kazan" in [spot.label for spot, _ in picture.labels(*size)]


def test_geojson_cuts_lanes_at_180_degrees():
    scenario = random_scenario(2, offices=8, restrictive=False)
    features = json.loads(WRITERS[".geojson"](Report([solved("Date line", scenario)])))["features"]
    assert sum(feature["properties"]["kind"] == "office" for feature in features) == 8
    cut = [
        f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "MultiLineString"
    ]
    assert cut
    assert all(abs(a[0] - b[0]) < 10 and abs(b[0]) <= 180 for line in cut for a, b in line)


def text_of(ending, content):
    if ending == ".xlsx":
        return "\n".join(map(str, texts_of(content)))
    if ending == ".html":
        return html.unescape(re.sub("<[^>]*>", "\n", content.decode().split("<body>")[1]))
    shapes = [shape for slide in Presentation(io.BytesIO(content)).slides for shape in slide.shapes]
    cells = [cell for shape in shapes if shape.has_table for cell in shape.table.iter_cells()]
    return "\n".join([*(s.text for s in shapes if s.has_text_frame), *(c.text for c in cells)])


@pytest.mark.slow
@pytest.mark.parametrize("ending", [".pptx", ".xlsx", ".html"])
def test_unlike_and_empty_scenarios_are_reported_without_false_differences(ending):
    silent = replace(line_scenario(), flows=line_scenario().flows * 0)
    text = text_of(ending, WRITERS[ending](Report([solved("Silent", silent)])))
    assert "Silent" in text and "largest cost" not in text and "nan" not in text.split()
    scenarios = line_scenario(), silent, generate(Recipe("DE", 8, 2, currency="RUB"))
    cases = [solved("Same name", scenario) for scenario in scenarios]
    text = text_of(ending, WRITERS[ending](Report(cases)))
    assert "Same name (3)" in text and "Currency EUR → RUB" in text
    shown = {
        line.replace(",", "").replace("−", "-").lstrip("+").split(".")[0]
        for line in text.splitlines()
    }
    assert {"52450", "-52450"} <= shown
    assert not {str(step(cases[2].cost - 52450)) for step in (int, round)} & shown


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_slides_workbook_and_web_page_agree_on_every_shared_figure(seed):
    random = np.random.default_rng(seed)
    network = tiny_network(seed, random)
    cases = [todays_case("Today", Variant(network))]
    while len(cases) < 3:
        variant = Variant(network, (random_change(network, random),))
        case = solved_case(f"Case {len(cases)}", variant, some_run(variant.scenario, random))
        cases += [case] if case else []
    files = {ending: WRITERS[ending](Report(cases)) for ending in (".pptx", ".xlsx", ".html")}
    deck, web = Presentation(io.BytesIO(files[".pptx"])), text_of(".html", files[".html"])
    for slide in list(deck.slides)[1:]:
        if slide.shapes.title.text.startswith("Appendix:"):  # its contents
            continue
        texts = [shape.text for shape in slide.shapes if shape.has_text_frame][
            :-1
        ]  # less its number
        for line in "\n".join(texts).splitlines():
            assert line.strip().lower() in web.lower()
    tables = (s.table for slide in deck.slides for s in slide.shapes if s.has_table)
    table = next(table for table in tables if table.cell(0, 0).text == "Scenario")
    headings, *rows = ([cell.text for cell in row.cells] for row in table.rows)
    book = openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))
    columns, *figures = book["Summary"].values
    for row, values in zip(rows, figures, strict=True):
        assert "".join(row) in web.replace("\n", "")
        for heading, text in zip(headings[1:], row[1:], strict=True):
            value = values[columns.index(heading)]
            if text.endswith("%"):
                assert_percent(text[:-1], value)
            else:
                assert (number(text) if text else None) == (value and pytest.approx(value, abs=1))
    chart = costs_by_leg(deck)
    parts, *costs = book["Costs"].values
    for series in chart.plots[0].series:
        column = parts.index(f"{series.name}, EUR")
        assert list(series.values) == pytest.approx([row[column] for row in costs])
