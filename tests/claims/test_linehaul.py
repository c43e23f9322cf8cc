"""What is said about a plan's lanes and routes, and about how they differ from today's."""

import io
import json
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import openpyxl
import pytest
from pptx import Presentation

from builders import line_scenario
from postscen import Plan, Route
from postscen.analysis.claims import comparisons
from postscen.analysis.claims.why import alternatives_table, reasons_table
from postscen.analysis.claims.why_routes import ways_statement, ways_table
from postscen.analysis.comparison import Difference
from postscen.analysis.other_ways import ways_between
from postscen.analysis.today import Today
from postscen.charts.change_maps import difference_map
from postscen.model.costs.pricing import price
from postscen.model.scenario import Lane
from postscen.reports.formats import WRITERS
from postscen.reports.report import Report
from postscen.reports.story import sections_of
from routed_plans import (
    AT_HOME,
    corridor,
    found,
    lanes_and_routes,
    random_case,
    random_plan,
    rerouted,
    today_of,
    with_middle,
)
from seeds import seeds


def test_a_plan_that_moves_no_office_says_that_it_saves_on_the_linehaul():
    today, case = today_of(corridor()), rerouted(corridor())
    title, lead = comparisons.against_today(case, Today(today).among([case]))
    assert title == (
        "Against today, this plan costs 300 EUR less a day (−22.7%). "
        "No office moves: today's cost falls through the linehaul alone."
    )
    assert lead.startswith("In the linehaul, 1 lane closes and 1 route changes.")
    assert "The saving against today is certain" in lead
    report = Report([today, case])
    assert report.advice[1] == (
        "Do: Move no office; close the trunk lane from West to East and change the route from "
        "West to East."
    )
    assert list(report.summary.iloc[1, -5:]) == [3, 0, 1, 0, 1]
    assert comparisons.inputs_title(report.differences).endswith("only the plan changes")
    assert "same plan" not in comparisons.two_plans_sentence(report.differences[0])
    assert [link.hubs for link in difference_map(report.differences[0]).links] == [("W", "E")]
    (slide,) = (section for section in sections_of(report) if section.topic == "Linehaul")
    assert slide.title == "The linehaul runs 3 lanes, and costs 1,020 EUR a day."
    assert slide.bullets[:4] == [
        "Today it runs 4 lanes, and costs 1,320 EUR a day. "
        "In the linehaul, 1 lane closes and 1 route changes.",
        "Vehicles make 2 trips on 2 of the lanes, 90% full.",
        "9.8% of the mail between hubs is transferred, at Middle.",
        "Rail runs 1 lane with 20 kg.",
    ]


def test_a_saving_that_makes_mail_late_says_so():
    scenario = corridor(modes=(), current_routes=()).with_settings(promise_hours=6.5)
    today, case = today_of(scenario), rerouted(scenario)
    lead = comparisons.against_today(case, Today(today).among([case])).lead
    assert "Mail on time falls from 100% to 90.1%." in lead


def test_less_mail_is_no_saving_of_the_linehaul():
    less = rerouted(corridor(flows=corridor().flows / 3))
    said = comparisons.comparison_statement(
        today := today_of(corridor()), [Difference(today, less)]
    )
    assert "No office moves, but the linehaul changes" in str(said)
    assert "certain, and" not in str(said)


def test_a_route_that_no_mail_takes_changes_nothing():
    idle = rerouted(corridor(), [Route("M", "W", tariff="trunk")])
    assert Difference(today_of(corridor()), idle).keeps_plan
    assert not Difference(today_of(corridor()), rerouted(corridor())).keeps_plan


def test_holding_the_offices_is_set_against_today_and_not_against_moving_them():
    today, held = today_of(corridor()), rerouted(corridor().with_settings(max_moves=0))
    one_hub = dict.fromkeys(AT_HOME, "M")
    replanned = found(corridor(), Plan(one_hub, one_hub))
    assert comparisons.against_today(held, Today(today, replanned)).title == (
        "With no office moved, this plan costs 300 EUR less a day (−22.7%) than today. "
        "The saving comes from the linehaul alone."
    )


def test_two_searched_plans_are_not_ranked_as_if_proven_but_there_is_still_advice():
    today, both = today_of(corridor()), (Route("W", "E", "M"), Route("E", "W", tariff="trunk"))
    other = rerouted(with_middle(corridor(), transfer_capacity=99), name="Limit")
    replanned = found(corridor(), Plan(AT_HOME, AT_HOME, both), gap=0.6)
    report = Report([today, other], today=Today(today, replanned))
    assert (replanned.cost, other.cost) == pytest.approx((1190, 1020))
    assert "not yet certain" in report.statement.title
    assert "two searched plans and is not proven" in report.statement.lead
    assert "The saving against today is certain" in report.statement.lead
    decide, do, risk = report.advice
    assert "that plan takes the Middle hub past its transfer capacity" in risk
    assert "“Limit” is ahead by 170 EUR a day, which a longer search could reverse" in decide
    assert do.startswith("Do: For “Limit”, ") and "close the trunk lane from West to East" in do


@pytest.mark.parametrize("seed", seeds(10))
def test_the_changes_are_those_found_by_following_each_flow(seed):
    before = random_case(seed)
    after = found(before.scenario, random_plan(before.scenario, seed + 101), name="After")
    (old, old_routes), (new, new_routes) = map(lanes_and_routes, (before, after))
    changes = Difference(before, after).linehaul
    assert set(changes.opened) == new.keys() - old.keys()
    assert set(changes.closed) == old.keys() - new.keys()
    assert set(changes.switched) == {lane for lane in new if old.get(lane, new[lane]) != new[lane]}
    assert set(changes.rerouted) == {
        p for p in new_routes if new_routes[p] != old_routes.get(p, "")
    }
    assert len(reasons_table(Difference(before, after)))


def altered(case, way):
    ids, plan = list(case.scenario.hub_index), case.priced.plan
    rows, hubs = {(r.start, r.end): r for r in plan.routes}, [ids[hub] for hub in way.hubs]
    pair = hubs[0], hubs[-1]
    rows[pair] = replace(rows.get(pair, Route(*pair)), via="".join(hubs[1:-1]))
    for lane, tariff in zip(pairwise(hubs), way.tariffs, strict=True):
        rows[lane] = replace(rows.get(lane, Route(*lane)), tariff=tariff)
    return price(case.scenario, replace(plan, routes=tuple(rows.values())))


def test_each_other_way_costs_and_breaks_what_the_whole_altered_plan_does():
    seen = Counter()
    for seed in seeds(12):
        case = random_case(seed)
        pairs = [(a, b) for a, b in np.argwhere(case.priced.pair_volume).tolist() if a != b]
        for pair in pairs[:3]:
            ways = ways_between(case, *pair)
            assert [way.extra_cost for way in ways if way.is_taken] == [0]
            assert len({way.hubs for way in ways}) == 3
            for way in ways:
                whole = altered(case, way)
                assert case.cost + way.extra_cost == pytest.approx(whole.cost)
                assert bool(way.obstacles) == bool(set(whole.breaches) - set(case.priced.breaches))
                seen[bool(way.obstacles), way.extra_cost < 0] += 1
            assert len(ways_table(case, ways)) == len(ways)
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("scenario", "obstacle"),
    [
        (
            with_middle(corridor(), transfer_capacity=4),
            "Middle is 1 kg over its transfer capacity.",
        ),
        (with_middle(corridor(), transfer_cost=None), "Middle allows no transfers."),
        (corridor(route_locks=[Route("W", "E")]), "The fixed route from West to East is not kept."),
    ],
)
def test_why_names_what_stops_a_cheaper_way(scenario, obstacle):
    case = today_of(scenario)
    title, lead = ways_statement(case, ways_between(case, 0, 2))
    assert title == "The 5 kg from West to East go direct on the usual tariff."
    assert lead.startswith("No other way can be taken. Going through Middle on the usual tariff")
    unpaid = "" if scenario.hubs[1].transfers else " before paying for the transfer"
    assert lead.endswith(f"EUR less a day{unpaid}, but cannot be done: {obstacle}")


def test_why_prices_the_other_mode_and_knows_a_barred_road():
    case = rerouted(corridor())
    table = ways_table(case, ways_between(case, 2, 0))
    assert table.to_numpy().tolist() == [
        ["Direct", "Rail", 9, 0, "Nothing: the plan goes this way"],
        ["Direct", "Usual", 6, 170, "Only its cost"],
        ["Through Middle", "Usual", 7, 230, "Only its cost"],
    ]
    case = rerouted(corridor(lanes=[Lane("trunk", "W", "E", allowed=False)]))
    assert ways_between(case, 0, 2)[0].obstacles == ("No usable lane from West to East.",)


def test_an_office_is_told_when_transfers_or_a_fixed_route_stop_its_move():
    case = rerouted(with_middle(corridor(), transfer_capacity=5))
    assert "A hub would pass on more than it can" in set(
        alternatives_table(case, 1)["What stops it"]
    )
    case = rerouted(corridor(route_locks=[Route("M", "W", "E")]))
    assert "Its mail would not keep a fixed route" in set(
        alternatives_table(case, 2)["What stops it"]
    )


@pytest.mark.parametrize("seed", [0, 3, 6])
def test_every_file_is_written_and_has_the_linehaul(seed):
    before = random_case(seed)
    after = found(before.scenario, random_plan(before.scenario, seed + 101), name="After")
    files = {ending: write(Report([before, after])) for ending, write in WRITERS.items()}
    book = openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))
    assert {"Trunk lanes", "Feeders", "Where to send", "Linehaul changes"} <= set(book.sheetnames)
    titles = [slide.shapes.title.text for slide in Presentation(io.BytesIO(files[".pptx"])).slides]
    assert sum(title.startswith("The linehaul runs") for title in titles) == 1
    assert b"The linehaul runs" in files[".html"]
    old, new = (lanes_and_routes(case)[0].keys() for case in (before, after))
    (effect,) = json.loads(files[".json"])["effects"]
    assert set(map(tuple, effect["lanes_opened"])) == new - old
    drawn = [feature["properties"] for feature in json.loads(files[".geojson"])["features"]]
    trunks = {(each["from"], each["to"]) for each in drawn if each.get("leg") == "trunk"}
    assert {(start, end) for start, end in trunks if start != end} == new


def test_a_scenario_without_a_linehaul_has_no_word_of_it():
    scenario, hubs = line_scenario(), {"A": "W", "B": "E", "C": "E"}
    report = Report([today_of(scenario), found(scenario, Plan(hubs, hubs))])
    assert "inehaul" not in repr(sections_of(report)) and "Trunk lanes" not in report.summary
    assert "lanes_opened" not in WRITERS[".json"](report).decode()


def test_a_plan_with_one_hub_has_an_empty_linehaul():
    one_hub = dict.fromkeys(AT_HOME, "M")
    report = Report([today_of(corridor()), found(corridor(), Plan(one_hub, one_hub))])
    (slide,) = (section for section in sections_of(report) if section.topic == "Linehaul")
    assert slide.title == "No mail goes from one hub to another."
    assert "4 lanes close" in slide.bullets[0] and not slide.maps[0].links
    assert all(WRITERS[ending](report) for ending in (".xlsx", ".geojson"))
