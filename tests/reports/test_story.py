"""What the slides and pictures say when little differs, or little is proven."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pptx import Presentation

import postscen
from builders import line_scenario
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.claims.service import late_places_title
from postscen.analysis.comparison import Difference
from postscen.charts.plans import hub_to_hub_compared
from postscen.charts.shapes import Bars, Curve, Lines, Series
from postscen.generate.examples import examples
from postscen.model import changes, words
from postscen.model.variants.variant import Variant
from postscen.reports.columns import as_texts
from postscen.reports.deck.box import Box
from postscen.reports.deck.charts import add_chart
from postscen.reports.deck.template import open_template
from postscen.reports.report import Report
from postscen.reports.story import assumptions, sections_of
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study

LINE = line_scenario()


def solved(name, *edits, scenario=LINE):
    variant = Variant(scenario, edits)
    return solved_case(name, variant, postscen.solve(variant.scenario, "exact"))


def finished(kind, scenario=LINE):
    study, outcomes = new_study(scenario, Design(kind=kind, time_limit=30)), {}
    run_study(study, outcomes.__setitem__, lambda: False)
    return study.with_outcomes(outcomes)


def test_a_plan_that_stays_gets_no_empty_slide_and_is_split_by_leg():
    cases = solved("Base"), solved("More", changes.ScaleVolume(factor=1.01))
    difference, sections = Difference(*cases), sections_of(Report(cases))
    assert difference.keeps_plan
    assert sections[0].bullets[0].startswith(f"Changed: {difference.inputs[0]}.")
    assert "What changed" not in [section.topic for section in sections]
    assert all(len(section.maps) <= 1 for section in sections)
    steps = dict(difference.steps())
    assert steps["Trunk"] == pytest.approx(
        cases[1].priced.breakdown.trunk - cases[0].priced.breakdown.trunk
    )
    assert sum(steps.values()) == pytest.approx(cases[1].cost - cases[0].cost)


def test_the_slide_of_changes_counts_inputs_and_moves():
    (russia,) = examples(["Russia"])
    closing = changes.SetHubStatus(hubs=(russia.hubs[4].id,), status="closed")
    edits = closing, changes.ScaleVolume(factor=0.5)
    cases = solved("Base", scenario=russia), solved("Closed", *edits, scenario=russia)
    (slide,) = (s for s in sections_of(Report(cases)) if s.topic == "What changed")
    assert slide.title.startswith(f"The inputs differ from “Base” in {len(slide.bullets)} ways. ")
    assert f"differs for {len(slide.table)} office" in slide.title


def test_a_rule_of_several_cases_is_stated_once():
    rule = changes.SetSameHub(same_hub=True)
    cases = solved("A", rule), solved("B", rule, changes.ScaleVolume(factor=0.9)), solved("C")
    (stated,) = (text for text in assumptions(Report(cases)) if text.startswith("In “"))
    assert stated.startswith("In “A” and “B”: ")


def test_volumes_side_by_side_share_their_hubs_and_scale():
    (australia,) = examples(["Australia"])
    closing = changes.SetHubStatus(hubs=(australia.hubs[5].id,), status="closed")
    cases = solved("Base", scenario=australia), solved("Closed", closing, scenario=australia)
    heats = hub_to_hub_compared(cases, 20)
    assert heats[0].rows == heats[1].rows and australia.hubs[5].label in heats[1].rows
    assert heats[0].darkest == heats[1].darkest == np.max([heat.values for heat in heats])
    for case, heat in zip(cases, heats, strict=True):
        order = [case.hub_names.index(name) for name in heat.rows]
        assert np.square(heat.values) == pytest.approx(case.trunk_volume[np.ix_(order, order)])


def test_a_study_s_map_colours_only_what_is_proven():
    study = finished("hub-outage")
    assert "Costs more" in [key.text for key in study.map().keys]
    unproven = {
        number: replace(outcome, result=replace(outcome.result, lower_bound=0.0))
        for number, outcome in study.outcomes.items()
        if outcome.result.plan
    }
    keys = {key.text for key in study.with_outcomes(unproven).map().keys}
    assert "Too close to call" in keys and not keys & {"Costs more", "Saves", "Costs the same"}


def test_moves_are_counted_in_whole_numbers():
    step = finished("moves").chart().x_step
    assert step >= 1 and step % 1 == 0


def test_one_office_that_leads_in_late_mail_both_ways_is_named_once():
    flows = np.ones(LINE.flows.shape)
    flows[0, :] = flows[:, 0] = 5
    tariffs = [replace(tariff, speed=50) for tariff in LINE.tariffs]
    settings = replace(LINE.settings, promise_hours=0.01)
    scenario = replace(LINE, flows=flows, tariffs=tariffs, settings=settings)
    name = LINE.offices[0].label
    assert late_places_title(todays_case("Today", Variant(scenario))) == (
        f"More late mail starts in {name} than anywhere else, and more ends there"
    )


def test_only_a_full_hub_is_at_100_percent():
    for sign, distance in itertools.product((-1, 1), (4e-4, 1e-4, 3e-5)):
        assert words.percent(1 + sign * distance) != "100%"
    assert [words.percent(use) for use in (0.9997, 1, 0.995)] == ["99.97%", "100%", "99.5%"]


def test_a_small_part_is_not_rounded_to_nothing():
    shares = [words.whole_percent(share) for share in (0, 0.0038, 0.144, 0.997, 1)]
    assert shares == ["0%", "0.38%", "14%", "99.7%", "100%"]


def test_large_amounts_get_no_decimals_from_small_neighbours():
    table = pd.DataFrame({"At least": [18_849.529, -9.633, -9.633], "Cost per unit": [0.5, 1, 200]})
    _, rows = as_texts(table, LINE.settings)
    assert rows[:2] == [["+18,849", "0.500"], ["−10", "1.000"]]


def drawn(chart):
    deck = Presentation()
    slide = deck.slides.add_slide(deck.slide_layouts[6])
    add_chart(slide, chart, Box(0, 0, 600, 400), open_template(None).plain.look)
    return slide.shapes[0].chart.plots[0].series[0]


@pytest.mark.parametrize("is_curve", [False, True])
def test_a_slide_draws_the_proven_ranges_that_its_legend_names(is_curve):
    values, ranges = [10.0, 20.0, 5.0], ([7.0, 20.0, np.nan], [11.0, 24.5, np.inf])
    bars = Bars(list("abc"), [Series("Cost", values, "#0072B2", ranges=ranges)], "Cost")
    lines = Lines([Curve("Cost", [1, 2, 3], values, "#0072B2", ranges=ranges)], "x", "Cost")
    series = drawn(lines if is_curve else bars)._element
    for side, lengths in (("plus", [1, 4.5, 0]), ("minus", [3, 0, 0])):
        assert list(map(float, series.xpath(f"c:errBars/c:{side}//c:v/text()"))) == lengths
    (following,) = series.xpath("c:errBars/following-sibling::*[1]")
    assert following.tag.endswith("xVal" if is_curve else "cat")


def test_a_labelled_bar_on_a_slide_states_a_wide_range_rounded_outwards():
    ranges = [-120.4, 499.0], [1300.2, 501.0]
    series = Series("Extra", [1000, 500], "#0072B2", ["+1,000", "+500"], ranges)
    points = drawn(Bars(["A", "B"], [series], "Extra", horizontal=True)).points
    texts = [point.data_label.text_frame.text for point in points]
    assert texts == ["+1,000 (proven: −121 to 1,301)", "+500"]
