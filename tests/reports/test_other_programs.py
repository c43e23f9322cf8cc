"""What Excel, PowerPoint and GIS programs make of our files."""

import codecs
import io
import json
import zipfile
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest
from lxml import etree
from pptx import Presentation

import postscen
from builders import line_scenario
from postscen.analysis.case import solved_case
from postscen.charts.shapes import Bars, Series
from postscen.files.writing.writer import as_workbook, as_zip
from postscen.generate.examples import template
from postscen.model.changes import SetHubStatus
from postscen.model.variants.variant import Variant
from postscen.reports import workbook as workbooks
from postscen.reports.deck.box import Box
from postscen.reports.deck.charts import add_chart
from postscen.reports.deck.template import open_template
from postscen.reports.formats import WRITERS
from postscen.reports.report import Report
from postscen.studies.design import Axis, Design
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study


def case_of(scenario, *changes):
    variant = Variant(scenario, changes)
    return solved_case(scenario.name, variant, postscen.solve(variant.scenario, "exact"))


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_table_longer_than_a_sheet_goes_on_in_the_next(monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_SHEET_ROWS", 4)
    table = pd.DataFrame({"Office": list("abcdefg")})
    content = workbooks.workbook([("Lanes", table, None), ("Empty", table.head(0), None)])
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert {sheet.title: [row[0] for row in sheet.values] for sheet in book} == {
        "Lanes": ["Office", *"abc"],
        "Lanes (2)": ["Office", *"def"],
        "Lanes (3)": ["Office", "g"],
        "Empty": ["Office"],
    }


def test_text_longer_than_a_cell_is_never_cut_in_silence():
    content = workbooks.workbook([("Table", pd.DataFrame({"Office": ["x" * 40_000]}), None)])
    assert "cut here" in openpyxl.load_workbook(io.BytesIO(content)).active["A2"].value
    with pytest.raises(postscen.ScenarioError, match="more text than a cell holds"):
        as_workbook(Variant(line_scenario().named("x" * 40_000)))


def test_each_coloured_point_keeps_its_colour_below_zero():
    deck = Presentation()
    slide = deck.slides.add_slide(deck.slide_layouts[6])
    series = Series("Difference", [-3, 2, -1], ["#0072B2", "#D55E00", "#0072B2"])
    add_chart(
        slide,
        Bars(["a", "b", "c"], [series], "EUR"),
        Box(0, 0, 99, 99),
        open_template(None).plain.look,
    )
    points = slide.shapes[0].chart._chartSpace.xpath("//c:dPt")
    assert len(points) == 3
    for point in points:
        assert [etree.QName(child).localname for child in point] == [
            *("idx", "invertIfNegative", "spPr")  # the schema's order
        ]
        assert point[1].get("val") == "0"


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Glyph")
def test_characters_that_xml_forbids_break_no_file(tmp_path):
    odd, plain = "\uffff\ufffe\x01\x1b", line_scenario()
    scenario = replace(
        plain,
        offices=tuple(replace(o, name=f"{o.label}{odd}.") for o in plain.offices),
        hubs=tuple(replace(h, name=f"{h.label}{odd}.") for h in plain.hubs),
        settings=replace(plain.settings, name=f"N{odd}.", currency=f"E{odd}.", unit=f"k{odd}."),
    )
    hub, studies = scenario.hubs[0].id, []
    axes = (
        Axis(input="capacity", target=hub, low=100, high=300, steps=2),
        Axis(input="volume", low=1, high=2, steps=2),
    )
    for fields in ({"kind": "hub-outage"}, *({"kind": "sweep", "axes": axes[:n]} for n in (1, 2))):
        study, outcomes = new_study(scenario, Design(time_limit=30, **fields)), {}
        run_study(study, outcomes.__setitem__, lambda: False)
        studies.append(study.with_outcomes(outcomes))
    cases = [case_of(scenario), case_of(scenario, SetHubStatus(hubs=(hub,), status="closed"))]
    files = {ending: write(Report(cases, studies)) for ending, write in WRITERS.items()}
    for content in (files[".pptx"], files[".xlsx"], as_workbook(Variant(scenario))):
        for name, xml in members(content).items():
            if name.endswith(".xml"):
                etree.fromstring(xml)
    assert Presentation(io.BytesIO(files[".pptx"])).slides[0].shapes.title.text.startswith("“N ")


def test_csv_for_excel_has_a_byte_order_mark_and_reads_back(tmp_path):
    variant = Variant(line_scenario().named("Почта"))
    for_scripts, for_excel = as_zip(variant), as_zip(variant, for_excel=True)
    assert members(for_scripts)["offices.csv"].startswith(b"id,")
    assert members(for_excel) == {n: codecs.BOM_UTF8 + c for n, c in members(for_scripts).items()}
    (tmp_path / "n.zip").write_bytes(for_excel)
    assert postscen.load(tmp_path / "n.zip") == variant.scenario


@pytest.mark.parametrize("scenario", [line_scenario(), template()], ids=["planar", "on the globe"])
def test_planar_geojson_says_that_it_is_not_in_degrees(scenario, command, tmp_path):
    postscen.save(scenario, tmp_path / "n.zip")
    done = command("report", tmp_path / "n.zip", "--out", tmp_path / "n.geojson")
    content = json.loads((tmp_path / "n.geojson").read_bytes())
    assert ("read them as degrees" in done.stderr) == scenario.planar
    assert ("read them as degrees" in content.get("description", "")) == scenario.planar


@pytest.mark.parametrize("ending", WRITERS)
def test_writers_tell_of_their_progress(ending):
    shares = []
    WRITERS[ending](Report([case_of(line_scenario())]), lambda share, doing: shares.append(share))
    assert shares == sorted(shares) and shares[0] == 0 and shares[-1] < 1
