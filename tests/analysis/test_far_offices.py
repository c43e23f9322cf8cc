"""Today's hub beside the new one, and the offices that go far past a nearer hub."""

import math
from dataclasses import replace

import pytest

from builders import line_scenario, with_capacities
from postscen import Plan
from postscen.analysis import far_offices as module
from postscen.analysis.claims.far_offices import NOT_PRICED, far_statement, far_table
from postscen.analysis.far_offices import far_offices
from postscen.analysis.office_hubs import OfficeHubs
from postscen.model.costs.pricing import price
from routed_plans import found, random_case, today_of
from seeds import seeds

BERN_AT_EAST = {"A": "W", "B": "E", "C": "E"}


def bern_moved(scenario):
    return found(scenario, Plan(BERN_AT_EAST, BERN_AT_EAST))


def test_one_column_each_holds_todays_hub_and_the_new_under_same_hub():
    scenario = line_scenario().with_settings(same_hub=True)
    table = OfficeHubs(bern_moved(scenario), today_of(scenario)).table()
    assert table.iloc[0].to_dict() == {
        **{"Office": "Bern", "Office id": "B", "Today's hub": "West", "New hub": "East"},
        **{"Moves": "yes", "Sent": 70, "Received": 70, "Goes far past": "West"},
    }
    assert list(table["Moves"]) == ["yes", "", ""]
    assert list(OfficeHubs(bern_moved(scenario), None).table())[2:4] == ["Hub", "Sent"]


def test_otherwise_each_direction_has_its_own():
    scenario = line_scenario()
    case = found(scenario, Plan(BERN_AT_EAST, {"A": "W", "B": "W", "C": "E"}))
    row = OfficeHubs(case, today_of(scenario)).table().iloc[0]
    titles = ["Outbound today", "Outbound new", "Inbound today", "Inbound new"]
    assert list(row[titles]) == ["West", "East", "West", "West"]
    assert list(far_table(case)["Direction"]) == ["outbound"]


def test_the_cost_of_the_nearer_hub_or_what_stops_it():
    scenario = line_scenario().with_settings(same_hub=True)
    case = bern_moved(scenario)
    assert far_statement(case).title == "1 office goes far past a nearer hub."
    (row,) = far_table(case).to_numpy().tolist()
    saving = pytest.approx(today_of(scenario).cost - case.cost)
    assert row == ["Bern", "East", 200, "West", 100, saving, "Nothing: this plan can be improved"]
    tight = bern_moved(with_capacities(scenario, 140, None))
    assert list(far_table(tight)["What stops it"]) == ["Full, 10 kg short"]


def test_a_hub_that_is_closed_or_sorts_nothing_is_not_passed():
    scenario, all_east = line_scenario(), dict.fromkeys("ABC", "E")
    west, east = scenario.hubs
    assert far_offices(found(scenario, Plan(all_east, all_east)))
    for edits in ({"status": "optional"}, {"outbound_capacity": 0, "inbound_capacity": 0}):
        without = replace(scenario, hubs=[replace(west, **edits), east])
        assert far_offices(found(without, Plan(all_east, all_east))) == []


def test_a_large_network_prices_the_largest_and_flags_all(monkeypatch):
    monkeypatch.setattr(module, "_FEWEST_PRICED", 1)
    monkeypatch.setattr(module, "_FLOWS_PRICED", 0)
    table = far_table(bern_moved(line_scenario()))
    assert [text == NOT_PRICED for text in table["What stops it"]] == [False, True]


@pytest.mark.parametrize("seed", seeds(12))
def test_each_figure_is_that_of_pricing_the_whole_plan_again(seed):
    case = random_case(seed)
    if seed % 2:
        plan = replace(case.priced.plan, inbound=case.priced.plan.outbound)
        case = found(case.scenario.with_settings(same_hub=True), plan)
    scenario, plan = case.scenario, case.priced.plan
    assert far_offices(case)
    for far, cost in zip(far_offices(case), far_table(case)["Extra cost"], strict=True):
        office, nearer = scenario.offices[far.office], scenario.hubs[far.nearer]
        assert nearer.id in case.open_hubs and far.km >= max(
            1.5 * far.nearer_km, far.nearer_km + 50
        )
        hubs = {role: {**plan.hubs(role), office.id: nearer.id} for role in far.roles}
        extra = price(scenario, replace(plan, **hubs)).cost - case.cost
        assert math.isnan(cost) if math.isinf(extra) else cost == pytest.approx(extra, abs=1e-6)
