"""What goes wrong on real machines, with real processes."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from itertools import count

import numba
import psutil
import pytest

import postscen
from builders import line_scenario
from dashboard import ENVIRONMENT, Server, wait_until
from postscen.generate.network import Recipe, generate
from postscen.model.variants.variant import Variant
from postscen.paths import DATA, PACKAGE
from postscen.solvers.methods import Options
from postscen.workspace import supervisor as supervision
from postscen.workspace.compiling import watch_compiling
from postscen.workspace.store import Workspace
from postscen.workspace.worker import _Heartbeat

NETWORK = generate(Recipe("RU", 50, 20, seed=1))
VAST = Options("algorithm-a", time_limit=600)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and limits")


def start_endless(workspace, options=VAST):
    """A run that has a plan and goes on, with a quick one queued behind it."""
    entry = workspace.scenarios.add(Variant(NETWORK))
    first = workspace.jobs.queue_run(entry, options)
    second = workspace.jobs.queue_run(
        workspace.scenarios.add(Variant(line_scenario())), Options("exact")
    )
    wait_until(lambda: workspace.jobs.get(first).cost)
    return first, second


def ended(workspace, job):
    wait_until(lambda: not workspace.jobs.get(job).is_live)
    return workspace.jobs.get(job)


def assert_plan_kept_and_queue_goes_on(workspace, first, second, state):
    job = ended(workspace, first)
    assert job.state == state
    assert postscen.evaluate(NETWORK, workspace.jobs.result(job).plan).cost == job.cost
    assert ended(workspace, second).status == "optimal"
    return job


def test_stop(workspace, supervisor):
    first, second = start_endless(workspace)
    assert workspace.jobs.get(second).state == "queued"
    workspace.jobs.stop(first)
    assert_plan_kept_and_queue_goes_on(workspace, first, second, "stopped")


@posix_only
def test_the_worker_yields_to_pages_and_is_out_of_reach_of_ctrl_c(supervisor):
    worker = wait_until(supervisor.worker)
    assert worker.nice() >= 10
    assert os.getsid(worker.pid) == os.getsid(0)  # or Linux would ignore its priority
    assert os.getpgid(worker.pid) != os.getpgid(0)


def test_a_killed_worker(workspace, supervisor):
    jobs = start_endless(workspace)
    supervisor.worker().kill()
    assert_plan_kept_and_queue_goes_on(workspace, *jobs, "interrupted")


def test_a_hung_solver_is_ended_from_outside(workspace, supervisor, monkeypatch):
    jobs = start_endless(workspace, Options("algorithm-a", time_limit=4))
    supervisor.worker().suspend()
    monkeypatch.setattr(supervision, "GRACE_SECONDS", 1)
    assert (
        "past its time limit"
        in assert_plan_kept_and_queue_goes_on(workspace, *jobs, "failed").message
    )


def test_time_spent_compiling_is_no_hang(workspace, supervisor, monkeypatch):
    jobs = start_endless(workspace, Options("algorithm-a", time_limit=4))
    with workspace.database.writing():  # so that it is not frozen in the middle of a save
        supervisor.worker().suspend()
    about = json.loads(workspace.database.fact("worker"))
    workspace.database.set_fact("worker", json.dumps(about | {"compiling": True}))
    wait_until(lambda: supervisor._compiling_ticks > 1)
    allowed = (supervisor._ticks + 2) * supervision.TICK
    monkeypatch.setattr(supervisor, "_allowance", lambda job: allowed)
    wait_until(lambda: supervisor._ticks * supervision.TICK > allowed + 1)
    assert workspace.jobs.get(jobs[0]).is_live and not supervisor.is_ready
    workspace.jobs.stop(jobs[0])
    assert_plan_kept_and_queue_goes_on(workspace, *jobs, "stopped")


def test_a_compilation_is_reported_once_with_all_that_it_calls(monkeypatch):
    monkeypatch.setitem(numba.core.event._registered, "numba:compile", [])
    watch_compiling((heard := []).append)
    inner = numba.njit(lambda: 1)
    outer = numba.njit(lambda: inner() + 1)
    assert (outer(), outer(), heard) == (2, 2, [True, False])


def test_a_hung_solver_can_still_be_stopped(workspace, supervisor):
    jobs = start_endless(workspace, Options("dive", time_limit=600))
    with workspace.database.writing():  # so that it is not frozen in the middle of a save
        supervisor.worker().suspend()
    workspace.jobs.stop(jobs[0])
    assert_plan_kept_and_queue_goes_on(workspace, *jobs, "stopped")


def test_a_solver_that_takes_too_much_memory(workspace, supervisor, monkeypatch):
    jobs = start_endless(workspace)
    monkeypatch.setenv("POSTSCEN_MEMORY_MB", "20")
    ended(workspace, jobs[0])
    monkeypatch.delenv("POSTSCEN_MEMORY_MB")
    assert "out of memory" in assert_plan_kept_and_queue_goes_on(workspace, *jobs, "failed").message


def test_deleting_a_scenario_ends_its_run(workspace, supervisor):
    first, second = start_endless(workspace)
    workspace.scenarios.delete(workspace.scenarios.get(workspace.jobs.get(first).scenario))
    assert ended(workspace, second).status == "optimal"
    assert workspace.jobs.get(first) is None


@pytest.mark.slow
def test_a_run_outlives_the_server_and_then_the_worker_leaves(tmp_path):
    server = Server(tmp_path)
    try:
        workspace = server.workspace
        first, second = start_endless(workspace)
        server.kill()
        server.start()
        assert workspace.jobs.get(first).state == "running"
        server.kill()
        workspace.jobs.stop(first)
        assert_plan_kept_and_queue_goes_on(workspace, first, second, "stopped")
        wait_until(lambda: not workspace.has_worker())
    finally:
        server.close()


@pytest.mark.slow
def test_two_servers_never_run_a_job_twice(tmp_path):
    servers = [Server(tmp_path), Server(tmp_path)]
    try:
        workspace = servers[0].workspace
        workspace.database.change(
            "CREATE TRIGGER starts AFTER UPDATE OF started ON jobs "
            "BEGIN INSERT INTO facts VALUES ('start ' || random(), NEW.id); END"
        )
        entry = workspace.scenarios.add(Variant(line_scenario()))
        jobs = [workspace.jobs.queue_run(entry, Options("exact")) for _ in range(12)]
        assert {ended(workspace, job).state for job in jobs} == {"done"}
        starts = workspace.database.rows("SELECT value FROM facts WHERE key LIKE 'start %'")
        assert sorted(int(row[0]) for row in starts) == jobs
    finally:
        for server in servers:
            server.close()


SAVING_FOREVER = """
import sys, itertools, pathlib
from postscen.generate.network import Recipe, generate
from postscen.model.changes import ScaleVolume
from postscen.model.variants.variant import Variant
from postscen.workspace.store import Workspace
scenarios = Workspace(pathlib.Path(sys.argv[1])).scenarios
base = generate(Recipe("RU", 200, 5))
for n in itertools.count(1):
    entry = scenarios.add(Variant(base.named(str(n))))
    scenarios.edit(entry, [ScaleVolume(factor=2)] * 3)
    print(flush=True)
"""


@pytest.mark.slow
def test_killing_a_process_mid_save_leaves_whole_scenarios(workspace):
    for delay in (0.003, 0.011, 0.017, 0.029):
        line = [sys.executable, "-c", SAVING_FOREVER, workspace.folder]
        with subprocess.Popen(line, stdout=subprocess.PIPE, env=ENVIRONMENT) as saver:
            saver.stdout.readline()
            time.sleep(delay)
            saver.kill()
    assert workspace.database.rows("PRAGMA integrity_check")[0][0] == "ok"
    assert len(workspace.scenarios.all()) >= 4
    for entry in workspace.scenarios.all():
        variant = workspace.scenarios.open(entry)
        assert (len(variant.changes), entry.revision) in ((0, 1), (3, 2))
        assert variant.scenario.fingerprint == entry.fingerprint


@posix_only
def test_a_full_disk(workspace):
    before = workspace.scenarios.add(Variant(line_scenario()))
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (70_000, 70_000))"
    line = [sys.executable, "-B", "-c", limit + SAVING_FOREVER, workspace.folder]
    saver = subprocess.run(line, capture_output=True, text=True, env=ENVIRONMENT, timeout=120)
    assert "is full or failing. Nothing was changed." in saver.stderr
    assert workspace.scenarios.all() == [before]


@posix_only
def test_a_read_only_install_and_home(tmp_path, command):
    locked = tmp_path / "locked"
    shutil.copytree(
        PACKAGE, locked / "src" / "postscen", ignore=shutil.ignore_patterns("__pycache__")
    )
    shutil.copytree(DATA, locked / "data")
    postscen.save(line_scenario(), locked / "case")
    for folder in (locked, *locked.rglob("*/")):
        folder.chmod(0o555)
    options = {
        "env": {"PATH": os.environ["PATH"], "HOME": str(locked), "PYTHONPATH": str(locked / "src")},
        "prefix": ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else [],
    }
    assert '"optimal"' in command("solve", locked / "case", "--method", "exact", **options).stdout
    refused = command("app", "--no-browser", **options)
    assert (refused.returncode, "cannot be written to" in refused.stderr) == (2, True)
    refused = command("solve", locked / "case", "--out", locked / "r.json", **options)
    assert (refused.returncode, "Permission denied" in refused.stderr) == (2, True)


def spoil(path, how):
    if how == "damaged":
        path.write_bytes(path.read_bytes()[:3000])
    elif how == "damaged within":
        content = path.read_bytes()
        path.write_bytes(content[:8192] + b"\xff" * (len(content) - 8192))
    else:
        with closing(sqlite3.connect(path)) as connection:
            connection.execute(
                f"PRAGMA {'user_version' if how == 'newer' else 'application_id'} = 99"
            )


@pytest.mark.parametrize("how", ["damaged", "damaged within", "newer", "not a postscen"])
def test_a_workspace_that_cannot_be_opened_is_left_alone(workspace, command, how):
    workspace.scenarios.add(Variant(line_scenario()))
    spoil(workspace.database.path, how)
    before = workspace.database.path.read_bytes()
    refused = command("--workspace", workspace.folder, "--no-browser")
    assert refused.returncode == 2
    assert how.removesuffix(" within") in refused.stderr
    assert workspace.database.path.read_bytes() == before


def test_backup_and_restore(workspace, command, tmp_path):
    entry = workspace.scenarios.add(Variant(line_scenario()))
    result = postscen.solve(line_scenario(), "exact")
    workspace.jobs.record(entry, Options("exact"), result)
    assert command("backup", tmp_path / "b.sqlite", "--workspace", workspace.folder).returncode == 0
    spoil(workspace.database.path, "damaged")
    (tmp_path / "wrong").write_text("not a backup")
    assert command("restore", tmp_path / "wrong", "--workspace", workspace.folder).returncode == 2
    assert (
        command("restore", tmp_path / "b.sqlite", "--workspace", workspace.folder).returncode == 0
    )
    restored = Workspace(workspace.folder)
    assert restored.scenarios.open(entry).scenario == line_scenario()
    assert restored.jobs.result(restored.jobs.best(entry)) == result
    assert len(list(workspace.folder.glob("replaced-*/workspace.sqlite"))) == 1


def test_listening_beyond_loopback_warns(tmp_path, monkeypatch, capsys):
    from postscen.cli import dashboard

    def stop_before_listening(*_):
        raise InterruptedError

    monkeypatch.setattr(dashboard, "_free_port", stop_before_listening)
    monkeypatch.setenv("POSTSCEN_WORKSPACE", str(tmp_path))
    for host, warns in (("0.0.0.0", True), ("localhost", False), ("::1", False)):
        with pytest.raises(InterruptedError):
            dashboard.app(host=host)
        assert ("can read, change and delete" in capsys.readouterr().err) == warns


def test_the_worker_is_still_known_after_the_clock_is_set(supervisor, monkeypatch):
    before, born = wait_until(supervisor.worker), psutil.Process.create_time
    monkeypatch.setattr(psutil.Process, "create_time", lambda process: born(process) + 3600)
    assert supervisor.worker().pid == before.pid


def test_a_process_that_took_the_workers_number_is_left_alone(workspace):
    with workspace.worker_lock():
        workspace.database.set_fact("worker", json.dumps({"pid": os.getpid(), "ready": True}))
        with closing(supervision.Supervisor(workspace)) as supervisor:
            assert supervisor.worker() is None


def test_the_heartbeat_is_read_without_the_clock(tmp_path, monkeypatch):
    beat = tmp_path / "beat"
    beat.touch()
    heartbeat = _Heartbeat(beat)
    monkeypatch.setattr(time, "monotonic", partial(next, count(step=4)))
    for year in (0, 80):
        os.utime(beat, (year * 3e7, year * 3e7))
        assert not heartbeat.has_stopped()
    assert heartbeat.has_stopped()
