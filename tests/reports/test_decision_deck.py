"""A report gives a few slides for the decision and a marked appendix; each is worth showing."""

import io
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image
from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE_TYPE
from pptx.util import Pt

import postscen
from builders import line_scenario, with_everything, with_random_one_offs
from business_cases import depot_scenario, with_hub
from house_templates import with_artwork
from postscen.analysis.case import solved_case, todays_case
from postscen.model.changes import ScaleVolume, SetHubStatus
from postscen.model.scenario import Actual
from postscen.model.variants.variant import Variant
from postscen.reports import story, web
from postscen.reports.brevity import Brevity, fitting
from postscen.reports.deck import slide_maps
from postscen.reports.deck.slides import slide_deck
from postscen.reports.deck.template import TemplateFile
from postscen.reports.report import Report, WithoutPlan
from postscen.reports.solving import solved_report
from postscen.reports.story import assumptions, sections_of
from what_ifs import random_change, roughly_solved, some_run, tiny_network

ORDER = [
    *("Summary", "What to do", "Costs", "Business case", "The real days", "Linehaul"),
    *("Order of work", "Hub loads", "Method and assumptions"),
]
NARROW = TemplateFile("house", with_artwork((None, (0, 0, 345, 540), "003366")))


@pytest.fixture(autouse=True)
def quick_maps(monkeypatch):
    """Drawing takes most of a deck's time, and changes nothing that is tested here."""
    Image.new("RGB", (1, 1)).save(image := io.BytesIO(), "png")
    for module, name in ((slide_maps, "png_of"), (slide_maps, "legend_png"), (web, "png_of")):
        monkeypatch.setattr(module, name, lambda *_: image.getvalue())


def exactly(*variants):
    return solved_report(variants, lambda _, scenario, __: postscen.solve(scenario, "exact"))[0]


@cache
def seeded_report(seed):
    """Of one to six scenarios, with runs cut short, and some with studies or without a plan."""
    random = np.random.default_rng(seed)
    network = tiny_network(seed, random)
    if seed % 3 == 0:
        network = with_random_one_offs(with_everything(seed), seed)
    variants = [Variant(network)]
    variants += [Variant(network, (random_change(network, random),)) for _ in range(seed % 6)]
    runs = [(f"Option {n}", v, some_run(v.scenario, random)) for n, v in enumerate(variants)]
    cases = [todays_case("Today", variants[0]), *(solved_case(*run) for run in runs)]
    missing = [WithoutPlan(name, result) for name, _, result in runs if result.plan is None]
    studies = [roughly_solved(network, "hub-outage", random)] * 2 if seed % 8 == 1 else []
    cases = list(filter(None, cases))
    return Report(cases, studies, without_plan=missing) if cases else seeded_report(seed + 100)


def slides_of(report, template=None):
    return list(Presentation(io.BytesIO(slide_deck(report, template=template))).slides)


def text_of(slide):
    return " ".join(slide.element.xpath("//a:t/text()"))


def tables_of(slide):
    return [shape.table for shape in slide.shapes if getattr(shape, "has_table", False)]


def has_picture(slide):
    return any(s.shape_type in (MSO_SHAPE_TYPE.PICTURE, MSO_SHAPE_TYPE.CHART) for s in slide.shapes)


def is_nearly_empty(slide):
    """The appendix's contents are a grid of cards."""
    rows = sum(len(table.rows) for table in tables_of(slide))
    letters = len(text_of(slide)) - len(slide.shapes.title.text)
    return not (has_picture(slide) or rows >= 4 or letters >= 280 or len(slide.shapes) >= 7)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_every_deck_is_short_marked_full_and_loses_nothing(seed):
    report = seeded_report(seed)
    cover, *slides = slides_of(report, NARROW if seed % 2 else None)
    is_appendix = ["APPENDIX · " in text_of(slide) for slide in slides]
    assert is_appendix == sorted(is_appendix) and 1 + is_appendix.count(False) <= 8
    groups = cover.part.package.presentation_part._element.xpath("//*[local-name()='section']")
    assert {group.get("name"): [int(each.get("id")) for each in group[0]] for group in groups} == {
        "Decision": [cover.slide_id, *(s.slide_id for s, a in zip(slides, is_appendix) if not a)],
        "Appendix": [slide.slide_id for slide, a in zip(slides, is_appendix) if a],
    }
    titles = [slide.shapes.title.text.rstrip(".") for slide in slides]
    assert len(set(titles)) == len(titles)
    assert not [title for title, slide in zip(titles, slides) if is_nearly_empty(slide)]
    assert has_picture(slides[0])
    topics = [section.topic for section in sections_of(report) if not section.in_appendix]
    assert topics == [topic for topic in ORDER if topic in topics]
    told = " ".join(f"{text_of(s)} {s.notes_slide.notes_text_frame.text}" for s in slides)
    for text in (*report.statement, *report.advice, *report.remarks, *assumptions(report)):
        sentences = re.split(r"(?<=\.) ", text.removeprefix("Decide: "))
        assert all(sentence in told for sentence in sentences), text
    for table in (table for slide in slides for table in tables_of(slide)):
        assert min(map(int, table._tbl.xpath(".//a:rPr/@sz"))) >= 1000
        headings = [cell.text for cell in table.rows[0].cells]
        assert ("At least" in str(headings)) == ("At most" in str(headings))
    for shape in (shape for slide in slides for shape in slide.shapes):
        assert shape.left + shape.width <= Pt(960) and shape.top + shape.height <= Pt(540)


def test_the_order_of_work_opens_the_appendix_where_everything_applies(monkeypatch):
    report = exactly(Variant(depot_scenario()))
    assert "Order of work" in [s.topic for s in sections_of(report) if not s.in_appendix]
    for name, topic in (("days_section", "The real days"), ("linehaul_section", "Linehaul")):
        section = replace(sections_of(report)[0], topic=topic, title=topic)
        monkeypatch.setattr(story, name, lambda _, section=section: [section])
    texts = list(map(text_of, slides_of(report)))
    assert ["APPENDIX · " in text for text in texts].index(True) == 8
    assert "METHOD AND ASSUMPTIONS" in texts[7] and "APPENDIX · ORDER OF WORK" in texts[9]


def test_the_title_on_several_plans_names_the_cheapest_that_can_be_chosen():
    line = line_scenario()
    less = Variant(line.with_settings(name="Less"), (ScaleVolume(factor=0.5),))
    closed = SetHubStatus(hubs=("E",), status="closed")
    report = exactly(Variant(line), less, Variant(line.with_settings(name="Closed"), (closed,)))
    costs = {case.name: case.cost for case in report.plans}
    assert min(costs, key=costs.get) == "Less"
    del costs["Less"]
    section = next(section for section in sections_of(report) if section.topic == "Costs")
    assert section.title.endswith(f"none costs less than “{min(costs, key=costs.get)}”")
    assert list(section.bullets) == ["Less: All volumes −50%", "Closed: East closed"]


def test_the_contents_name_the_slides_of_each_topic():
    slides = slides_of(seeded_report(5))
    (contents,) = (slide for slide in slides if "APPENDIX · CONTENTS" in text_of(slide))
    cards = (re.match(r"Slides? (\d+)–?(\d*)\n(.*)", shape.text) for shape in contents.shapes)
    listed = {
        number: topic
        for first, last, topic in (card.groups() for card in cards if card)
        for number in range(int(first), int(last or first) + 1)
    }
    assert list(listed) == list(range(slides.index(contents) + 2, len(slides) + 1))
    assert all(f"· {topic.upper()}" in text_of(slides[n - 1]) for n, topic in listed.items())


def test_the_web_page_has_the_same_titles_and_marks_its_appendix():
    report = seeded_report(5)
    decision, appendix = web.web_page(report).decode().split("<body>")[1].split("<h1>Appendix")
    for section in sections_of(report):
        assert f">{web.escape(section.title)}</h2>" in (decision, appendix)[section.in_appendix]


@pytest.mark.parametrize(("spent", "is_off"), [(1.01, False), (1.3, True)])
def test_the_variance_is_among_the_assumptions_and_a_warning_is_beside_the_savings(spent, is_off):
    scenario = depot_scenario()
    fixed = todays_case("", Variant(scenario)).priced.breakdown.fixed
    _, *slides = slides_of(
        exactly(Variant(replace(scenario, actuals=(Actual("fixed", spent * fixed),))))
    )
    *findings, method = (text for text in map(text_of, slides) if "APPENDIX · " not in text)
    assert "against actuals of" in method and len(findings) >= 4
    assert all(("Treat savings with care" in text) == is_off for text in findings[:4])


def test_a_case_that_runs_out_of_room_charts_the_years_that_it_has():
    report = exactly(Variant(with_hub(depot_scenario(), "N", inbound_capacity=115)))
    slide = next(slide for slide in slides_of(report) if "BUSINESS CASE" in text_of(slide))
    assert "APPENDIX" not in text_of(slide) and "runs out of room in year 3" in text_of(slide)
    (chart,) = (shape.chart for shape in slide.shapes if shape.has_chart)
    npvs = {series.name: list(series.values) for series in chart.plots[0].series}
    assert npvs["Against today"] == pytest.approx([-60_000, -10_000, 38_760.33])


def test_a_scenario_without_a_plan_is_named_on_the_summary():
    line = line_scenario()
    closed = SetHubStatus(hubs=tuple(line.hub_index)[1:], status="closed")
    hubs = tuple(replace(hub, outbound_capacity=line.flows.sum()) for hub in line.hubs)
    vast = Variant(
        replace(line, hubs=hubs).with_settings(name="Vast"), (closed, ScaleVolume(factor=9))
    )
    assert "No plan exists for “Vast”" in text_of(slides_of(exactly(Variant(line), vast))[1])


def test_a_full_stop_in_a_name_ends_no_sentence():
    line = line_scenario()
    hubs = (replace(line.hubs[0], name="St. Gallen"), *line.hubs[1:])
    brevity = Brevity(Report([todays_case("", Variant(replace(line, hubs=hubs)))]))
    sentences = ["Closing St. Gallen costs 1.5 Fr. a day.", "“No. 2” is next.", "3 offices move."]
    assert brevity.sentences(" ".join(sentences)) == sentences


def test_a_shortened_lead_keeps_its_caveat_and_the_notes_have_the_rest():
    report = exactly(Variant(line_scenario()))
    lead = f"{'It saves a great deal of money. ' * 20}That is not proven."
    section = Brevity(report).shortened(replace(sections_of(report)[0], lead=lead, notes=()))
    assert len(section.lead) < 240 and section.lead.endswith("That is not proven.")
    assert list(section.notes) == [lead]


@pytest.mark.parametrize(
    "caveat",
    [
        "There is no proof yet of how close this is to the best plan.",
        "How much of this is due to re-planning alone is not known yet.",
        "Not yet certain whether it is dearer or cheaper: “North”.",
        "It cannot carry the mail of 3 of 20 days.",
        "This counts only the 17 of 20 days on which that plan fits.",
        "Against today, it does not pay back in 10 years: its NPV is −4 EUR.",
        "Against today, there is no NPV, as a plan cannot carry the first year's mail.",
        "A set that is not listed may beat them.",
    ],
)
def test_a_caveat_stays_on_a_slide_that_is_full(caveat):
    assert fitting(["It saves 5%.", "12 offices move.", caveat], 20) == ["It saves 5%.", caveat]
