"""Decks in a company's template, and files that are no template."""

import io
import zipfile

import pytest
from lxml import etree
from PIL import Image
from pptx import Presentation
from pptx.util import Pt

import postscen
from builders import line_scenario
from house_templates import ACCENT, FONT, FOOTER, edited, house_template
from postscen.analysis.case import solved_case
from postscen.files.writing.writer import as_workbook
from postscen.model.changes import SetHubStatus
from postscen.model.variants.variant import Variant
from postscen.reports.deck import template
from postscen.reports.deck.slides import slide_deck
from postscen.reports.deck.template import TemplateFile, open_template
from postscen.reports.report import Report
from postscen.reports.story import assumptions, sections_of


@pytest.fixture(scope="module")
def report():
    closed = SetHubStatus(hubs=("E",), status="closed")
    variants = {
        "Line": Variant(line_scenario()),
        "East closed": Variant(line_scenario(), (closed,)),
    }
    return Report([solved_case(n, v, postscen.solve(v.scenario)) for n, v in variants.items()])


def test_the_deck_has_a_title_a_summary_reasons_and_notes(report):
    cover, summary, *others = slides = list(Presentation(io.BytesIO(slide_deck(report))).slides)
    assert cover.shapes.title.text == "“East closed” against “Line”"
    assert summary.shapes.title.text == report.statement.title
    assert "Closing East pays only if" in summary.placeholders[1].text
    texts = [shape.text for slide in others for shape in slide.placeholders]
    assert any(text.startswith("The East hub is closed, which sends") for text in texts)
    for slide in slides:
        assert set(assumptions(report)) < set(slide.notes_slide.notes_text_frame.text.splitlines())


@pytest.mark.slow
@pytest.mark.parametrize(
    "design",
    [
        {"size": (720, 540)},
        {"size": (720, 405), "dark": True, "potx": True},
        {"size": (1920, 1080), "layouts": [1]},
        {"size": (780, 540), "layouts": [5]},
    ],
)
def test_a_template_gives_the_masters_fonts_colours_and_size(report, design):
    content = slide_deck(report, template=TemplateFile("house", house_template(**design)))
    deck = Presentation(io.BytesIO(content))
    assert (deck.slide_width, deck.slide_height) == tuple(map(Pt, design["size"]))
    titles = [slide.shapes.title.text for slide in deck.slides]
    titles.remove("Appendix: the detail behind the decision")
    assert titles[1:] == [section.title for section in sections_of(report)]
    for slide in list(deck.slides)[1:]:
        assert FOOTER in [shape.text for shape in slide.placeholders]
        assert len({shape.shape_id for shape in slide.shapes}) == len(slide.shapes)
        assert all(shape.text for shape in slide.placeholders)
        for shape in slide.shapes:
            assert 0 <= shape.left < shape.left + shape.width <= deck.slide_width
            assert 0 <= shape.top < shape.top + shape.height <= deck.slide_height
    maps = [
        shape.image for slide in deck.slides for shape in slide.shapes if hasattr(shape, "image")
    ]
    corners = {Image.open(io.BytesIO(own.blob)).convert("L").getpixel((-1, -1)) for own in maps}
    assert {shade < 128 for shade in corners} == {design.get("dark", False)}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist())
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith(".xml")}
    assert all(etree.fromstring(xml) is not None for xml in parts.values())
    assert all(own.encode() in parts["ppt/theme/theme1.xml"] for own in (FONT, ACCENT))
    drawn = b"".join(xml for name, xml in parts.items() if "/slides/" in name or "/charts/" in name)
    assert b'"accent1"' in drawn and b"0072B2" not in drawn and b"typeface" not in drawn
    assert not any(b"secret" in xml for xml in parts.values())
    assert deck.element.xpath("//*[local-name()='section']/@name") == ["Decision", "Appendix"]


def without(ending):
    return edited(house_template(), lambda name, member: None if name.endswith(ending) else member)


def replacing(old, new):
    return edited(house_template(), lambda _, member: member.replace(old, new))


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (bytes, "damaged, or no PowerPoint file"),
        (lambda: house_template()[:9000], "damaged"),
        (lambda: without("theme1.xml"), "damaged"),
        (lambda: without("presentation.xml"), "damaged"),
        (lambda: replacing(b"</p:sldMaster>", b""), "damaged"),
        (lambda: as_workbook(Variant(line_scenario())), "no PowerPoint file"),
        (lambda: bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600), "old format, or has a password"),
        (lambda: house_template(layouts=[6]), "no layout with a title"),
        (lambda: house_template(size=(400, 700)), "too narrow"),
        (
            lambda: replacing(
                b"openxmlformats-officedocument.presentationml.presentation.main",
                b"ms-powerpoint.presentation.macroEnabled.main",
            ),
            "macros",
        ),
    ],
)
def test_a_file_that_is_no_template_is_named_with_a_remedy(make, why):
    with pytest.raises(
        postscen.ScenarioError, match=f'"house.pptx" cannot be used: .*{why}.*\\. .'
    ):
        open_template(TemplateFile("house.pptx", make()))


def test_a_vast_template_is_refused(monkeypatch):
    monkeypatch.setattr(template, "MOST_MEGABYTES", 0)
    with pytest.raises(postscen.ScenarioError, match="Delete its slides"):
        open_template(TemplateFile("house.pptx", house_template()))


def test_the_command_takes_a_template_and_checks_it_before_solving(command, tmp_path):
    postscen.save(line_scenario(), tmp_path / "n.zip")
    (tmp_path / "house.pptx").write_bytes(house_template())

    def run(house, out):
        return command("report", "n.zip", "--template", house, "--out", out, cwd=tmp_path)

    assert run("house.pptx", "r.pptx").returncode == 0
    assert Presentation(tmp_path / "r.pptx").slide_width == Pt(720)
    for house, out, why in (
        ("n.zip", "x.pptx", "cannot be used"),
        ("none.pptx", "x.pptx", "there is no file"),
        ("house.pptx", "x.html", "it is for decks"),
        ("house.pptx", "house.pptx", "is the template"),
    ):
        done = run(house, out)
        assert done.returncode == 2 and why in done.stderr and "Proven" not in done.stderr
