"""A bound above a known plan is a fault of the solver, and never shown as a proof."""

from dataclasses import replace

import pytest

import postscen
from app_pages import solve_queue
from postscen.generate.network import Recipe, generate
from postscen.model.result import ProofError, best_bound
from postscen.model.variants.variant import Variant
from postscen.solvers.bound import ascent
from postscen.solvers.methods import Options

NETWORK = generate(Recipe("DE", 20, 5, seed=1))


@pytest.fixture
def inflated(monkeypatch):
    certify = ascent.certify

    def too_high(*arguments):
        certificate = certify(*arguments)
        forced = {side: 1.05 * bounds for side, bounds in certificate.forced.items()}
        return replace(certificate, bound=1.05 * certificate.bound, forced=forced)

    monkeypatch.setattr(ascent, "certify", too_high)


@pytest.mark.parametrize("method", ["heuristic", "exact"])
def test_a_certificate_above_a_plan_is_an_error(inflated, method):
    with pytest.raises(ProofError, match="Nothing is proven"):
        postscen.solve(NETWORK, method)


def test_such_a_run_fails_and_keeps_its_plan_without_a_bound(inflated, workspace):
    entry = workspace.scenarios.add(Variant(NETWORK))
    workspace.jobs.queue_run(entry, Options("exact"))
    solve_queue(workspace)
    job = workspace.jobs.best(entry)
    assert (job.state, job.status, job.lower_bound) == ("failed", "feasible", None)
    assert postscen.evaluate(NETWORK, workspace.jobs.result(job).plan).cost == job.cost


def test_another_runs_bound_is_left_out_where_the_plan_refutes_it():
    assert best_bound([90, None, 105], 100) == 90
    assert best_bound([90, 100 + 1e-8], 100) == 100
    assert best_bound([90, 105], None) == 105
