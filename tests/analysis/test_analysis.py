from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import enumerated_optimum, line_scenario, random_scenario
from postscen.analysis import tables
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.comparison import Difference, side_by_side, summary_table
from postscen.analysis.inputs import input_differences
from postscen.analysis.methods import what_exact_bought
from postscen.analysis.tariff_curve import curve_pieces, oddities, priced_volumes
from postscen.charts.maps import difference_map, plan_map
from postscen.charts.palette import hub_colours
from postscen.generate.network import Recipe, generate
from postscen.model import changes, words
from postscen.model.result import Result
from postscen.model.scenario import Hub
from postscen.model.tariff import Band, Tariff
from postscen.model.variant import Variant

BREAKDOWNS = [tables.hub_table, tables.office_table, tables.lane_table, tables.band_table]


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


def test_key_figures_by_hand():
    figures = tables.key_figures(todays_case("Today", Variant(line_scenario())))
    assert figures.volume_km == 70 * 100 + 70 * 100 + (20 + 40 + 50 + 60) * 300
    assert figures.average_km == figures.volume_km / 210


def test_the_proven_range_holds_the_true_difference_and_steps_add_up():
    dearer = changes.ScaleTariff(factor=1.3, tariffs=("trunk",))
    for seed in range(25):
        scenario = random_scenario(seed, restrictive=False)
        cases = [solved(scenario, *edits, method="dive", gap=5) for edits in ((), (dearer,))]
        difference = Difference(*cases)
        truth = enumerated_optimum(cases[1].scenario) - enumerated_optimum(scenario)
        assert difference.range[0] - 1e-6 <= truth <= difference.range[1] + 1e-6
        assert ("not yet certain" in difference.proof) == (
            difference.range[0] <= 0 < difference.range[1] - 1e-5
        )
        for by_cause in (True, False):
            assert sum(amount for _, amount in difference.steps(by_cause)) == pytest.approx(
                difference.amount
            )


def test_closing_a_hub_in_words_tables_and_maps():
    closed = changes.SetHubStatus(hubs=("W",), status="closed")
    difference = Difference(
        todays_case("Today", Variant(line_scenario())), solved(line_scenario(), closed)
    )
    # Everything goes through East: (30 × 300 + 70 × 200) × 2 + (80 × 300 + 70 × 200) × 3 = 160,000.
    assert difference.headline == "“Case” costs 107,550 EUR more per day (+205.1%). 2 offices move."
    assert difference.old_plan_cost is None
    assert list(difference.moved_table()["Office"]) == ["Bern", "Aden"]
    assert input_differences(difference.baseline, difference.case) == ["West closed"]
    assert input_differences(replace(difference.baseline, base=""), difference.case) == [
        "Closed: West"
    ]
    picture = difference_map(difference)
    assert [spot.id for spot in picture.spots if spot.hollow] == ["W"]
    assert len(picture.links) == 8


def test_different_networks_compare_and_different_currencies_do_not():
    small, large = solved(generate(Recipe("DE", 10, 3))), solved(generate(Recipe("DE", 12, 4)))
    assert input_differences(small, large)[0].startswith("Offices added: ")
    table = side_by_side([small, large], tables.office_table, ["Office"])
    assert (len(table), table[0].sum(), table[1].sum()) == pytest.approx(
        (12, small.cost, large.cost)
    )
    roubles = solved(generate(Recipe("DE", 10, 3, currency="RUB")))
    assert "not subtracted" in Difference(small, roubles).proof
    assert summary_table([small, roubles])["Difference"].isna().all()


def test_a_network_across_180_degrees_is_drawn_in_one_piece():
    case = todays_case("Fiji", Variant(generate(Recipe("FJ", 12, 3))))
    offices = (replace(case.scenario.offices[-1], lon=-178.8), *case.scenario.offices[:-1])
    picture = plan_map(todays_case("Fiji", Variant(replace(case.scenario, offices=offices))))
    assert np.ptp([spot.position[0] for spot in picture.spots]) < 5
    assert all(abs(link.start[0] - link.end[0]) < 5 for link in picture.links)
    assert all(np.abs(np.diff(ring[:, 0])).max() < 90 for ring in picture.frame.land)


def test_hubs_keep_their_colours_when_one_is_added():
    scenario = generate(Recipe("DE", 40, 15))
    added = changes.AddHub(hub=Hub("N", lat=50, lon=9)).apply(scenario)
    assert hub_colours(added)[:-1] == hub_colours(scenario)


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


def test_what_the_exact_run_bought():
    results = [
        Result("heuristic", "feasible", "", 1000, 900, 1),
        Result("exact", "optimal", "", 990, 990, 12),
    ]
    assert what_exact_bought(results, line_scenario().settings) == (
        "In 12 s against 1.0 s, the exact run bought a plan that saves 10 EUR per day (1%) "
        "and a proof that its plan is optimal."
    )


def test_a_gap_is_never_rounded_down():
    assert [words.proven_percent(gap) for gap in (0.00101, 0.0301, 1e-7)] == [
        "0.11%",
        "3.1%",
        "0.001%",
    ]
