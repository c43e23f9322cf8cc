"""Sentences about days and products, held against each day priced by enumeration's own rules."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import with_everything
from enumeration import enumerated_cost
from postscen.analysis import tables
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.claims.comparisons import against_today
from postscen.analysis.claims.real_days import days_statement, fitting_sentence
from postscen.analysis.claims.risk import risk_sentence
from postscen.analysis.days import day_record
from postscen.analysis.inputs import input_differences
from postscen.analysis.products import has_products, product_load_table, product_table
from postscen.analysis.tariff_curve import costs_by_breakpoint
from postscen.generate.network import Recipe, generate
from postscen.model import changes, words
from postscen.model.costs.pricing import price
from postscen.model.variants.variant import Variant
from seeds import seeds
from tuning import ONE_ROUND, solve_with


def solved(scenario):
    return solved_case("Plan", Variant(scenario), solve_with(ONE_ROUND, scenario, "exact"))


@pytest.fixture(scope="module")
def month():
    return generate(Recipe("DE", 7, 3, fill=0.55, days=14, seed=2, products=True))


def fits(scenario, day, plan):
    return math.isfinite(enumerated_cost(scenario.on_day(day), plan))


def test_a_headline_counts_the_days_that_its_plan_overloads():
    said = 0
    for seed in seeds(6):
        scenario = generate(
            Recipe("DE", 6, 3, fill=0.85, days=9, seed=seed, products=seed % 2 == 1)
        )
        case = solved(scenario)
        failing = sum(not fits(scenario, day, case.priced.plan) for day in scenario.history.days)
        found = re.search(r"It overloads .+ on (\d) of 9 days\.$", against_today(case, None).title)
        assert (int(found[1]) if found else 0) == failing
        assert (
            f"{9 - failing} of 9 days" in days_statement(case, day_record(case)).title
            or not failing
        )
        said += bool(found)
    assert said > 2


def test_flows_that_are_the_sum_of_the_days_say_nothing_of_them(month):
    whole = replace(month, flows=sum(map(month.history.flows, month.history.days)), hub_products=())
    assert day_record(solved(whole.with_settings(period=""))) is None


def test_what_fitting_every_day_costs():
    said = 0
    for seed in seeds(8):
        scenario = generate(Recipe("DE", 7, 3, fill=0.78, days=9, seed=seed)).with_settings(
            plan_for="days"
        )
        if not (case := solved(scenario)):
            continue
        usual = postscen.Plan(**case.result.details["average_day_plan"])
        unlimited = changes.SetCapacity(capacity=None).apply(scenario)
        extra = case.cost - enumerated_cost(unlimited, usual)
        fitting = sum(fits(scenario, day, usual) for day in scenario.history.days)
        sentence = fitting_sentence(case)
        if found := re.search(r"costs ([\d,.]+) EUR a day .* more .* fits (\d) of 9", sentence):
            assert float(found[1].replace(",", "")) == pytest.approx(extra, rel=0.01)
            assert int(found[2]) == fitting < 9
            said += 1
        else:
            assert extra < 1e-6 * case.cost, sentence
    assert said > 1


@pytest.mark.slow
def test_every_breakdown_sums_to_the_cost_over_the_days():
    summed = 0
    for seed in seeds(25):
        if not (case := solved(with_everything(seed))):
            continue
        kinds = [tables.hub_table, tables.office_table, tables.lane_table, tables.band_table]
        for table_of in kinds + [product_table] * has_products(case.scenario):
            assert table_of(case)["Cost"].sum() == pytest.approx(case.cost), (seed, table_of)
        summed += 1
    assert summed > 6


def test_a_products_load_is_its_items_on_the_busiest_day(month):
    case = solved(month.with_settings(plan_for="days"))
    row = product_load_table(case).iloc[0]
    hub = month.hubs[case.hub_names.index(row["Hub"])].id
    own = [case.priced.plan.hubs(row["Direction"])[office.id] == hub for office in month.offices]
    at, axis = month.history.products.index(row["Product"]), int(row["Direction"] == "outbound")
    peak = max(month.history.by_product(day)[at].sum(axis)[own].sum() for day in month.history.days)
    assert row["Items"] == pytest.approx(peak / month.item_volume(row["Product"]))
    assert row["Fill"] == pytest.approx(np.nanmax(tables.hub_use(case)))


def test_a_breakpoints_cost_is_the_mean_of_the_days(month):
    case = solved(month.with_settings(plan_for="days"))
    tariff = month.tariffs[month.tariff_index["trunk"]]
    stop = 1.5 * tariff.bands[0].up_to
    moved = changes.SetBandField(tariff="trunk", band=0, field="up_to", value=stop)
    expected = enumerated_cost(moved.apply(case.scenario), case.priced.plan)
    assert costs_by_breakpoint(case, tariff, [[stop]]) == [[pytest.approx(expected)]]


@pytest.mark.parametrize(
    "change",
    [
        changes.LeaveOutDays(days=("2026-03-02",)),
        changes.SetMaxFill(fill=0.9),
        changes.SetPlanFor(plan_for="flows"),
        changes.ScaleVolume(factor=1.1, product="Letter"),
        changes.ScaleCapacity(factor=1.1, product="Letter"),
        changes.ScaleCapacity(factor=1.1),
        changes.ScaleHubCost(cost="handling", factor=2),
    ],
    ids=lambda change: change.kind,
)
def test_each_change_is_told_and_makes_runs_out_of_date(month, change):
    base = Variant(month.with_settings(plan_for="days"))
    changed = Variant(base.base, (changes.CHANGE.validate_json(change.model_dump_json()),))
    assert input_differences(base, changed) == changed.descriptions
    assert input_differences(base, Variant(changed.scenario))
    assert base.scenario.fingerprint != changed.scenario.fingerprint


def test_one_product_grows_alone(month):
    more = changes.ScaleVolume(factor=2, product="Letter").apply(month)
    day = month.history.days[3]
    assert np.allclose(more.history.by_product(day), month.history.by_product(day) * [[[2]], [[1]]])
    assert np.allclose(more.flows, month.flows + month.product_flows["Letter"])
    assert "product" not in changes.ScaleVolume(factor=2).model_dump_json()


def test_today_is_priced_over_the_days_that_are_planned_for(month):
    counting = changes.SetPlanFor(plan_for="days"), changes.LeaveOutDays(days=("2026-03-02",))
    variant = Variant(month, (changes.ScaleVolume(factor=1.1), *counting))
    today = todays_case("Today", variant)
    assert today.cost == pytest.approx(
        enumerated_cost(Variant(month, counting).scenario, today.priced.plan)
    )


def test_the_risk_of_an_average_days_plan_names_its_worst_day(month):
    case = solved(month)
    fills = {
        d: np.nanmax(tables.hub_use(replace(case, priced=price(month.on_day(d), case.priced.plan))))
        for d in month.history.days
    }
    worst = max(fills, key=fills.get)
    assert f"peaks at {words.percent(fills[worst])} on {worst}" in risk_sentence(case)
