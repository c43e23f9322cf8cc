"""A workspace: a folder with one SQLite file, and locks that say who is at work in it."""

from pathlib import Path

from filelock import FileLock, Timeout

from postscen.workspace.answers import Answers
from postscen.workspace.cases import Cases
from postscen.workspace.comparisons import Comparisons
from postscen.workspace.database import Database
from postscen.workspace.jobs import Jobs
from postscen.workspace.re_solving import ReSolving
from postscen.workspace.replanning import Replanning
from postscen.workspace.scenarios import Scenarios
from postscen.workspace.solving import Solving

WORKER_LOCK = "worker.lock"


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.database = Database(folder)
        self.folder = self.database.folder
        self.scenarios = Scenarios(self.database)
        self.jobs = Jobs(self.database)
        self.solving = Solving(self.scenarios, self.jobs)
        self.re_solving = ReSolving(self.scenarios, self.jobs, self.solving)
        self.replanning = Replanning(self.scenarios, self.jobs)
        self.comparisons = Comparisons(self.scenarios, self.jobs)
        self.cases = Cases(self.scenarios, self.jobs)
        self.answers = Answers(self.database)
        self.heartbeat = self.folder / "app.heartbeat"  # touched by every running dashboard
        self.log = self.folder / "worker.log"

    def worker_lock(self) -> FileLock:
        """Held by the one worker. The system frees it when that process dies."""
        return FileLock(self.folder / WORKER_LOCK, thread_local=False)

    def has_worker(self) -> bool:
        try:
            with self.worker_lock().acquire(blocking=False):
                return False
        except Timeout:
            return True
