"""What-ifs about one-off costs: what they cost, how they read, and what counts as today."""

from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario
from postscen import Hub, Plan
from postscen.analysis.case import todays_case
from postscen.analysis.circumstances import only_choices_differ
from postscen.analysis.inputs import input_differences, only_sites_differ
from postscen.analysis.today import Today
from postscen.generate.network import Recipe, generate
from postscen.model import changes
from postscen.model.changes.references import with_hub_ids
from postscen.model.costs.pricing import price
from postscen.model.variants.editing import appended
from postscen.model.variants.variant import Variant
from what_ifs import every_kind_of_change, tiny_network

LINE = line_scenario()
CLOSING = changes.SetOneOffCost(hubs=("W",), cost="closing", amount=50_000)
CLOSE = changes.SetHubStatus(hubs=("W",), status="closed")
FREE = changes.SetHubStatus(status="optional")
BUILD = changes.AddHub(hub=Hub("N", "North", x=100, y=0, opening_cost=250_000))


def all_at(hub):
    return Plan(dict.fromkeys("ABC", hub), dict.fromkeys("ABC", hub))


def variant(*made, base=LINE):
    return Variant(base, made)


def share(*made, hub="E", base=LINE):
    changed = variant(*made, base=base)
    assert not any(step.misfit for step in changed.steps)
    return price(changed.scenario, all_at(hub)).breakdown.one_off


def test_a_first_cost_brings_its_years_and_says_so():
    assert share(CLOSING, CLOSE) == pytest.approx(50_000 / 10 / 250)
    assert variant(CLOSING).descriptions == [
        "West: closing cost 50,000 EUR, spread over 10 years of 250 days"
    ]
    terms = changes.SetYears(years=2), changes.SetDiscountRate(rate=0.25)
    for made in ((CLOSING, *terms), (*terms, CLOSING)):
        assert share(*made, CLOSE) == pytest.approx(50_000 / (0.8 + 0.64) / 250)
    monthly = LINE.with_settings(period="month")
    assert share(CLOSING, CLOSE, base=monthly) == pytest.approx(50_000 / 120)


@pytest.mark.parametrize(
    "change", [changes.SetYears(years=None), changes.SetPeriodsPerYear(periods=None)]
)
def test_the_years_cannot_be_taken_from_under_a_cost(change):
    assert "building and closing costs need" in variant(CLOSING, change).steps[1].misfit


@pytest.mark.parametrize("base", [LINE, replace(LINE, current=())])
def test_an_added_hub_is_built_and_todays_hubs_stay_todays(base):
    assert share(BUILD, base=base) == pytest.approx(100)
    assert share(FREE, CLOSING, base=base) == pytest.approx(20)
    site = changes.AddSites(offices=("B",), opening_cost=250_000)
    assert share(site, base=base) == 0
    assert share(site, hub="SITE-B", base=base) == pytest.approx(100)
    barred = variant(changes.AddHub(hub=Hub("N", x=1, y=0)), changes.LimitOpened(most=0), base=base)
    assert "the limit is 0" in price(barred.scenario, all_at("E")).breaches[0]


def test_adopting_a_plan_makes_its_costs_sunk():
    made = FREE, BUILD, CLOSING, changes.AdoptPlan(plan=all_at("N"))
    assert share(*made[:-1], hub="N") == pytest.approx(120)
    assert share(*made, hub="N") == 0
    assert "Openings and closures are counted from other hubs for today" in input_differences(
        variant(*made[:-1]), variant(*made)
    )


@pytest.mark.parametrize("status", ["open", "optional", "closed"])
def test_todays_network_pays_nothing_once_and_keeps_any_limit(status):
    costs = {"opening_cost": 9e5, "closing_cost": 7e5, "status": status}
    idle, site = (Hub(f"{on}", x=90, y=0, open_today=on, **costs) for on in (True, False))
    base = replace(LINE, hubs=(*LINE.hubs, idle, site)).with_settings(
        years=3, periods_per_year=250, max_opened=0, max_closed=0
    )
    today = todays_case("", variant(CLOSING, CLOSE, base=base))
    result = postscen.solve(Today(today).network.scenario, "exact", threads=1)
    assert today.priced.investment == result.breakdown.one_off == 0
    assert not today.breaks_rules and result.status == "optimal"


def test_growth_is_kept_by_product_and_changes_no_cost():
    mixed = replace(LINE, product_flows={"Letter": LINE.flows / 2, "Parcel": LINE.flows / 2})
    grown = variant(
        changes.SetGrowth(product="Letter", rate=-0.07), changes.SetGrowth(rate=0.03), base=mixed
    )
    assert grown.descriptions == [
        "Letter volumes shrink by 7% a year",
        "Other volumes grow by 3% a year",
    ]
    assert (grown.scenario.products[0].growth, grown.scenario.settings.growth) == (-0.07, 0.03)
    assert grown.scenario.fingerprint == mixed.fingerprint
    assert not input_differences(Variant(mixed), grown)
    assert variant(changes.SetGrowth(product="Fish", rate=0.1)).steps[0].misfit


def test_a_value_that_is_typed_again_is_one_change_and_follows_its_hub():
    again, building = (CLOSING.model_copy(update=u) for u in ({"amount": 7}, {"cost": "opening"}))
    assert appended((CLOSING,), again) == (again,)
    assert appended((CLOSING,), building) == (CLOSING, building)
    assert with_hub_ids(CLOSING, str.lower).hubs == ("w",)
    assert "opening_cost" not in changes.AddSites(offices=("B",)).model_dump_json()


def test_a_cost_is_a_circumstance_only_where_both_sides_may_pay_it():
    priced = variant(FREE, CLOSING).scenario
    limited = variant(FREE, CLOSING, changes.LimitClosed(most=0)).scenario
    dearer = variant(FREE, CLOSING, changes.ScaleHubCost(cost="closing", factor=2)).scenario
    sooner = variant(FREE, CLOSING, changes.SetYears(years=2)).scenario
    for differ_so in (only_choices_differ, only_sites_differ):
        assert differ_so(LINE, priced) and differ_so(priced, limited)
        assert not differ_so(priced, dearer) and not differ_so(priced, sooner)
    assert input_differences(Variant(priced), Variant(sooner)) == ["Years 10 → 2"]


@pytest.mark.parametrize("seed", range(40))
def test_inputs_are_listed_exactly_when_the_fingerprint_differs(seed):
    random = np.random.default_rng(seed)
    network = tiny_network(seed, random)
    hub = network.hubs[0].id
    terms = [
        changes.SetOneOffCost(hubs=(hub,), cost="closing", amount=9e4),
        changes.SetYears(years=4),
        changes.SetDiscountRate(rate=0.05),
        changes.SetPeriodsPerYear(periods=300),
        changes.SetGrowth(rate=0.1),
        changes.LimitClosed(most=1),
    ]
    start = (every_kind_of_change(network, random), *(c for c in terms if random.random() < 0.3))
    old, new = Variant(network, start), Variant(network, (*start, terms[seed % len(terms)]))
    differs = old.scenario.fingerprint != new.scenario.fingerprint
    assert bool(input_differences(old, new)) == differs


def test_the_generator_adds_one_off_costs_and_changes_nothing_else():
    recipe = Recipe("ES", offices=12, hubs=3, candidates=2)
    plain, priced = generate(recipe), generate(replace(recipe, one_off=True))
    paid = [(bool(hub.closing_cost), bool(hub.opening_cost)) for hub in priced.hubs]
    assert paid == [(True, False)] * 3 + [(False, True)] * 2
    assert todays_case("", Variant(priced)).cost == todays_case("", Variant(plain)).cost
