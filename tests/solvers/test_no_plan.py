"""What is said about a scenario with no plan, against enumeration."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario, with_capacities
from enumeration import enumerated_optimum, lane_price
from postscen.generate.network import Recipe, generate
from postscen.model.changes import AddCapacity
from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.scenario import ROLES, Lane
from postscen.solvers.infeasibility import remedy
from postscen.solvers.infeasibility.diagnosis import obvious_reasons
from postscen.solvers.params import USUAL
from postscen.solvers.runtime.clock import Clock

NO_MILP = USUAL.changed(remedies={"most_entries": 0})


def usable_hubs(scenario, role, office):
    """Those that the office could use if they were large enough."""
    volume = scenario.flows.sum(1 if role == "outbound" else 0)[office]
    place, lock = scenario.offices[office], network_of(scenario).locked[role][office]
    if not volume:
        return [0]
    found = []
    for number, hub in enumerate(scenario.hubs):
        lane = ("collection", place, hub) if role == "outbound" else ("delivery", hub, place)
        has_role = hub.status == "open" and hub.capacity(role) > 0
        if has_role and lock in (NO_HUB, number) and lane_price(scenario, *lane, volume) < math.inf:
            found.append(number)
    return found


def side_plans(scenario, role):
    """Every assignment of one side, and its total overflow."""
    volumes = scenario.flows.sum(1 if role == "outbound" else 0)
    options = [usable_hubs(scenario, role, office) for office in range(len(volumes))]
    plans = np.array(list(itertools.product(*options)), int).reshape(-1, len(volumes))
    overflow = np.zeros(len(plans))
    for number, hub in enumerate(scenario.hubs):
        load = (plans == number) @ volumes
        overflow += np.where(load > hub.capacity(role) * (1 + 1e-9), load - hub.capacity(role), 0)
    return plans, overflow


def carried(scenario, volume):
    hubs = scenario.hubs
    return np.isfinite([[lane_price(scenario, "trunk", a, b, volume) for b in hubs] for a in hubs])


def enumerated_extra(scenario, with_trunks=True):
    """Infinite when no amount would do."""
    (outbound, first), (inbound, second) = (side_plans(scenario, role) for role in ROLES)
    total = first[:, None] + second
    if with_trunks:
        for (origin, destination), volume in np.ndenumerate(scenario.flows):
            lanes = np.ix_(outbound[:, origin], inbound[:, destination])
            total[~carried(scenario, volume)[lanes]] = math.inf
    return total.min(initial=math.inf)


def with_restricted_trunks(seed):
    """Barred trunks, and on every other seed a last band below the largest flows."""
    scenario, random = random_scenario(seed, hubs=3), np.random.default_rng(seed)
    lanes = [lane for lane in scenario.lanes if lane.leg != "trunk"]
    for start, end in itertools.product(scenario.hub_index, repeat=2):
        if random.random() < 0.25:
            lanes.append(Lane("trunk", start, end, allowed=False))
    tariffs = [
        replace(tariff, bands=[replace(tariff.bands[0], up_to=7.5)])
        if tariff.name == "trunk" and seed % 2
        else tariff
        for tariff in scenario.tariffs
    ]
    return replace(scenario, lanes=lanes, tariffs=tariffs)


@pytest.fixture(scope="module")
def impossible():
    scenarios = [*map(random_scenario, range(150)), *map(with_restricted_trunks, range(250))]
    scenarios = [scenario for scenario in scenarios if math.isinf(enumerated_optimum(scenario))]
    return [(scenario, postscen.solve(scenario, "exact", threads=1)) for scenario in scenarios]


def total(extras):
    return sum(extra.amount for extra in extras)


def makes_room(scenario, extras):
    return math.isfinite(enumerated_optimum(AddCapacity(extras=extras).apply(scenario)))


@pytest.mark.slow
def test_the_extra_capacity_is_the_least_that_makes_a_plan_possible(impossible):
    hopeless = more_for_trunks = sides_fit = 0
    for scenario, result in impossible:
        least, without_trunks = enumerated_extra(scenario), enumerated_extra(scenario, False)
        if math.isinf(least):
            assert not result.extra_capacity
            assert "extra_capacity_is_checked" not in result.details
            hopeless += math.isfinite(without_trunks)
            continue
        assert makes_room(scenario, result.extra_capacity)
        assert total(result.extra_capacity) == pytest.approx(least, rel=1e-9)
        assert result.details["extra_capacity_is_least"] is True
        assert result.details["extra_capacity_is_checked"] is True
        more_for_trunks += least > without_trunks > 0
        sides_fit += without_trunks == 0
    assert min(hopeless, more_for_trunks, sides_fit) > 5


@pytest.mark.slow
def test_without_the_milp_an_offer_still_fits_and_is_least_only_if_it_is(impossible):
    above = proven = 0
    for scenario, _ in impossible:
        if found := remedy.least_extra_capacity(scenario, Clock(), NO_MILP):
            assert makes_room(scenario, found.extras)
            is_above = total(found.extras) > enumerated_extra(scenario) * (1 + 1e-9)
            assert not (found.least and is_above)
            above += is_above
            proven += found.least
    assert min(above, proven) > 5


@pytest.mark.slow
def test_least_tells_apart_totals_that_differ_by_a_hundred_thousandth():
    for seed in range(20):
        scenario = random_scenario(seed, offices=6, hubs=3, restrictive=False)
        flows = np.random.default_rng(seed).uniform(1, 10, (6, 6))
        flows[0, 0] = 1e6
        scenario = replace(scenario, flows=flows, current=(), locks=())
        scenario = with_capacities(scenario, 1000, 70, 70)
        found = remedy.least_extra_capacity(scenario, Clock())
        assert found.least
        assert total(found.extras) == pytest.approx(enumerated_extra(scenario), rel=1e-7)


@pytest.mark.slow
def test_a_network_too_large_for_the_milp_gets_an_offer_that_fits():
    scenario = generate(Recipe("DE", 40, 8, fill=0.9, seed=1))
    scenario = replace(scenario, current=(), settings=replace(scenario.settings, max_trunk_km=300))
    found = remedy.least_extra_capacity(scenario, Clock(), NO_MILP)
    enlarged = AddCapacity(extras=found.extras).apply(scenario)
    assert postscen.solve(enlarged, "exact", gap=10, time_limit=120).plan


def flows_without_trunk(scenario):
    return [
        (origin, destination)
        for (origin, destination), volume in np.ndenumerate(scenario.flows)
        if not carried(scenario, volume)[
            np.ix_(
                usable_hubs(scenario, "outbound", origin),
                usable_hubs(scenario, "inbound", destination),
            )
        ].any()
    ]


@pytest.mark.slow
def test_reasons_that_blame_trunks_or_packing_are_true(impossible):
    trunks = packings = 0
    for scenario, result in impossible:
        text = " ".join(result.reasons)
        if "No trunk lane can carry" in text:
            stuck, offices = flows_without_trunk(scenario), scenario.offices
            assert stuck
            assert all(f"{offices[a].label} to {offices[b].label}" in text for a, b in stuck[:3])
            assert len(stuck) <= 3 or f" and {len(stuck) - 3} more " in text
            trunks += 1
        for role in ROLES:
            if f"The {role} volumes" in text:
                assert side_plans(scenario, role)[1].min() > 0
                packings += 1
    assert min(trunks, packings) > 5


def test_an_obvious_reason_is_given_only_where_a_side_alone_has_no_plan():
    given = 0
    for scenario in map(random_scenario, range(400)):
        if obvious_reasons(scenario):
            assert enumerated_extra(scenario, with_trunks=False) > 0
            given += 1
    assert given > 50


def test_a_hub_without_the_role_is_not_said_to_have_no_lane():
    scenario = line_scenario(lanes=[Lane("delivery", "W", "A", allowed=False)])
    (reason,) = obvious_reasons(with_capacities(scenario, None, 0))
    assert reason.startswith("No delivery lane to an open hub with inbound capacity can be used")


def test_an_office_just_too_large_is_not_given_the_same_figure_as_its_hub():
    reasons = obvious_reasons(with_capacities(line_scenario(), 109.8, 109.8))
    assert reasons == ["Cork sends 110 kg, but the largest hub it can reach takes 0.2 kg less."]
