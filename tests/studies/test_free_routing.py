"""Free routing, held against enumeration and a HiGHS model that share no code with it."""

import csv
import itertools
import math
import re
from dataclasses import replace

import highspy
import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario, with_capacities, with_random_service
from enumeration import lane_price, late_costs
from fact_check import assert_between, assert_roughly, number
from linehaul_what_ifs import TRUCK, VAN, ZONES
from postscen.analysis.case import solved_case
from postscen.generate.network import Recipe, generate
from postscen.model import changes
from postscen.model.variants.variant import Variant
from postscen.reports.formats import WRITERS
from postscen.reports.report import Report
from postscen.solvers.free_routing.run import route_freely
from postscen.solvers.params import USUAL
from postscen.studies.design import Design, Outcome
from postscen.studies.kinds import new_study
from seeds import seeds

DESIGN = Design(kind="free-routing", time_limit=60)
N = r"([\d,]+(?:\.\d+)?)"


def alphas(scenario):
    """By flow: its ends, its volume, and its cost by outbound and inbound hub."""
    hubs, locks = scenario.hubs, {lock.office: lock for lock in scenario.binding_locks}
    for s, t in np.argwhere(scenario.flows):
        volume, origin, destination = scenario.flows[s, t], scenario.offices[s], scenario.offices[t]
        costs = np.zeros((len(hubs),) * 2) + volume * late_costs(scenario, s, t)
        for (i, first), (j, last) in itertools.product(enumerate(hubs), repeat=2):
            legs = (
                ("collection", origin, first),
                ("trunk", first, last),
                ("delivery", last, destination),
            )
            costs[i, j] += sum(lane_price(scenario, *leg, volume) for leg in legs)
            costs[i, j] += volume * (first.handling_cost + last.handling_cost)
            for office, role, hub in ((origin, "outbound", first), (destination, "inbound", last)):
                locked = office.id in locks and locks[office.id].hub(role) not in ("", hub.id)
                if locked or hub.status == "closed" or not hub.capacity(role):
                    costs[i, j] = math.inf
        yield s, t, volume, costs


def by_enumeration(scenario):
    """The optimum, and that with one hub for each office."""
    flows, hubs = list(alphas(scenario)), scenario.hubs
    routes = np.array(list(itertools.product(range(len(hubs) ** 2), repeat=len(flows))), int)
    total = sum(costs.ravel()[routes[:, n]] for n, (*_, costs) in enumerate(flows))
    total = total + sum(hub.fixed_cost for hub in hubs if hub.status == "open")
    splits, volumes = np.zeros(len(routes), bool), np.array([flow[2] for flow in flows])
    for side, (role, chosen) in enumerate(
        zip(("outbound", "inbound"), np.divmod(routes, len(hubs)))
    ):
        for h, hub in enumerate(hubs):
            loads, capacity = (chosen == h) @ volumes, hub.capacity(role)
            over = loads > capacity * (1 + 1e-9)
            total[over] += (
                math.inf
                if hub.overflow_cost is None
                else (loads[over] - capacity) * hub.overflow_cost
            )
        for a, b in itertools.combinations(range(len(flows)), 2):
            splits |= (flows[a][side] == flows[b][side]) & (chosen[:, a] != chosen[:, b])
    return total.min(), total[~splits].min()


def by_highs(scenario):
    highs, loads = highspy.Highs(), {}
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 1e-6)
    for _, _, volume, costs in alphas(scenario):
        taken = {
            at: highs.addBinary(cost) for at, cost in np.ndenumerate(costs) if math.isfinite(cost)
        }
        highs.addConstr(highs.qsum(taken.values()) == 1)
        for at, variable in taken.items():
            for key in zip(("outbound", "inbound"), at):
                loads.setdefault(key, []).append(volume * variable)
    for (role, hub), terms in loads.items():
        highs.addConstr(highs.qsum(terms) <= scenario.hubs[hub].capacity(role))
    highs.run()
    return highs.getInfo().objective_function_value + sum(hub.fixed_cost for hub in scenario.hubs)


def few_flows(seed):
    scenario = random_scenario(seed, 3, 2 + seed % 2, restrictive=seed % 3 == 0)
    flows = scenario.flows.copy()
    flows.flat[np.flatnonzero(flows)[4 if seed % 2 else 6 :]] = 0
    scenario = changes.ScaleCapacity(factor=0.8).apply(replace(scenario, flows=flows))
    if seed % 4 == 1:
        scenario = changes.SetPooled(pooled=False).apply(with_random_service(scenario, seed))
    return changes.SetOverflowCost(amount=9).apply(scenario) if seed % 5 == 0 else scenario


@pytest.mark.slow
def test_figures_and_sentences_against_enumeration():
    seen = set()
    for seed in seeds(70):
        if not (scenario := few_flows(seed)).flows.any():
            continue
        (free, single), result = by_enumeration(scenario), route_freely(scenario, 60)
        study = new_study(scenario, DESIGN).with_outcomes({1: Outcome(result)})
        text = str(study.statement)
        if math.isinf(free):
            assert result.status == "infeasible" and text.startswith("No plan exists")
            seen.add("none")
            continue
        assert (result.status, result.cost) == ("optimal", pytest.approx(free, rel=1e-4))
        assert result.lower_bound <= free * (1 + 1e-9) and "tariffs are linear" in text
        if math.isinf(single):
            assert "with one hub for each office, no plan exists" in text
            seen.add("only freely")
            continue
        assert study.table["Single hub cost"].item() == pytest.approx(single, rel=1e-4)
        match = re.match(rf"Free routing saves (?:{N}|nothing)", text)
        assert_roughly(match[1] or "0", study.table["Single hub cost"].item() - result.cost)
        assert bool(match[1]) == bool(len(study.lists()["Offices that split"]))
        if proven := re.search(rf"lie between {N} and {N}", text):
            assert_between(number(proven[1]), single - free, number(proven[2]))
        seen.add("saves" if match[1] else "nothing")
    assert seen == {"none", "only freely", "saves", "nothing"}


@pytest.mark.slow
@pytest.mark.parametrize("short_lists", [False, True])
def test_against_highs(short_lists):
    scenario = generate(Recipe("DE", 11, 4, fill=0.9, seed=1 + short_lists))
    few_routes = {"few_routes": 0, "first_routes": 20} if short_lists else {}
    params = USUAL.changed(free_routing=few_routes)
    optimum, result = by_highs(scenario), route_freely(scenario, 120, params=params)
    assert result.lower_bound <= optimum * (1 + 1e-9)
    assert result.cost == pytest.approx(optimum, rel=2e-4)


def test_rules_that_make_no_sense_are_refused_by_name():
    edits = {
        "same_hub": changes.SetSameHub(same_hub=True),
        "max_moves": changes.LimitMoves(most=1),
        "move_cost": changes.SetMoveCost(amount=1),
        "optional hubs": changes.SetHubStatus(status="optional"),
        "pooled tariffs": changes.SetPooled(pooled=True),
        ".*fleet": changes.SetFleet(tariff="trunk", vehicles=(VAN,)),
        "modes": changes.OfferMode(tariff="delivery"),
        "transfer_cost": changes.SetTransferCost(amount=1),
        "route_locks": changes.FixRoute(start="W", end="E"),
    }
    for name, edit in edits.items():
        with pytest.raises(postscen.ScenarioError, match=f"cannot honour {name}"):
            new_study(edit.apply(line_scenario()), DESIGN)


def test_zones_and_fleets_on_the_feeders_price_each_consignment_alone():
    edits = (
        changes.SetFleet(tariff="collection", vehicles=(VAN, TRUCK)),
        changes.SetTariff(tariff="trunk", bands=ZONES),
        changes.SetTariff(tariff="delivery", bands=ZONES),
    )
    scenario = Variant(line_scenario(), edits).scenario
    by_name = {tariff.name: tariff for tariff in scenario.tariffs}
    fleet, zoned = by_name["collection"], by_name["trunk"]
    at, expected = [office.x for office in scenario.offices], 0.0
    for (s, t), volume in np.ndenumerate(scenario.flows):
        expected += min(
            fleet.cost(volume, abs(at[s] - first))
            + (zoned.cost(volume, 300) if first != last else 0)
            + zoned.cost(volume, abs(at[t] - last))
            for first, last in itertools.product((0, 300), repeat=2)
        )
    assert route_freely(scenario, 60).cost == pytest.approx(expected)


def test_the_command_and_the_reports(command, tmp_path):
    scenario = with_capacities(line_scenario(), 130, 150)
    postscen.save(scenario, tmp_path / "n")
    assert (
        command("study", "free-routing", tmp_path / "n", "--out", tmp_path / "f.csv").returncode
        == 0
    )
    (row,) = csv.DictReader((tmp_path / "f.csv").read_text("utf-8").splitlines())
    assert (float(row["cost"]), float(row["single_hub_cost"])) == pytest.approx(
        by_enumeration(scenario)
    )
    study = new_study(scenario, DESIGN).with_outcomes({1: Outcome(route_freely(scenario, 60))})
    report = Report([solved_case("A", Variant(scenario), postscen.solve(scenario))], [study])
    files = {ending: write(report) for ending, write in WRITERS.items()}
    assert b"Offices that split their mail" in files[".html"] and "Bern" in row["note"]
