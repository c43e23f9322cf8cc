from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario, with_random_rules
from postscen.analysis import tables
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.claims.comparisons import against_parent
from postscen.analysis.claims.differences import difference_proof
from postscen.analysis.claims.methods import exact_against_heuristic
from postscen.analysis.comparison import Difference, side_by_side
from postscen.analysis.inputs import input_differences
from postscen.analysis.summary import summary_table
from postscen.analysis.tariff_curve import curve_pieces, oddities, priced_volumes
from postscen.charts.change_maps import difference_map
from postscen.charts.maps import plan_map
from postscen.generate.network import Recipe, generate
from postscen.model import changes, words
from postscen.model.result import Plan, Result, status_of
from postscen.model.scenario import Assignment
from postscen.model.tariff import Band, Tariff
from postscen.model.variants.variant import Variant
from postscen.reports.report import Report

BREAKDOWNS = [tables.hub_table, tables.office_table, tables.lane_table, tables.band_table]
CLOSED, REOPENED = (changes.SetHubStatus(hubs=("W",), status=s) for s in ("closed", "open"))
DOUBLED = changes.ScaleVolume(factor=2)


def solved(scenario, *edits, method="exact", gap=0):
    variant = Variant(scenario, edits)
    return solved_case(
        "Case", variant, postscen.solve(variant.scenario, method, gap=gap, threads=1)
    )


def test_every_breakdown_sums_to_the_total():
    for seed in range(25):
        case = solved(random_scenario(seed, restrictive=False))
        for table_of in BREAKDOWNS:
            assert table_of(case)["Cost"].sum() == pytest.approx(case.cost)
        routes = (tables.route_table(case, *pair) for pair in np.argwhere(case.scenario.flows))
        variable = case.cost - case.priced.breakdown.fixed
        assert sum(route["Cost"].sum() for route in routes) == pytest.approx(variable)


def test_overflow_and_moves_are_in_every_breakdown_only_where_they_cost():
    parts = set()
    for seed in range(25):
        case = solved(with_random_rules(random_scenario(seed, restrictive=False), seed))
        if case is None:
            continue
        for table_of in BREAKDOWNS:
            assert table_of(case)["Cost"].sum() == pytest.approx(case.cost)
        for table in (tables.hub_table(case), tables.office_table(case)):
            for part in ("Overflow", "Moves"):
                cost = getattr(case.priced.breakdown, part.lower())
                assert table[part].sum() == pytest.approx(cost) if cost else part not in table
            parts |= set(table)
    assert {"Overflow", "Moves"} <= parts


def test_changes_to_rules_are_told():
    edits = changes.SetSameHub(same_hub=True), changes.SetOverflowCost(hubs=("W",), amount=2)
    old, new = Variant(line_scenario()), Variant(line_scenario(), edits)
    assert input_differences(old, new) == [
        "One hub for both directions",
        "West: overflow at 2 EUR per kg",
    ]
    assert input_differences(new, old) == [
        "West: overflow cost 2 → hard capacities",
        "One hub for both directions yes → no",
    ]
    limited = (changes.LimitMoves(most=1),)
    adopted = (*limited, changes.AdoptPlan(plan=Plan({"A": "E"}, {})))
    found = input_differences(*(Variant(line_scenario(), own) for own in (limited, adopted)))
    assert found == ["Moves are counted from another plan for today"]


def test_a_comparison_gives_the_moves_that_the_limit_counts():
    everyone_east = [Assignment(office, "E", "E") for office in "ABC"]
    scenario = line_scenario(current=everyone_east)
    title, lead = against_parent(solved(scenario, changes.LimitMoves(most=0)), solved(scenario))
    assert title.endswith("The plan differs for 2 offices.")
    assert lead.endswith("From today's plan it makes 0 moves.")


def test_key_figures_by_hand():
    figures = tables.key_figures(todays_case("Today", Variant(line_scenario())))
    assert figures.volume_km == 70 * 100 + 70 * 100 + (20 + 40 + 50 + 60) * 300
    assert figures.average_km == figures.volume_km / 210


def test_closing_a_hub_in_words_tables_and_maps():
    closed = changes.SetHubStatus(hubs=("W",), status="closed")
    difference = Difference(
        todays_case("Today", Variant(line_scenario())), solved(line_scenario(), closed)
    )
    # Everything goes through East: (30 × 300 + 70 × 200) × 2 + (80 × 300 + 70 × 200) × 3 = 160,000.
    title, lead = Report([difference.baseline, difference.case]).statement
    assert title.endswith("“Case” costs 108,000 EUR more a day (+205.1%).")
    assert lead.startswith("Against today. 2 offices move.")
    assert difference.old_plan_cost is None
    assert list(difference.moved_table()["Office"]) == ["Bern", "Aden"]
    assert difference.inputs == ["West closed"]
    assert input_differences(Variant(line_scenario()), Variant(difference.case.scenario)) == [
        "Closed: West"
    ]
    picture = difference_map(difference)
    assert [spot.id for spot in picture.spots if spot.hollow] == ["W"]
    assert len(picture.links) == 8


def test_different_networks_compare_and_different_currencies_do_not():
    small, large = solved(generate(Recipe("DE", 10, 3))), solved(generate(Recipe("DE", 12, 4)))
    assert Difference(small, large).inputs[0].startswith("Offices added: ")
    table = side_by_side([small, large], tables.office_table, ["Office"])
    assert (len(table), table[0].sum(), table[1].sum()) == pytest.approx(
        (12, small.cost, large.cost)
    )
    roubles = solved(generate(Recipe("DE", 10, 3, currency="RUB")))
    assert "not subtracted" in difference_proof(Difference(small, roubles))
    assert summary_table([small, roubles])["Difference"].isna().all()


def test_a_network_across_180_degrees_is_drawn_in_one_piece():
    case = todays_case("Fiji", Variant(generate(Recipe("FJ", 12, 3))))
    offices = (replace(case.scenario.offices[-1], lon=-178.8), *case.scenario.offices[:-1])
    picture = plan_map(todays_case("Fiji", Variant(replace(case.scenario, offices=offices))))
    assert np.ptp([spot.position[0] for spot in picture.spots]) < 5
    assert all(abs(link.start[0] - link.end[0]) < 5 for link in picture.links)
    assert all(np.abs(np.diff(ring[:, 0])).max() < 90 for ring in picture.frame.land)


def test_the_tariff_curve_jumps_and_oddities_are_named():
    scenario = line_scenario()
    volumes, km = priced_volumes(scenario, "trunk", todays_case("Today", Variant(scenario)))
    assert (sorted(volumes), km) == ([20, 40, 50, 60], 300)
    capped = Tariff("trunk", [scenario.tariffs[1].bands[0], Band(55, per_unit_km=0.25)])
    falling, beyond = oddities(scenario, capped, km, volumes)
    assert "just over 45 kg the price falls from 6,850 to 3,375 EUR" in falling
    assert "1 consignment of over 55 kg" in beyond
    vans = curve_pieces(Tariff("t", [Band(fixed=5, vehicle_size=10)]), 1, 25)
    assert [set(costs) for _, costs in vans] == [{5}, {10}, {15}]


@pytest.mark.parametrize(
    ("cost", "bound", "title", "lead"),
    [
        (990, 990, "costs 10 EUR less a day (−1%) than", "is proven optimal after 12 s."),
        (
            1010,
            1000 / 1.05,
            "costs 10 EUR more a day (+1%) than",
            "is proven within 6.1% after",
        ),
        (1000, 0, "costs the same as", "is without a proof after 12 s."),
    ],
)
def test_the_exact_method_against_the_heuristic(cost, bound, title, lead):
    results = [
        Result("heuristic", "feasible", "", 1000, 900, 1),
        Result("exact", status_of(cost, bound), "", cost, bound, 12),
    ]
    statement = exact_against_heuristic(results, line_scenario().settings)
    assert statement.title.endswith(f"{title} the heuristic's.")
    assert statement.lead.startswith(f"The exact method's {lead}")
    assert statement.lead.endswith("The heuristic's is proven within 11.2% after 1.0 s.")


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([CLOSED, REOPENED], []),
        ([changes.AdoptPlan(plan=Plan({"A": "E"}, {}))], []),
        ([CLOSED, DOUBLED, REOPENED], ["Total volume 210 → 420 kg"]),
        ([DOUBLED, DOUBLED], ["All volumes +100%"] * 2),
        ([changes.SetLane(leg="trunk", start="W", end="E", allowed=True)], []),
        (
            [changes.CapLegLength(leg="trunk", km=400), REOPENED],
            ["Longest trunk lane, km no limit → 400"],
        ),
    ],
)
def test_only_inputs_that_differ_are_named(edits, expected):
    base = line_scenario()
    assert input_differences(Variant(base), Variant(base, tuple(edits))) == expected


def test_flows_are_compared_by_office_and_not_by_position():
    base = line_scenario()
    reordered = replace(base, offices=base.offices[::-1], flows=base.flows[::-1, ::-1])
    assert input_differences(Variant(base), Variant(reordered)) == []
    assert input_differences(Variant(base), Variant(replace(reordered, flows=base.flows))) == [
        "The same total volume, spread differently"
    ]


def test_limits_are_rounded_outwards_but_not_by_noise():
    assert [words.rounded_down(v) for v in (100.9, 99.99999999, 1.239, -1.231)] == [
        100,
        100,
        1.23,
        -1.24,
    ]
    assert [words.rounded_up(v) for v in (100.1, 100.00000001, 0.01231)] == [101, 100, 0.0124]


def test_a_gap_is_never_rounded_down():
    assert [words.proven_percent(gap) for gap in (0.00101, 0.0301, 1e-7)] == [
        "0.11%",
        "3.1%",
        "0.001%",
    ]
