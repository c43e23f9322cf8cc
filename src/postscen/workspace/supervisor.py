"""The dashboard's watch over the worker: starting it, and ending it if it hangs or bloats."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

import psutil

from postscen.paths import PACKAGE
from postscen.workspace.database import WorkspaceError
from postscen.workspace.job import Job, State
from postscen.workspace.store import Workspace
from postscen.workspace.worker import OUT_OF_MEMORY

TICK = 0.25
STOP_SECONDS = 1.25
PAUSE_SECONDS = 5  # longer, as a run that is merely loading should not lose its worker
DYING_SECONDS = 2  # on Windows, a killed process holds its files a little longer
GRACE_SECONDS = 15  # beyond the time limit; more for large networks, which take time to load
HUNG = "The solver ran far past its time limit and was ended."


class Supervisor:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.trouble = ""  # why no worker can be started
        self._arguments = ["postscen.workspace.worker", str(workspace.folder)]
        self._child: subprocess.Popen[bytes] | None = None
        self._last_start = -float("inf")
        self._watched: tuple[object, ...] = ()
        self._ticks = 0  # counted rather than timed, so that a sleeping laptop is not a hang
        self._outranked_ticks = 0
        self._compiling_ticks = 0  # those among `_ticks` that no time limit covers
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="supervisor", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()

    @property
    def is_ready(self) -> bool:
        """Whether a worker has its kernels compiled."""
        return self.worker() is not None and bool(self._about()["ready"]) and not self._compiles()

    def _compiles(self) -> bool:
        """Whether it is compiling the kernels that only some scenarios need."""
        return bool(self._about().get("compiling"))

    def worker(self) -> psutil.Process | None:
        """Known by its command, as its number may be reused and its start time moves with the
        clock."""
        with suppress(psutil.Error):
            if about := self._about():
                process = psutil.Process(int(about["pid"]))
                if process.cmdline()[-2:] == self._arguments:
                    return process
        return None

    def _about(self) -> dict[str, float]:
        return dict(json.loads(self.workspace.database.fact("worker") or "{}"))

    def _watch(self) -> None:
        while not self._closing.is_set():
            try:
                self.workspace.heartbeat.touch()
                starting = self._child is not None and self._child.poll() is None
                if self.workspace.has_worker():
                    self.trouble = ""
                    self._check_worker()
                elif not starting and time.monotonic() - self._last_start > 2:
                    self._start_worker()
            except (OSError, WorkspaceError, psutil.Error) as error:
                self.trouble = f"The solver cannot run: {error}"
            self._closing.wait(TICK)

    def _start_worker(self) -> None:
        if self._child and _has_failed(self._child.returncode):
            self.trouble = f"The solver failed and is starting again. See {self.workspace.log}."
        self._last_start = time.monotonic()
        path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(PACKAGE.parent)]))
        with self.workspace.log.open("ab") as log:
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-m", *self._arguments],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=os.environ | {"PYTHONPATH": path},
                # Its own group or console, so that a run outlives Ctrl+C on the dashboard. Linux
                # would give a session of its own half the processor, whatever its priority.
                process_group=0,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )

    def _check_worker(self) -> None:
        job = next((job for job in self.workspace.jobs.live() if job.state != "queued"), None)
        worker = self.worker()
        if job is None or worker is None or not self._about()["ready"]:
            self._watched = ()
            return
        jobs = self.workspace.jobs
        stage = job.id, job.state, job.started, len(jobs.finishing_times(job))
        is_outranked = job.kind == "run" and jobs.is_outranked(job)
        self._outranked_ticks = self._outranked_ticks + 1 if is_outranked else 0
        self._ticks = self._ticks + 1 if stage == self._watched else 0
        earlier = self._compiling_ticks if stage == self._watched else 0
        self._compiling_ticks = earlier + self._compiles()
        self._watched, waited = stage, self._ticks * TICK
        if job.state == "stopping" and waited >= STOP_SECONDS:
            self._end(worker, job, "stopped", "")
        elif min(waited, self._outranked_ticks * TICK) >= PAUSE_SECONDS:
            self._end(worker, job, "queued", "")
        elif worker.memory_info().rss > _memory_limit():
            self._end(worker, job, "failed", OUT_OF_MEMORY)
        elif waited - self._compiling_ticks * TICK > self._allowance(job):
            self._end(worker, job, "failed", HUNG)

    def _allowance(self, job: Job) -> float:
        entry = self.workspace.scenarios.get(job.scenario)
        offices = entry.offices if entry else 0
        grace = GRACE_SECONDS * (1 + (offices / 1500) ** 2)
        if job.kind == "run":
            return 1.1 * job.options.seconds(offices) + grace
        # A cluster may be busy with other people's work.
        return float("inf") if job.design.scheduler else 2 * (job.design.time_limit + grace)

    def _end(self, worker: psutil.Process, job: Job, state: State, message: str) -> None:
        worker.kill()  # first, as it may hold the database's write lock
        with suppress(psutil.TimeoutExpired):
            worker.wait(DYING_SECONDS)
        self.workspace.jobs.end(job, state, message)


def _has_failed(exit_code: int) -> bool:
    """A killed worker has not. Its code is negative, but on Windows psutil gives it SIGTERM."""
    return exit_code > 0 and exit_code != signal.SIGTERM


def _memory_limit() -> float:
    megabytes = os.environ.get("POSTSCEN_MEMORY_MB", "")
    return int(megabytes) * 2**20 if megabytes.isdigit() else 0.8 * psutil.virtual_memory().total
