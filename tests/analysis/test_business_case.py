from collections import defaultdict
from dataclasses import replace

import numpy as np
import numpy_financial
import pytest

import postscen
from builders import random_scenario, with_random_days, with_random_one_offs, with_random_sites
from business_cases import depot_case, depot_scenario, with_hub
from linehaul_builders import tiny_linehaul
from postscen import Band, History, Plan, Product, Result, Route, Tariff
from postscen.analysis.business_case.break_even import (
    break_even_building_cost,
    break_even_growth,
)
from postscen.analysis.business_case.cash_flow import Outlook
from postscen.analysis.business_case.held_plan import period_in
from postscen.analysis.case import Case
from postscen.model.costs.pricing import current_plan, price
from postscen.model.growth import Growth
from postscen.model.variants.variant import Variant
from refereeing import verdict
from seeds import seeds


def test_a_case_worked_by_hand():
    """Today also pays 100 a day for the idle Mid. Its transport grows by a tenth a year."""
    case = depot_case(depot_scenario())
    today, replanning = case.against_today, case.against_replanning
    assert case.investment == 60_000
    assert today.savings == pytest.approx([-60_000, 55_000, 59_000, 63_400])
    assert today.npvs == pytest.approx([-60_000, -10_000, 38_760.33, 86_393.69])
    assert today.payback == pytest.approx(1 + 5 / 59)
    assert today.discounted_payback == pytest.approx(1 + 10_000 / 48_760.33)
    assert replanning.savings == pytest.approx([-60_000, 35_000, 37_000, 39_200])
    assert replanning.npv == pytest.approx(31_848.23)
    assert break_even_building_cost(replanning) == pytest.approx(81_848.23)


@pytest.mark.parametrize("rate", [0, 0.035, 0.4])
def test_the_npv_is_that_of_a_financial_library(rate):
    for flow in depot_case(depot_scenario(years=12, discount_rate=rate, growth=-0.04)).flows:
        assert flow.reach == 12
        assert flow.npv == pytest.approx(numpy_financial.npv(rate, flow.savings))


@pytest.mark.parametrize("missing", ["years", "periods_per_year"])
def test_there_is_no_case_without_its_terms(missing):
    assert depot_case(depot_scenario(**{missing: None})) is None


def test_a_year_without_room_is_not_priced_and_ends_the_npv():
    case = depot_case(with_hub(depot_scenario(years=5), "N", inbound_capacity=110))
    flow = case.against_today
    year, (limit,) = case.outlook.shortage(case.chosen)
    assert (year, limit.place) == (3, "the New hub")  # 110 kg in year 2 just fits
    assert case.outlook.shortage(flow.reference) is None
    assert (flow.reach, flow.is_whole, flow.saving(3)) == (2, False, None)
    assert flow.npv == pytest.approx(38_760.33)


def test_overtime_is_priced_and_a_last_band_is_not():
    soft = with_hub(depot_scenario(), "N", inbound_capacity=110, overflow_cost=2)
    assert depot_case(soft).against_today.saving(3) == pytest.approx(63_400 - 11 * 2 * 100)
    banded = [Tariff("collection", [Band(105, per_unit_km=0.01)]), *soft.tariffs[1:]]
    case = depot_case(replace(soft, tariffs=banded))
    year, (limit,) = case.outlook.shortage(case.chosen)
    assert (year, limit.place) == (2, "the collection lane from Aden to New")


def test_a_payback_that_is_lost_again_does_not_count():
    """The plan loses 250 a day once the mail has died out, and its hub stays open."""
    scenario = with_hub(depot_scenario(growth=-1), "N", fixed_cost=450, opening_cost=0)
    flow = depot_case(scenario).against_today
    assert flow.savings == pytest.approx([-10_000, 15_000, -25_000, -25_000])
    assert flow.payback is None
    assert break_even_building_cost(flow) is None


def test_the_npv_is_zero_at_the_break_even_growth():
    scenario = with_hub(depot_scenario(), "N", opening_cost=78_000)
    (step,) = break_even_growth(depot_case(scenario).own).zeros
    below, above = (
        depot_case(scenario.with_settings(growth=0.1 + step + more)).own.npv
        for more in (-0.0005, 0.0005)
    )
    assert below < 0 < above


def test_the_search_for_a_growth_ends_where_room_does():
    found = break_even_growth(depot_case(with_hub(depot_scenario(), "N", inbound_capacity=144)).own)
    assert (found.zeros, found.runs_out_of_room) == ((), True)
    assert found.highest == pytest.approx(0.1, abs=0.0005)  # 100 kg × 1.2²


def test_every_turn_of_a_stepped_npv_is_reported():
    """Between 105 and 115 kg, collection over the 100 km to Mid is free."""
    bands = [Band(105, per_unit_km=0.01), Band(115), Band(per_unit_km=0.01)]
    scenario = with_hub(depot_scenario(years=2, discount_rate=0), "N", opening_cost=55_000)
    scenario = replace(scenario, tariffs=[Tariff("collection", bands), *scenario.tariffs[1:]])
    zeros = break_even_growth(depot_case(scenario).own).zeros
    assert zeros == pytest.approx((-0.05, 0.05), abs=0.0005)


def grown_by_hand(scenario, factor):
    parts = {name: part * factor(name) for name, part in scenario.product_flows.items()}
    flows = sum(parts.values()) if parts else scenario.flows * factor("")
    if history := scenario.history:
        factors = np.array([factor(name) for name in history.products or [""]])[:, None, None]
        days = {day: history.by_product(day) * factors for day in history.days}
        days = days if history.products else {day: mail[0] for day, mail in days.items()}
        history = History.of(days, history.products)
    return replace(scenario, flows=flows, product_flows=parts, history=history)


def test_a_year_costs_what_a_scenario_with_its_volumes_does():
    carried = short = 0
    for seed in seeds(250):
        random = np.random.default_rng(seed)
        scenario = tiny_linehaul(seed).with_settings(growth=-0.2)
        scenario = replace(scenario, products=[Product("Parcel", growth=0.3)])
        ids = list(scenario.hub_index)
        sides = ({o: str(random.choice(ids)) for o in scenario.office_index} for _ in range(2))
        stops = [hub.id for hub in scenario.hubs if hub.transfers]
        routes = [Route(a, b, c) for c in stops[:1] for a in ids for b in ids if a != b != c != a]
        plan, year = Plan(*sides, routes), int(random.integers(1, 8))

        def factor(product, year=year):
            return (1.3 if product == "Parcel" else 0.8) ** (year - 1)

        expected = price(grown_by_hand(scenario, factor), plan)
        period = period_in(price(scenario, plan), Growth.of(scenario), year)
        is_over = any(" over " in text or "still has" in text for text in expected.breaches)
        if is_over or not expected.priceable:
            short += 1
            assert period.cost is None, seed
        else:
            carried += 1
            assert period.cost == pytest.approx(expected.running_cost), seed
    assert min(carried, short) > 30


def refereed_year(shared, folder, scenario, plan, year, rates):
    """The referee's verdict on the plan at that year's volumes, and the year's cost."""
    outlook, priced = Outlook.of(scenario), price(scenario, plan)
    cost = outlook.cost(Case("Held", Variant(scenario), priced), year)
    grown = grown_by_hand(scenario, lambda product: (1 + rates[product]) ** (year - 1))
    stated = None if cost is None else cost / outlook.periods_per_year + priced.breakdown.one_off
    result = Result("exact", "feasible", "time_limit", plan=plan, cost=stated)
    return verdict(shared, folder, grown, result), cost


@pytest.mark.slow
def test_the_referee_agrees_on_a_years_cost_and_room(shared, tmp_path):
    carried = short = 0
    for seed in seeds(20):
        scenario = with_random_sites(random_scenario(seed, restrictive=False), seed)
        scenario = with_random_days(scenario, seed) if seed % 2 else scenario
        scenario = with_random_one_offs(scenario, seed).with_settings(growth=0.06)
        if plan := postscen.solve(scenario, gap=0.2, threads=1).plan:
            rates, year = defaultdict(lambda: 0.06), 2 + seed % 5
            said, cost = refereed_year(shared, tmp_path / str(seed), scenario, plan, year, rates)
            assert said.startswith("ok") == (cost is not None), (seed, said)
            carried, short = carried + (cost is not None), short + (cost is None)
    assert min(carried, short) > 2


@pytest.mark.slow
def test_the_referee_agrees_on_the_year_in_which_an_operator_runs_out_of_room(shared, tmp_path):
    scenario = postscen.load(shared / "cases" / "operator" / "clean")
    plan, rates = current_plan(scenario), {p.id: p.growth for p in scenario.products}
    today = Case("Today", Variant(scenario), price(scenario, plan))
    year = Outlook.of(scenario).shortage(today).year
    before, _ = refereed_year(shared, tmp_path / "before", scenario, plan, year - 1, rates)
    then, _ = refereed_year(shared, tmp_path / "then", scenario, plan, year, rates)
    assert year > 2 and before.startswith("ok")
    assert "capacity" in then
