"""The short cuts that large networks take, forced on networks small enough to enumerate."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import random_scenario, with_capacities
from enumeration import lane_facts, lane_price, rule_costs
from postscen.generate.network import Recipe, generate
from postscen.model.scenario import ROLES, Assignment, Lock
from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.proof import certify
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.methods import Options
from postscen.solvers.params import USUAL
from postscen.solvers.params.bound import Cooling
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.rounds import search_of
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.searcher import Searcher
from seeds import seeds
from tuning import SHORT_CUTS, solve_with

OFFICES, FREE_OFFICES, HUBS = 2 * WIDTH + 3, 5, 5


def begun(scenario, params, limit=math.inf):
    context = Context(scenario, Options(gap=0, threads=1), Clock(limit), params=params)
    search = search_of(context)
    search.explore(Annealing(rounds=20, temperature=0.05))
    return Ascent(context, search)


def with_few_trunk_tariffs(seed):
    """A third have lanes with their own tariff, and a quarter have a barred trunk."""
    scenario = random_scenario(seed, offices=OFFICES, hubs=HUBS, restrictive=False)
    trunks = [lane for lane in scenario.lanes if lane.leg == "trunk"]
    lanes = [
        lane._replace(
            tariff=lane.tariff if seed % 3 == 0 and number % 20 == 0 else "",
            allowed=seed % 4 != 0 or lane not in trunks[:1],
        )
        for number, lane in enumerate(scenario.lanes)
    ]
    scenario = with_capacities(scenario, *[0.45 * scenario.flows.sum()] * HUBS)
    return replace(scenario, lanes=lanes, current=(), locks=())


def with_few_free_offices(seed):
    """Locks leave few enough plans to enumerate, while offices still fill several vectors."""
    scenario, random = with_few_trunk_tariffs(seed), np.random.default_rng(seed)
    hubs = [hub.id for hub in scenario.hubs]
    locked = random.permutation(OFFICES)[FREE_OFFICES:]
    locks = [Lock(scenario.offices[n].id, *random.choice(hubs, 2).tolist()) for n in locked]
    capacity = random.choice([0.33, 0.45]) * scenario.flows.sum()
    return with_capacities(replace(scenario, locks=locks), *[float(capacity)] * HUBS)


def with_pairing(seed):
    """One hub for both directions, or a cost and a limit for moves, or all three."""
    scenario, random = with_few_free_offices(seed), np.random.default_rng([seed, 1])
    locks = [replace(lock, inbound_hub=lock.outbound_hub) for lock in scenario.locks]
    today = {
        office: str(random.choice(list(scenario.hub_index))) for office in scenario.office_index
    }
    today |= {lock.office: lock.outbound_hub for lock in locks}
    current = [Assignment(office, hub, hub) for office, hub in today.items()]
    moves = {"move_cost": 150.0, "max_moves": 3} if seed % 3 else {}
    scenario = scenario.with_settings(same_hub=seed % 3 != 1, **moves)
    return replace(scenario, locks=locks, current=current)


def with_pooling(seed):
    """Two more offices are locked, as each pair of assignments has to be priced."""
    scenario = with_few_free_offices(seed)
    free = sorted(scenario.office_index.keys() - {lock.office for lock in scenario.locks})
    locks = [*scenario.locks, *(Lock(office, "H1", "H2") for office in free[:2])]
    tariffs = [replace(tariff, pooled=tariff.name == "trunk") for tariff in scenario.tariffs]
    return replace(scenario, locks=locks, tariffs=tariffs)


def cooled(scenario, params=SHORT_CUTS):
    run = begun(scenario, params)
    assert all(len(side.offices) > 2 * WIDTH for side in run.context.problem.sides)
    for temperature in np.geomspace(0.05, 0.001, 30) * run.search.scale:
        run.relaxation.sweep(temperature)
    return run, temperature


def fitting_assignments(scenario, side):
    """Each assignment of a side as ones by office and hub, and its access and handling cost."""
    role, volumes = ROLES[side], scenario.flows.sum(1 - side)
    locks = {lock.office: [scenario.hub_index[lock.hub(role)]] for lock in scenario.locks}
    options = [locks.get(office.id, range(HUBS)) for office in scenario.offices]
    chosen = np.eye(HUBS)[list(itertools.product(*options))]
    chosen = chosen[(volumes @ chosen <= [hub.capacity(role) for hub in scenario.hubs]).all(1)]
    table = np.zeros((OFFICES, HUBS))
    for (n, h), _ in np.ndenumerate(table):
        office, hub = scenario.offices[n], scenario.hubs[h]
        lane = ("delivery", hub, office) if side else ("collection", office, hub)
        table[n, h] = lane_price(scenario, *lane, volumes[n]) + hub.handling_cost * volumes[n]
    return chosen, (chosen * table).sum((1, 2))


def best_by_lane(scenario):
    """[side, office, hub]: the cheapest plan that uses each lane, by enumeration."""
    (outbound, collection), (inbound, delivery) = (fitting_assignments(scenario, s) for s in SIDES)
    everyone, barred = np.arange(OFFICES), 1e15
    trunk = np.array([trunk_prices(scenario, 0, office, everyone) for office in everyone])
    hubs = list(itertools.product(enumerate(scenario.hubs), repeat=2))
    pooled = [
        (a, b)
        for a, b in hubs
        if getattr(lane_facts(scenario, "trunk", a[1], b[1])[2], "pooled", 0)
    ]
    for (start, _), (end, _) in pooled:
        trunk[:, start, end] = 0.0
    trunk = np.minimum(trunk, barred)
    costs = np.einsum("psi,sijt,qtj->pq", outbound, trunk, inbound, optimize=True)
    costs += collection[:, None] + delivery + sum(hub.fixed_cost for hub in scenario.hubs)
    for (start, first), (end, second) in pooled:
        volumes = outbound[:, :, start] @ scenario.flows @ inbound[:, :, end].T
        distinct, positions = np.unique(volumes, return_inverse=True)
        prices = [lane_price(scenario, "trunk", first, second, volume) for volume in distinct]
        costs += np.array(prices)[positions].reshape(costs.shape)
    if scenario.current:
        costs += rule_costs(scenario, outbound.argmax(2), inbound.argmax(2))
    costs[costs >= barred] = math.inf
    best = costs.min(1, initial=math.inf), costs.min(0, initial=math.inf)
    return np.array(
        [
            np.where(chosen, cost[:, None, None], math.inf).min(0, initial=math.inf)
            for chosen, cost in zip((outbound, inbound), best)
        ]
    )


@pytest.fixture(scope="module")
def enumerated():
    pairs = [
        (scenario, best_by_lane(scenario)) for scenario in map(with_few_free_offices, seeds(36))
    ]
    return [(scenario, best) for scenario, best in pairs if np.isfinite(best).any()]


def trunk_prices(scenario, side, office, others):
    """[own hub, other hub, other office]: the flows of one office, as its side sees them."""
    volumes = scenario.flows[others, office] if side else scenario.flows[office, others]
    prices = np.array(
        [
            [lane_price(scenario, "trunk", start, end, volume) for volume in volumes]
            for start, end in itertools.product(scenario.hubs, repeat=2)
        ]
    ).reshape(len(scenario.hubs), len(scenario.hubs), -1)
    return prices.swapaxes(0, 1) if side else prices


@pytest.mark.slow
@pytest.mark.parametrize("side", SIDES)
def test_no_office_s_flows_save_more_at_another_hub_than_is_allowed_for(side):
    crowded = 0
    for scenario in map(with_few_trunk_tariffs, seeds(20)):
        run, temperature = cooled(scenario)
        own, other = (run.context.problem.sides[each] for each in (side, 1 - side))
        far = run.far_lanes.bounds(run.relaxation, temperature)[side]
        blocks = run.relaxation.state[1 - side].multipliers.crowding
        crowding = np.concatenate(blocks, axis=-1)[..., : len(other.offices)].astype(float)
        crowded += crowding[..., WIDTH:].any()
        barred = run.relaxation.flows[side].trunk.barred
        for position, office in enumerate(own.offices):
            paid = np.nan_to_num(trunk_prices(scenario, side, office, other.offices), posinf=barred)
            paid += own.volume[position] * crowding
            savings = (paid[far.reference[position, 0]] - paid).max(1).sum(1)
            assert (savings <= far.saving[position]).all()
    assert crowded > 5


@pytest.mark.slow
@pytest.mark.parametrize("margin", [USUAL.ascent.far_margin, -1e6])
def test_no_lane_s_bound_passes_the_best_plan_that_uses_it(enumerated, margin):
    params = SHORT_CUTS.changed(ascent={"far_margin": margin})  # the second calls all unlisted far
    far_past_first_vector = 0
    for scenario, best in enumerated:
        run, temperature = cooled(scenario, params)
        far = run.far_lanes.bounds(run.relaxation, temperature)
        certificate = certify(run.relaxation, temperature, SIDES, run.far_lanes)
        assert certificate.bound <= best.min() * (1 + 1e-10)
        for side, own in enumerate(run.context.problem.sides):
            live = run.relaxation.live[side]
            assert (certificate.forced[side] <= best[side, own.offices] * (1 + 1e-10))[live].all()
            far_past_first_vector += (live & ~far[side].near)[WIDTH:].sum()
    assert far_past_first_vector > 20


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "most_prices"), [(with_pairing, 0), (with_pooling, 0), (with_pooling, 10**9)]
)
def test_no_bound_passes_the_best_plan_under_pairing_or_pooling(make, most_prices):
    params = SHORT_CUTS.changed(lane_prices={"most": most_prices}, linehaul={"most_paths": 0})
    checked = 0
    for scenario in map(make, seeds(9)):
        if not np.isfinite(best := best_by_lane(scenario)).any():
            continue
        run, temperature = cooled(scenario, params)
        assert (run.far_lanes is None) == bool(most_prices)
        certificate = certify(run.relaxation, temperature, SIDES, run.far_lanes)
        assert 0 < certificate.bound <= best.min() * (1 + 1e-10)
        for side, own in enumerate(run.context.problem.sides):
            live = run.relaxation.live[side]
            assert (certificate.forced[side] <= best[side, own.offices] * (1 + 1e-10))[live].all()
        checked += 1
    assert checked > 3


def test_far_lanes_that_are_not_priced_still_prove_a_small_gap():
    scenario = generate(Recipe("US", 60, 40))
    in_full = postscen.solve(scenario, gap=0.002, time_limit=600)
    params = USUAL.changed(ascent={"most_priced_lanes": 0})
    near_only = solve_with(params, scenario, gap=0.002, time_limit=600)
    assert near_only.gap <= 0.002
    assert near_only.lower_bound <= in_full.cost


@pytest.mark.slow
def test_the_tree_is_exact_with_every_short_cut(monkeypatch, enumerated):
    params = replace(SHORT_CUTS, large_work=0)
    monkeypatch.setattr(Searcher, "explore", lambda *args, **named: None)
    monkeypatch.setattr(Searcher, "polish", lambda *args, **named: None)
    nodes = 0
    for scenario, best in enumerated:
        result = solve_with(params, scenario, "exact", gap=0, time_limit=60)
        assert result.cost == pytest.approx(best.min(), rel=1e-9)
        nodes += result.details.get("nodes", 0)
    assert nodes > 10


@pytest.mark.parametrize("estimate", [54, 500])
def test_a_slow_proof_waits_until_the_sweeps_have_cooled(monkeypatch, estimate):
    clock, temperatures, proofs = [0.0], [], []
    monkeypatch.setattr(Clock, "seconds", property(lambda _: clock[0]))
    run = begun(generate(Recipe("DE", 12, 4)), USUAL, limit=100)

    def sweep(temperature):
        clock[0] += 1
        temperatures.append(temperature / run.search.scale)

    def prove(certificate):
        clock[0] += 54
        proofs.append(len(temperatures))

    monkeypatch.setattr(run.relaxation, "sweep", sweep)
    monkeypatch.setattr(run, "_sweeps_per_proof", lambda: estimate)
    monkeypatch.setattr(run, "_tighten", prove)
    run.cool(Cooling(hot=0.05, cold=0.001, sweeps=120, proofs=4, time_fraction=0.9))
    assert proofs == [36]
    assert temperatures[-1] < 0.0012
