"""The variance, its sentences, calibration and today's routes."""

import re
from dataclasses import replace

import numpy as np
import pytest

from builders import line_scenario, with_everything
from linehaul_builders import tiny_linehaul
from postscen import Actual, Hub, Lane, Plan
from postscen.analysis.baseline.calibration import calibration_of
from postscen.analysis.baseline.variance import variance_of
from postscen.analysis.case import todays_case
from postscen.analysis.claims import baseline as claims
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read_path
from postscen.files.todays_routes import read_todays_routes
from postscen.model import changes as c
from postscen.model.routes import Route
from postscen.model.scenario import Assignment
from postscen.model.variants.corrections import Era
from postscen.model.variants.variant import Variant

# By hand: Bern sends and receives 70 kg over 100 km, at 2 and 3 a kg and km.
COLLECTION, DELIVERY = 14_000, 21_000
ALL_EAST = Plan(dict.fromkeys("ABC", "E"), dict.fromkeys("ABC", "E"))
MIDDLE = Hub("M", "Middle", x=150, y=0, transfer_cost=2)


def spending(*changes, base=None, **costs):
    actuals = tuple(Actual(*pair) for pair in costs.items())
    return Variant(replace(base or line_scenario(), actuals=actuals), changes)


def calibrated(variant):
    era = Era.of_actuals(variant)
    return Variant(variant.base, tuple(era.in_list(variant.changes, calibration_of(era).changes)))


def test_what_ifs_do_not_touch_the_variance():
    what_ifs = c.ScaleVolume(factor=3), c.ScaleTariff(factor=2), c.AdoptPlan(plan=ALL_EAST)
    for count in range(4):
        variance = variance_of(spending(*what_ifs[:count], collection=10_000))
        assert (variance.total.model, variance.total.share) == (COLLECTION, 0.4)
        assert variance.is_of_earlier_plan == (count == 3)


def test_actuals_given_after_an_adoption_check_the_adopted_plan():
    given = c.SetActuals(actuals=(Actual("collection", 1),))
    variance = variance_of(spending(c.AdoptPlan(plan=ALL_EAST), given, collection=5))
    assert (variance.total.model, variance.total.actual) == (2 * (30 * 300 + 70 * 200), 1)


def test_nothing_is_said_without_actuals_or_a_plan():
    for variant in (spending(), spending(base=line_scenario(current=()), trunk=1)):
        assert claims.variance_warning(variant) == claims.variance_assumption(variant) == ""


@pytest.mark.parametrize("seed", range(60))
def test_the_sentences_agree_with_the_figures(seed):
    random = np.random.default_rng(seed)
    shares = random.choice([0, 0.01, -0.049, 0.05, 0.0502, -0.051, 0.3, -0.3], 2)
    actuals = np.array([COLLECTION, DELIVERY]) / (1 + shares)
    variant = spending(collection=actuals[0], delivery=actuals[1])
    total, is_off = (COLLECTION + DELIVERY) / actuals.sum() - 1, (abs(shares) > 0.05).any()
    title, warning = (
        claims.variance_statement(variance_of(variant)).title,
        claims.variance_warning(variant),
    )
    assert bool(warning) == is_off
    assert not (is_off and re.search("within|matches", title))
    assert "on collection and delivery" in title  # the trunk has no actual
    if figure := re.match(r"The model is ([\d.]+)% (above|below)", title):
        stated = float(figure[1]) / 100 * (1 if figure[2] == "above" else -1)
        assert stated == pytest.approx(total, abs=0.00101)
    if is_off:
        assert float(re.search(r"([\d.]+)%", warning)[1]) > 5
    assert "costs 35,000 EUR per day on the lines compared" in claims.variance_assumption(variant)


def with_some_plan(scenario, random):
    hubs = [
        hub.id for hub in scenario.hubs if hub.status != "closed" and hub.open_today is not False
    ]
    rows = [Assignment(o.id, *[str(random.choice(hubs))] * 2) for o in scenario.offices if hubs]
    return replace(scenario, current=rows, locks=())


@pytest.mark.parametrize("make", [with_everything, tiny_linehaul])
def test_calibration_finds_the_factors_that_made_the_actuals(make):
    """Actuals are made by scaling every rate, so some factors match whatever is shared."""
    checked = 0
    for seed in range(25):
        random = np.random.default_rng(seed)
        network, factors = with_some_plan(make(seed), random), random.uniform(0.7, 1.4, 3)
        truth = (
            c.ScaleTariff(factor=factors[0], calibrates=True),
            c.ScaleHubCost(cost="handling", factor=factors[1], calibrates=True),
            c.ScaleHubCost(cost="fixed", factor=factors[2], calibrates=True),
        )
        if (real := todays_case("", Variant(network, truth))) is None:
            continue
        parts = "collection", "trunk", "delivery", "handling", "fixed"
        spent = {part: getattr(real.priced.breakdown, part) for part in parts}
        variant = calibrated(spending(base=network, **spent))
        found = todays_case("", variant)
        for part in parts:
            assert getattr(found.priced.breakdown, part) == pytest.approx(spent[part], 3e-4), seed
        checked += 1
    assert checked > 8


def test_legs_that_share_a_tariff_share_a_factor_and_the_rest_is_told():
    shared = line_scenario(lanes=[Lane("delivery", "W", "B", tariff="collection")])
    variant = spending(base=shared, collection=COLLECTION * 1.5, delivery=COLLECTION * 0.9)
    offer = calibration_of(Era.of_actuals(variant))
    assert offer.factors == {("collection", "delivery"): 1.2}
    assert "leaves collection −20% and delivery +33.3%" in claims.calibration_points(offer)[0]
    assert claims.variance_warning(calibrated(variant))


def test_a_line_that_no_factor_can_match_is_left_alone():
    offer = calibration_of(Era.of_actuals(spending(collection=0, fixed=500)))
    assert offer.changes == () and len(claims.calibration_points(offer)) == 2


def test_plans_that_are_calibrated_differently_carry_a_warning():
    variant = spending(collection=COLLECTION * 1.02)
    assert "calibrated differently" in claims.variance_warning(variant, calibrated(variant))
    assert "it was −2% in all" in claims.variance_assumption(calibrated(variant))


def test_an_edited_copy_is_not_checked_in_place_of_its_original():
    original = spending(collection=COLLECTION)
    copy = Variant(c.ScaleVolume(factor=2).apply(original.base))
    assert claims.variance_warning(copy) and not claims.variance_warning(original, copy)


def routes_in(text, network):
    return read_todays_routes([Upload("list.csv", text.encode())], Choices(), network)


def test_routes_are_read_by_code_or_name_and_a_wrong_one_is_refused():
    network = line_scenario(hubs=(*line_scenario().hubs, MIDDLE))
    routes, _ = routes_in("From;To;Via\nWest;E;middle\nEast;W;direct\n", network)
    assert routes == (Route("W", "E", "M"), Route("E", "W"))
    for wrong in ("From,To,Via\nW,E,Midle\n", "From,To,Via\nW,E,M\nW,E,\n", "a,b\n1,2\n"):
        routes, log = routes_in(wrong, network)
        assert routes == () and log.faults
    barred = Variant(network, (c.SetTodaysRoutes(routes=(Route("W", "M", "E"),)),))
    assert "East allows no transfers" in barred.steps[0].misfit


@pytest.mark.slow
def test_the_operators_files_and_routes_cost_what_the_referee_says(shared):
    folder = shared / "cases" / "operator"
    answers = {"days-per-year": "250", "plan-for": "days", "detour": "1.25"}
    network = read_path(folder / "raw", Choices(answers=answers | {"flows.by-shipdate": "average"}))
    network = network.checked().scenario
    routes, _ = routes_in((folder / "clean" / "current_routes.csv").read_text("utf-8"), network)
    variant = Variant(network, (c.SetTodaysRoutes(routes=routes), c.ScaleVolume(factor=2)))
    assert todays_case("", variant).cost == pytest.approx(522_875.84, abs=0.005)
    assert "8.3% below the actuals on trunk" in claims.variance_warning(variant)
