import csv

import pytest

import postscen
from cluster import dask_cluster
from dashboard import free_port
from postscen.generate.network import Recipe, generate
from postscen.studies import running
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from postscen.studies.study import BASELINE

NETWORK = generate(Recipe("DE", 40, 12, fill=0.6))


@pytest.mark.slow
def test_a_study_finishes_when_one_of_two_workers_is_killed():
    local, remote = {}, {}
    design = Design(kind="hub-outage", time_limit=120)
    running.run_study(new_study(NETWORK, design), local.__setitem__, lambda: False)
    with dask_cluster(2) as (address, workers):

        def keep(number, outcome):
            remote[number] = outcome
            if len(remote) == 3:
                workers[0].kill()

        on_cluster = design.model_copy(update={"scheduler": address})
        assert running.run_study(new_study(NETWORK, on_cluster), keep, lambda: False)
    assert remote.keys() == local.keys() == set(range(13))
    for number, outcome in local.items():
        assert remote[number].result.cost == pytest.approx(outcome.result.cost, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["day-by-day", "free-routing"])
def test_a_study_begun_here_resumes_on_a_cluster(kind):
    scenario = generate(Recipe("TR", 12, 3, days=4))
    design, local, resumed = Design(kind=kind, time_limit=120), {}, {}
    study = new_study(scenario, design)
    running.run_study(study, local.__setitem__, lambda: False)
    begun = {BASELINE: local[BASELINE]}
    with dask_cluster(1) as (address, _):
        remote = new_study(scenario, design.model_copy(update={"scheduler": address}))
        assert running.run_study(remote.with_outcomes(begun), resumed.__setitem__, lambda: False)
    assert resumed and resumed.keys() == local.keys() - begun.keys()
    for number, outcome in resumed.items():
        assert outcome.result.status == local[number].result.status
        assert outcome.result.cost == pytest.approx(local[number].result.cost, rel=1e-4)
    assert str(study.with_outcomes(begun | resumed).statement) == str(
        study.with_outcomes(local).statement
    )


def test_the_command_with_and_without_a_scheduler(tmp_path, command):
    postscen.save(NETWORK, tmp_path / "case")
    study = "study", "hub-outage", tmp_path / "case", "--out", tmp_path / "out.csv", "--scheduler"
    refused = command(*study, f"tcp://127.0.0.1:{free_port()}")
    assert (refused.returncode, "nothing answers" in refused.stderr) == (2, True)
    assert "Traceback" not in refused.stderr
    with dask_cluster(1) as (address, _):
        assert command(*study, address).returncode == 0
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8").splitlines()))
    assert {row["hub"] for row in rows} == set(NETWORK.hub_index)
    assert {"status", "cost", "lower_bound"} <= rows[0].keys()


def test_a_scheduler_without_workers_is_reported(monkeypatch):
    monkeypatch.setattr(running, "NO_WORKER_SECONDS", 1)
    with dask_cluster(0) as (address, _), pytest.raises(postscen.ScenarioError, match="no workers"):
        design = Design(kind="hub-outage", time_limit=1, scheduler=address)
        running.run_study(new_study(NETWORK, design), print, lambda: False)


@pytest.mark.parametrize(
    ("address", "remedy"),
    [
        ("http://127.0.0.1:{}", "not its web page's"),
        ("HTTPS://127.0.0.1:{}/status", "not its web page's"),
        ("tls://127.0.0.1:{}", "certificates"),
        ("tcp://127.0.0.1:{}x", "orrect the address"),
    ],
)
def test_a_wrong_scheduler_address_gets_a_remedy(address, remedy):
    design = Design(kind="hub-outage", time_limit=1, scheduler=address.format(free_port()))
    with pytest.raises(postscen.ScenarioError, match=remedy):
        running.run_study(new_study(NETWORK, design), print, lambda: False)
