import math

import pytest

import postscen
from builders import (
    random_scenario,
    with_everything,
    with_random_rules,
    with_random_service,
    with_random_sites,
)
from enumeration import enumerated_optimum
from postscen.model import result as results
from postscen.solvers.methods import METHODS
from postscen.solvers.search.searcher import Searcher
from postscen.solvers.search.site_searcher import SiteSearcher
from seeds import seeds
from tuning import ONE_ROUND, solve_with

SEARCHES = {
    Searcher: ("explore", "anneal_long", "polish", "repack", "recombine"),
    SiteSearcher: ("begin", "choose_hubs", "choose_hubs_again", "follow"),
}


def switch_off_the_search(monkeypatch):
    for kind, names in SEARCHES.items():
        for name in names:
            monkeypatch.setattr(kind, name, lambda *args, **named: None)


@pytest.fixture(autouse=True)
def strict(monkeypatch):
    """Any raw certificate above a plan then raises."""
    monkeypatch.setattr(results, "BOUND_TOLERANCE", 1e-9)


class Tally:
    """Checks each run, and at the end that the runs together did their job."""

    def __init__(self, method):
        self.method, self.finishes = method, method not in ("heuristic", "decomposition")
        self.runs = self.feasible = self.nodes = self.solved = self.closely_bounded = 0

    def run(self, scenario, threads):
        method = "exact" if self.method == "tree alone" else self.method
        limit = 0.4 if method == "decomposition" else 60
        result = solve_with(ONE_ROUND, scenario, method, gap=0, time_limit=limit, threads=threads)
        check(scenario, result, optimum := enumerated_optimum(scenario), self.finishes)
        self.runs += 1
        self.nodes += result.details.get("nodes", 0)
        if math.isfinite(optimum):
            self.feasible += 1
            self.solved += result.cost == pytest.approx(optimum, rel=1e-9)
            self.closely_bounded += result.lower_bound >= 0.95 * optimum

    def judge(self):
        assert self.runs / 4 < self.feasible < self.runs
        if self.method == "heuristic":
            assert min(self.solved, self.closely_bounded) >= 0.8 * self.feasible


def check(scenario, result, optimum, must_finish):
    if math.isinf(optimum):
        assert result.plan is None
        assert result.status == "infeasible" or (result.status == "unknown" and not must_finish)
        assert result.reasons or result.status == "unknown"
        return
    assert result.status != "infeasible"
    assert result.lower_bound <= optimum * (1 + 1e-10)
    if result.plan:
        priced = postscen.evaluate(scenario, result.plan)
        assert (priced.status, priced.cost) == ("feasible", result.cost)
        assert result.cost >= optimum * (1 - 1e-10)
    if must_finish:
        assert result.status == "optimal"
        assert result.cost == pytest.approx(optimum, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_no_bound_passes_the_optimum_and_exact_methods_reach_it(method):
    tally = Tally(method)
    for seed in seeds(20 if method == "decomposition" else 60):
        tally.run(random_scenario(seed), threads=1 + seed % 2)
    tally.judge()


@pytest.mark.slow
@pytest.mark.parametrize("short_of_memory", [False, True])
def test_the_tree_finds_the_optimum_with_no_help_from_the_search(monkeypatch, short_of_memory):
    switch_off_the_search(monkeypatch)
    limits = {"most_state_bytes": 0, "most_node_bytes": 2000, "most_working_bytes": 0}
    params = ONE_ROUND.changed(tree=limits if short_of_memory else {})
    nodes = 0
    for seed in range(200, 225):
        scenario = random_scenario(seed, offices=7, hubs=3, restrictive=seed % 3 == 0)
        result = solve_with(params, scenario, "exact", gap=0, time_limit=60)
        check(scenario, result, enumerated_optimum(scenario), must_finish=True)
        nodes += result.details.get("nodes", 0)
    assert nodes > 25


def test_dropped_nodes_still_count_in_algorithm_a_s_bound():
    limits = {"most_nodes": 1600, "most_dive_nodes": 200, "work_per_call": 2000}
    params = ONE_ROUND.changed(paper=limits)
    dropped = 0
    for seed in range(300, 320):
        scenario = random_scenario(seed, offices=7, hubs=3, restrictive=False)
        result = solve_with(params, scenario, "algorithm-a", gap=0, time_limit=60, threads=8)
        check(scenario, result, enumerated_optimum(scenario), must_finish=False)
        dropped += result.stop_reason == "exhausted"
    assert dropped


@pytest.mark.slow
@pytest.mark.parametrize("method", ["exact", "heuristic", "tree alone"])
def test_every_mix_of_rules(method, monkeypatch):
    if method == "tree alone":
        switch_off_the_search(monkeypatch)
    tally = Tally(method)
    for seed in seeds(60):
        size = {"offices": 7, "hubs": 3} if seed % 3 == 0 else {}
        scenario = with_random_rules(random_scenario(seed, restrictive=seed % 4 == 0, **size), seed)
        tally.run(scenario, threads=1 + seed % 2)
    tally.judge()
    assert tally.nodes > 10 or method != "tree alone"


@pytest.mark.slow
@pytest.mark.parametrize("method", ["exact", "heuristic", "tree alone"])
def test_choosing_hubs_under_every_mix_of_rules(method, monkeypatch):
    if method == "tree alone":
        switch_off_the_search(monkeypatch)
    tally = Tally(method)
    for seed in seeds(25 if method == "heuristic" else 60):
        size = [{"offices": 6, "hubs": 3}, {"offices": 4, "hubs": 5}, {}][seed % 3]
        scenario = random_scenario(seed, restrictive=seed % 4 == 0, **size)
        scenario = with_random_rules(scenario, seed) if seed % 2 else scenario
        tally.run(with_random_sites(scenario, seed), threads=1 + seed % 5 // 4)
    tally.judge()
    assert tally.nodes > 10 or method != "tree alone"


@pytest.mark.slow
@pytest.mark.parametrize("method", ["exact", "heuristic", "tree alone"])
def test_pooling_lateness_and_carbon_under_every_mix_of_rules(method, monkeypatch):
    if method == "tree alone":
        switch_off_the_search(monkeypatch)
    tally = Tally(method)
    for seed in seeds(20 if method == "heuristic" else 45):
        size = {"offices": 5, "hubs": 3} if seed % 2 else {}
        scenario = random_scenario(seed, restrictive=seed % 4 == 0, **size)
        scenario = with_random_service(scenario, seed)
        scenario = with_random_rules(scenario, seed) if seed % 3 == 0 else scenario
        scenario = with_random_sites(scenario, seed) if seed % 5 == 0 else scenario
        tally.run(scenario, threads=1 + seed % 5 // 4)
    tally.judge()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["exact", "heuristic", "tree alone"])
def test_days_and_products_under_every_mix_of_rules(method, monkeypatch):
    if method == "tree alone":
        switch_off_the_search(monkeypatch)
    tally = Tally(method)
    for seed in seeds(25 if method == "heuristic" else 50):
        tally.run(with_everything(seed), threads=1 + seed % 5 // 4)
    tally.judge()
