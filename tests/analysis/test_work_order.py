"""Each step of an order of work is held against `evaluate`, the referee and plain sums."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import (
    line_scenario,
    random_scenario,
    with_random_days,
    with_random_service,
)
from linehaul_builders import with_random_linehaul
from one_off_plans import line_with_a_site
from postscen import Plan, Result, Route
from postscen.analysis.case import Case, todays_case
from postscen.analysis.claims.work_order import order_statement, order_table, tasks_table
from postscen.analysis.comparison import Difference
from postscen.analysis.work_order.order import has_order_of_work, order_of_work
from postscen.model import changes
from postscen.model.costs.pricing import price
from postscen.model.scenario import ROLES, Assignment, Hub
from postscen.model.variants.variant import Variant
from refereeing import verdict
from seeds import seeds


def work_to(variant, plan):
    today = todays_case("Today", variant)
    return today and Difference(today, Case("New", variant, price(variant.scenario, plan)))


def both_ways(**hubs):
    return Plan(hubs, hubs)


def test_a_hub_is_paid_for_from_when_it_opens_until_it_closes():
    """Aden has to stay with West, whose home office it is, until West closes."""
    scenario = line_with_a_site()
    west, *others = scenario.hubs
    scenario = replace(scenario, hubs=[replace(west, home_office="A"), *others])
    steps = order_of_work(work_to(Variant(scenario), both_ways(A="S", B="S", C="E")))
    # With Bern at its own hub no office has a lane, and the trunks cost 600 + 3,100 + 1,600 +
    # 4,100 + 3,750 + 3,000; both hubs' fixed costs are paid.
    assert order_table(steps).to_numpy().tolist() == [
        [1, "Open Bern; re-route Bern", 102_450 - 16_150 - 50_100, 20e6],
        [2, "Close West; re-route Aden", 102_450 - 41_800, 25e6],
    ]
    assert tasks_table(steps).to_numpy().tolist() == [
        [1, "Open the hub", "Bern", "", ""],
        [1, "Move the office", "Bern", "West", "Bern"],
        [2, "Move the office", "Aden", "West", "Bern"],
        [2, "Close the hub", "West", "", ""],
    ]


def test_offices_that_must_swap_move_in_one_step():
    """West closes and Aden goes to East, which has room only once Cork has left for Middle."""
    hubs = [
        Hub("W", "West", x=0, y=0, status="optional", fixed_cost=9),
        Hub("E", "East", x=300, y=0, outbound_capacity=110),
        Hub("M", "Middle", x=100, y=0, outbound_capacity=110),
    ]
    current = [Assignment("A", "W", "W"), Assignment("B", "M", "M"), Assignment("C", "E", "E")]
    variant = Variant(line_scenario(hubs=hubs, current=current))
    steps = order_of_work(work_to(variant, both_ways(A="E", B="E", C="M")))
    assert [step.work.moved for step in steps] == [{"A", "B", "C"}]
    assert order_statement(steps).title == "The work is one step."


def test_no_order_is_found_where_the_old_and_the_new_hub_share_a_home_office():
    scenario = line_with_a_site()
    hubs = [replace(hub, home_office="" if hub.id == "E" else "A") for hub in scenario.hubs]
    work = work_to(Variant(replace(scenario, hubs=hubs)), both_ways(A="S", B="S", C="E"))
    title, lead = order_statement(order_of_work(work))
    assert title == "No order was found that does the work in separate steps."
    assert lead.startswith("One may exist.")


def test_plans_that_cannot_be_chosen_or_keep_the_hubs_have_no_order():
    scenario, plan = line_with_a_site(), both_ways(A="S", B="S", C="E")
    assert has_order_of_work(work_to(Variant(scenario), plan))
    assert not has_order_of_work(work_to(Variant(scenario), both_ways(A="W", B="E", C="E")))
    busier = Variant(scenario, (changes.ScaleVolume(factor=2),))
    assert not has_order_of_work(work_to(busier, plan))


def random_work(seed):
    """Two random plans on different hubs, with capacities that only just hold each of them."""
    random = np.random.default_rng([seed, 5])
    scenario = replace(random_scenario(seed, 9, 6, restrictive=False), current=(), locks=())
    for add in (with_random_service, with_random_days, with_random_linehaul):
        scenario = add(scenario, seed) if random.random() < 0.5 else scenario
    ids, same_hub = list(scenario.hub_index), bool(random.random() < 0.5)
    hubs = [
        replace(
            hub,
            status="optional",
            outbound_capacity=None,
            inbound_capacity=None,
            fixed_cost=float(random.integers(900)),
            opening_cost=float(random.integers(3) * 1e4),
            closing_cost=float(random.integers(3) * 1e3),
            transfer_cost=0.4 if scenario.chooses_routes else None,
        )
        for hub in scenario.hubs
    ]
    scenario = replace(scenario, hubs=hubs, hub_products=(), route_locks=())
    scenario = scenario.with_settings(same_hub=same_hub, years=5, periods_per_year=250.0)

    def some_plan():
        used = random.choice(ids, random.integers(3, 6), False).tolist()
        sides = [{o: str(random.choice(used)) for o in scenario.office_index} for _ in ROLES]
        ways = {tuple(random.choice(used, 2, False).tolist()): used[0] for _ in range(4)}
        routes = [Route(*ends, via) for ends, via in ways.items() if via not in ends]
        return Plan(sides[0], sides[not same_hub], routes * scenario.chooses_routes)

    old, new = some_plan(), some_plan()
    priced = [price(scenario, plan) for plan in (old, new)]
    peaks = {r: np.max([p.daily_loads[r][:, 0] for p in priced], (0, 1)) for r in ROLES}
    fill = scenario.settings.max_fill / random.choice([1.001, 1.3])

    def home(hub):
        plans = [p.plan for p in priced if p.open[scenario.hub_index[hub.id]]]
        stays = (
            office
            for office in scenario.office_index
            if all(plan.hubs(role)[office] == hub.id for plan in plans for role in ROLES)
        )
        return next(stays, "") if plans and seed % 2 else ""

    hubs = [
        replace(
            hub,
            outbound_capacity=float(peaks["outbound"][n] / fill) + 0.01,
            inbound_capacity=float(peaks["inbound"][n] / fill) + 0.01,
            home_office=home(hub),
        )
        for n, hub in enumerate(hubs)
    ]
    current = [Assignment(o, old.outbound[o], old.inbound[o]) for o in scenario.office_index]
    scenario = replace(scenario, hubs=hubs, current=current, current_routes=old.routes)
    more = (changes.ScaleCapacity(hubs=(ids[0],), factor=2),) if seed % 3 == 0 else ()
    volume = priced[1].network.volume
    with_mail = (
        {o: new.hubs(role)[o] for o, mail in zip(scenario.office_index, volume[role]) if mail}
        for role in ROLES
    )
    work = work_to(Variant(scenario, more), Plan(*with_mail, new.routes))
    return work if work and has_order_of_work(work) else None


def test_every_step_is_feasible_and_has_the_stated_figures():
    seen = Counter()
    for seed in seeds(120):
        if not (work := random_work(seed)):
            continue
        steps, today = order_of_work(work), work.baseline
        hubs = {hub.id: hub for hub in work.case.scenario.hubs}
        for step in steps:
            result = postscen.evaluate(step.scenario, step.work.case.priced.plan)
            assert result.status == "feasible", (seed, result.reasons)
            running = result.cost - result.breakdown.one_off
            assert step.saving == pytest.approx(today.cost - running, abs=1e-4)
            is_open = {hub.id for hub in step.scenario.hubs if hub.status == "open"}
            built = sum(hubs[hub].opening_cost for hub in is_open - today.open_hubs.keys())
            shut = sum(hubs[hub].closing_cost for hub in today.open_hubs.keys() - is_open)
            assert step.one_off == built + shut
            assert not step.work.keeps_plan
        assert steps[-1].work.case.priced.plan == work.case.priced.plan
        for what in ("moved", "opened", "closed"):  # each once, and nothing that is undone later
            done = [name for step in steps for name in getattr(step.work, what)]
            assert sorted(done) == sorted(getattr(work, what))
        assert sum(step.sets_rules for step in steps) == (seed % 3 == 0)
        seen["one" if len(steps) == 1 else "several"] += 1
        seen["routes"] += any(step.work.linehaul.rerouted for step in steps[:-1])
        seen["days"] += len(steps) > 1 and bool(work.case.scenario.planned_days)
    assert min(seen[kind] for kind in ("several", "routes", "days")) >= 20, seen


@pytest.mark.filterwarnings("ignore::UserWarning")  # random networks are not plausible
def test_the_referee_accepts_every_step(shared, tmp_path):
    judged = 0
    for seed in seeds(10):
        work = random_work(seed)
        for number, step in enumerate(order_of_work(work)[:-1] if work else ()):
            cost, plan = work.baseline.cost - step.saving, step.work.case.priced.plan
            stated = Result("evaluate", "feasible", "evaluated", cost, plan=plan)
            said = verdict(shared, tmp_path / f"{seed}-{number}", step.scenario, stated)
            assert said.startswith("ok"), (seed, said)
            judged += 1
    assert judged > 8
