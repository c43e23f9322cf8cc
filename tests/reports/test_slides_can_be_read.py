"""Slides stay legible and whole in awkward templates, and with awkward names."""

import io
import posixpath
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
from lxml import etree
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

import postscen
from builders import line_scenario
from house_templates import edited, house_template, with_artwork
from postscen.analysis.case import solved_case
from postscen.charts import palette
from postscen.charts.shapes import Bars, Heat, Series
from postscen.model.changes import SetHubStatus
from postscen.model.variants.variant import Variant
from postscen.reports import markup
from postscen.reports.deck import slides
from postscen.reports.deck.colours import contrast, resolved
from postscen.reports.deck.template import TemplateFile, open_template
from postscen.reports.report import Report
from postscen.reports.section import Section

TITLE_ONLY, WHOLE = 5, (0, 0, 960, 540)
BARS = Bars(["a"], [Series("Cost", [1], palette.BLUE)], "EUR")
SECTIONS = [
    Section("Costs", "A chart", "Its lead", chart=BARS),
    Section("Advice", "A list", bullets=["One", "Two"]),
]


def report_on(scenario):
    closed = SetHubStatus(hubs=("E",), status="closed")
    variants = {"Line": Variant(scenario), "Closed": Variant(scenario, (closed,))}
    return Report([solved_case(n, v, postscen.solve(v.scenario)) for n, v in variants.items()])


@pytest.fixture(scope="module")
def report():
    return report_on(line_scenario())


@pytest.fixture
def written(report, monkeypatch):
    def write(template=None, sections=SECTIONS):
        monkeypatch.setattr(slides, "sections_of", lambda _: sections)
        return slides.slide_deck(report, template=template and TemplateFile("house", template))

    return write


def slides_of(content):
    return list(Presentation(io.BytesIO(content)).slides)


def texts_of(slide):
    return slide.element.xpath("//a:t/text()")


def colour_of(slide, text):
    (colour,) = slide.element.xpath(f"//a:r[a:t='{text}']/a:rPr/a:solidFill/*/@val")
    return colour


def overlap(shape, box):
    left, top, width, height = map(Pt, box)
    across = shape.left < left + width and left < shape.left + shape.width
    return across and shape.top < top + height and top < shape.top + shape.height


def test_colours_and_contrasts_are_the_published_ones():
    lighter = '<a:lumMod val="60000"/><a:lumOff val="40000"/>'
    element = parse_xml(f'<a:schemeClr {nsdecls("a")} val="accent1">{lighter}</a:schemeClr>')
    assert palette.rgb(resolved(element, {"accent1": "#4F81BD"})) == pytest.approx(
        palette.rgb("#95B3D7"), abs=1
    )
    assert contrast("#767676", "#FFFFFF") == pytest.approx(4.54, abs=0.005)


@pytest.mark.parametrize(("share", "expected"), [(25, "404040"), (85, "tx1")])
def test_text_of_darkened_white_is_grey_unless_that_is_too_faint(written, share, expected):
    def grey(deck):
        (colour,) = deck.slide_master.element.xpath("//p:bodyStyle/a:lvl1pPr//a:schemeClr")
        colour.set("val", "bg1")
        etree.SubElement(colour, qn("a:lumMod"), val=f"{share}000")

    assert colour_of(slides_of(written(with_artwork(edit=grey)))[2], "One") == expected


def navy_background(deck):
    deck.slide_master.background.fill.solid()
    deck.slide_master.background.fill.fore_color.rgb = RGBColor(0, 0, 60)


@pytest.mark.parametrize(
    "make",
    [
        lambda: with_artwork(edit=navy_background),
        lambda: with_artwork((None, WHOLE, "00003C")),
        lambda: with_artwork((None, WHOLE, (0, 0, 60))),
    ],
    ids=["background", "rectangle", "picture"],
)
def test_black_text_turns_white_on_a_dark_layout(written, make):
    _, chart, points = slides_of(written(make()))
    found = colour_of(chart, "A chart"), colour_of(chart, "Its lead"), colour_of(points, "One")
    assert set(found) == {"bg1"}


@pytest.mark.parametrize(
    "pieces",
    [
        [(None, (0, 0, 330, 540), "003366")],
        [(None, (820, 420, 120, 70), (200, 0, 0))],
        [(None, (700, 0, 260, 540), (0, 90, 0)), (TITLE_ONLY, (0, 440, 960, 40), "003366")],
        [(TITLE_ONLY, WHOLE, (0, 90, 0))],
    ],
    ids=["side bar", "logo", "picture and band", "cover picture"],
)
def test_content_keeps_clear_of_artwork(written, pieces):
    deck = Presentation(io.BytesIO(written(with_artwork(*pieces))))
    for slide in list(deck.slides)[1:]:
        position = deck.slide_layouts.index(slide.slide_layout)
        boxes = [box for where, box, _ in pieces if where in (None, position)]
        content = [shape for shape in slide.shapes if shape.top < Pt(495)]  # above the footers
        assert len(content) >= 3
        assert not any(overlap(shape, box) for shape in content for box in boxes)


def test_artwork_in_a_group_is_found_where_it_is_drawn():
    def grouped(deck):
        shapes = deck.slides[0].shapes
        group = shapes.add_group_shape([shapes.add_shape(1, 0, 0, Pt(10), Pt(10))])
        group.left, group.top, group.width, group.height = map(Pt, (760, 0, 200, 540))
        deck.slide_master.shapes._spTree.append(group._element)

    area = open_template(TemplateFile("house", with_artwork(edit=grouped))).plain.area
    assert 740 < area.right <= 760


def with_outline():
    def listed(name, member):
        view = b'<p:outlineViewPr><p:sldLst><p:sld r:id="rId1"/></p:sldLst></p:outlineViewPr>'
        return member.replace(b"<p:notesTextViewPr>", view + b"<p:notesTextViewPr>")

    content = io.BytesIO(edited(house_template(), listed))
    with zipfile.ZipFile(content, "a") as archive:
        archive.writestr(
            "ppt/_rels/viewProps.xml.rels",
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            '<Relationship Id="rId1" Target="slides/slide1.xml" Type="http://schemas.'
            'openxmlformats.org/officeDocument/2006/relationships/slide"/></Relationships>',
        )
    return content.getvalue()


@pytest.mark.parametrize("kind", ["plain", "outline", "a deck of ours"])
def test_every_reference_leads_somewhere_and_the_notes_master_is_listed(written, kind):
    template = {"plain": lambda: None, "outline": with_outline, "a deck of ours": written}[kind]()
    with zipfile.ZipFile(io.BytesIO(written(template))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for name in (name for name in parts if name.endswith(".xml")):
        folder, file = posixpath.split(name)
        links = etree.fromstring(parts.get(f"{folder}/_rels/{file}.rels", b"<none/>"))
        used = etree.fromstring(parts[name]).xpath("//@*[contains(namespace-uri(), 'relations')]")
        assert set(used) <= {link.get("Id") for link in links}, name
        for link in links:
            assert posixpath.normpath(f"{folder}/{link.get('Target')}") in parts
    assert not any(b'axId val="-' in xml or b'crossAx val="-' in xml for xml in parts.values())
    order = [etree.QName(e).localname for e in etree.fromstring(parts["ppt/presentation.xml"])]
    assert order[:4] == ["sldMasterIdLst", "notesMasterIdLst", "sldIdLst", "sldSz"]


def test_the_plain_design_says_neither_4_to_3_nor_2013(written):
    with zipfile.ZipFile(content := io.BytesIO(written())) as archive:
        everything = b"".join(archive.read(n) for n in archive.namelist() if n.endswith(".xml"))
    assert not any(old in everything for old in (b"4:3", b"4x3", b"2013-", b"/13<"))
    assert Presentation(content).core_properties.created.year == datetime.now(UTC).year


def test_slides_in_a_template_keep_their_topic(written):
    _, chart, points = slides_of(written(house_template()))
    assert "COSTS" in texts_of(chart) and "ADVICE" in texts_of(points)


def test_on_time_keeps_its_blue_beside_late_in_a_red_house(written):
    series = [Series("On time", [9], palette.BLUE), Series("Late", [1], palette.DEARER)]
    section = Section("Time", "Late mail", chart=Bars(["a"], series, "Share"))
    _, slide = slides_of(written(house_template(), [section]))
    (chart,) = (shape.chart for shape in slide.shapes if shape.has_chart)
    assert chart._chartSpace.xpath("//c:ser/c:spPr/a:solidFill/*/@val") == ["0072B2", "D55E00"]


def tables_of(content):
    shapes = (shape for slide in slides_of(content) for shape in slide.shapes)
    return [shape.table for shape in shapes if getattr(shape, "has_table", False)]


def smallest_type(tables):
    return min(int(size) for table in tables for size in table._tbl.xpath(".//a:rPr/@sz")) / 100


def test_a_large_heat_table_goes_on_in_readable_type_and_on_one_scale(written):
    values = np.arange(1, 71).reshape(2, 35)
    days, labels = [f"03-{day:02}" for day in range(35)], values.astype(str).tolist()
    heat = Heat(days, ["West", "East"], values.tolist(), labels, "Day", "Hub")
    tables = tables_of(written(house_template(), [Section("Days", "Loads", chart=heat)]))
    assert smallest_type(tables) >= 9
    cells = [cell for table in tables for cell in table.iter_cells() if cell.text.isdigit()]
    shades = {int(c.text): int(c._tc.xpath("a:tcPr//a:alpha/@val")[0]) for c in cells}
    assert shades == {value: 1000 * value for value in range(1, 71)}


def test_a_wide_table_goes_on_with_its_first_column_repeated(written):
    figures = {f"Figure {number}": [1_000_000 + number] for number in range(16)}
    section = Section("Costs", "In full", table=pd.DataFrame({"Scenario": ["Base"]} | figures))
    tables = tables_of(written(house_template(), [section]))
    rows = [[cell.text for cell in table.rows[1].cells] for table in tables]
    assert smallest_type(tables) >= 8 and {row[0] for row in rows} == {"Base"}
    assert [text for row in rows for text in row[1:]] == [f"{v:,}" for (v,) in figures.values()]


def test_what_a_slide_has_no_room_for_is_in_its_notes(written):
    bullets = [f"Point {number}: {'word ' * 300}end" for number in range(9)]
    section = Section("Why", "Title " * 200, "Lead " * 900, bullets=bullets)
    _, slide = slides_of(written(None, [section]))
    assert sum(map(len, texts_of(slide))) < 5000
    notes = slide.notes_slide.notes_text_frame.text
    assert all(text in notes for text in (section.title, section.lead, *bullets))


def test_long_names_are_shortened_and_stay_distinct_and_none_reverses_a_sentence():
    line = line_scenario()
    hubs = tuple(replace(h, name=f"{'Long ' * 300}{h.id}{' name' * 300}") for h in line.hubs)
    offices = tuple(replace(office, name=f"\u202e{office.label}") for office in line.offices)
    made = slides_of(slides.slide_deck(report_on(replace(line, hubs=hubs, offices=offices))))
    texts = [text for slide in made for text in texts_of(slide)]
    assert max(map(len, texts)) < 400 and not any("\u202e" in text for text in texts)
    assert "costs" in made[1].shapes.title.text
    assert hubs[-1].name in made[1].notes_slide.notes_text_frame.text
    (loads,) = (slide for slide in made if "HUB LOADS" in texts_of(slide))
    (names,) = (list(s.chart.plots[0].categories) for s in loads.shapes if s.has_chart)
    assert len(set(names)) == len(names) > 1


def test_a_name_does_not_reorder_the_sentence_on_a_page():
    assert "\u202e" not in markup.headline("Closing \u202eEast costs 84 more")
    assert "חיפה\u200e: 84" in markup.bullets(["חיפה: 84"])
