"""The studies on a network whose hubs cost money to build and to close."""

from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario
from postscen import History, Hub
from postscen.model.changes import UseDay
from postscen.model.variants.variant import Variant
from postscen.solvers.free_routing.run import route_freely
from postscen.studies.design import Design, Outcome
from postscen.studies.kinds import new_study

LINE = line_scenario().with_settings(years=2, periods_per_year=50)  # a day bears a hundredth
WEST, EAST = (replace(hub, closing_cost=70_000, fixed_cost=40) for hub in LINE.hubs)
NORTH = Hub("N", "North", x=100, y=0, opening_cost=30_000, open_today=False, fixed_cost=5)


def studied(scenario, kind):
    study = new_study(scenario, Design(kind=kind, time_limit=30))
    for number in range(len(study.points)):
        point = Variant(scenario, study.changes_of(number))
        assert not any(step.misfit for step in point.steps)
        result = postscen.solve(point.scenario, "exact", gap=0, threads=1)
        study = study.with_outcomes({**study.outcomes, number: Outcome(result)})
    return study


def without_one_off(scenario):
    hubs = [replace(hub, opening_cost=0, closing_cost=0) for hub in scenario.hubs]
    return replace(scenario, hubs=hubs).with_settings(max_opened=None, max_closed=None)


def by_name(study, column):
    return study.table.set_index("What if")[column].to_dict()


def test_an_outage_is_no_closure_and_undoes_no_building():
    network = replace(LINE, hubs=(WEST, EAST, NORTH)).with_settings(max_closed=0, max_opened=1)
    found, plain = (studied(one, "hub-outage") for one in (network, without_one_off(network)))
    assert found.baseline.breakdown.one_off == pytest.approx(300)
    assert by_name(found, "Difference") == pytest.approx(by_name(plain, "Difference"))


def test_the_outage_of_a_hub_that_the_plan_closes_costs_nothing():
    dear = replace(WEST, status="optional", fixed_cost=1e6)
    study = studied(replace(LINE, hubs=(dear, EAST, NORTH)), "hub-outage")
    assert "W" not in study.baseline.open_hubs and by_name(study, "Difference")["West"] == 0


def test_an_outage_that_is_met_by_building_says_so():
    small = replace(EAST, outbound_capacity=LINE.flows.sum() - 1)
    site = replace(NORTH, status="optional", opening_cost=1e7)
    west = replace(WEST, outbound_capacity=None, inbound_capacity=None)
    study = studied(replace(LINE, hubs=(west, small, site)), "hub-outage")
    assert by_name(study, "Note")["West"] == "The plan opens North."
    assert study.result(1).breakdown.one_off == pytest.approx(100_000)
    assert not by_name(study, "Note")["East"]
    assert "Without West, other hubs are opened or closed." in study.statement.lead


def test_the_outage_of_the_only_optional_hub_closes_no_other():
    study = studied(replace(LINE, hubs=(replace(WEST, status="optional"), EAST)), "hub-outage")
    assert "W" in study.baseline.open_hubs and "closes" not in by_name(study, "Note")["West"]


def test_the_count_of_hubs_keeps_one_off_costs_out_of_transport():
    study = studied(replace(LINE, hubs=(WEST, EAST), current=()), "hub-count")
    parts = study.result(1).breakdown
    assert by_name(study, "One-off share") == {"At most 1 hub": 700, "At most 2 hubs": 0}
    transport = parts.collection + parts.trunk + parts.delivery
    assert study.table["Transport"][1] == pytest.approx(transport)
    assert np.sum([s.values for s in study.chart().series], 0) == pytest.approx(study.table["Cost"])


def test_the_count_of_hubs_names_the_limit_behind_its_floor():
    study = studied(replace(LINE, hubs=(WEST, EAST)).with_settings(max_closed=0), "hub-count")
    assert "No plan has fewer than 2 hubs." in study.statement.lead
    assert "No hub may close." in study.statement.lead


def test_sensitivity_moves_the_building_cost():
    swings = by_name(studied(replace(LINE, hubs=(WEST, EAST, NORTH)), "sensitivity"), "Difference")
    assert swings["Building costs +10%"] == pytest.approx(30)
    assert swings["Closing costs +10%"] == 0


def test_a_day_bears_its_share_and_todays_plan_closes_no_idle_hub():
    idle = Hub("I", x=900, y=900, status="optional", open_today=True, closing_cost=9e4)
    history = History.of({"1": LINE.flows, "2": 2 * LINE.flows})
    network = replace(LINE, hubs=(WEST, EAST, idle), history=history).with_settings(max_closed=0)
    free = network.with_settings(max_closed=None)
    day = Variant(free, (UseDay(day="2"),))
    assert postscen.solve(day.scenario, "exact", threads=1).breakdown.one_off == pytest.approx(900)
    study = studied(network, "day-by-day")
    plain = studied(replace(without_one_off(network), hubs=(WEST, EAST)), "day-by-day")
    assert by_name(study, "Standing fits") == {"Day 1": "yes", "Day 2": "yes"}
    assert by_name(study, "Standing cost") == by_name(plain, "Standing cost")


def test_free_routing_includes_the_share_and_keeps_the_limits():
    network = replace(LINE, hubs=(replace(WEST, status="closed"), EAST, NORTH))
    found, plain = (route_freely(one, 30) for one in (network, without_one_off(network)))
    assert found.status == "optimal" and found.cost == pytest.approx(plain.cost + 1000)
    assert found.lower_bound == pytest.approx(plain.lower_bound + 1000, rel=1e-4)
    for limit in ("max_opened", "max_closed"):
        assert route_freely(network.with_settings(**{limit: 0}), 30).status == "infeasible"
