"""What follows an edit: the answer that is known already, or a run that goes first."""

from dataclasses import replace

from postscen.model.costs.pricing import price
from postscen.workspace.job import Job, Rank
from postscen.workspace.jobs import Jobs
from postscen.workspace.scenarios import Entry, Scenarios
from postscen.workspace.solving import Solving

QUICK_SECONDS = 3.0  # a solve of a second may take this long on a busy machine
SMALL = 1500  # offices × hubs; taken as quick until a run shows otherwise
_BY_ITSELF = "re-solve by itself"


class ReSolving:
    def __init__(self, scenarios: Scenarios, jobs: Jobs, solving: Solving) -> None:
        self.scenarios, self.jobs, self.solving = scenarios, jobs, solving

    def after_edit(self, entry: Entry) -> None:
        """Only what-ifs are stopped. A run that the user started goes on, for its own inputs."""
        for job in self.jobs.of(entry):
            if job.is_live and job.rank == Rank.WHAT_IF and not job.is_for(entry):
                self.jobs.stop(job.id)
        if not self._take_known_answer(entry) and self.is_automatic(entry):
            self.solve(entry)

    def solve(self, entry: Entry) -> None:
        """Also solves the parent, which the outcome is compared with."""
        self.solving.solve_now(entry, rank=Rank.WHAT_IF)
        parent = self.scenarios.get(entry.parent)
        if parent is None or self.jobs.best(parent):
            return
        if not any(job.state == "running" and job.is_for(parent) for job in self.jobs.of(parent)):
            self.solving.solve_now(parent)

    def undo(self, entry: Entry) -> Entry:
        """The scenario to go on with: the parent, if nothing is left of the variant."""
        entry = self.scenarios.undo(entry)
        parent = self.scenarios.get(entry.parent)
        if parent and self._is_empty(entry, parent):
            self.scenarios.delete(entry)
            return parent
        return entry

    def is_automatic(self, entry: Entry) -> bool:
        """Where solving is quick, or the user has asked for it on this network."""
        fact = self.jobs.database.fact
        if fact(_BY_ITSELF) == "no":
            return False
        return fact(f"{_BY_ITSELF} {entry.network}") == "yes" or self.is_quick(entry)

    def set_automatic(self, wanted: bool, entry: Entry | None = None) -> None:
        """Switching off holds for the whole workspace."""
        for key in (_BY_ITSELF, f"{_BY_ITSELF} {entry.network}") if entry else (_BY_ITSELF,):
            self.jobs.database.set_fact(key, "yes" if wanted else "no")

    def is_quick(self, entry: Entry) -> bool:
        """Judged by the newest whole exact run of the scenario, and that of its parent. Once it
        has its own, a parent that has no routes to choose says nothing of one that has."""
        scenario, parent = self.scenarios.open(entry).scenario, self.scenarios.get(entry.parent)
        own = self._newest_whole_run(entry)
        if own and parent and scenario.chooses_routes:
            parent = parent if self.scenarios.open(parent).scenario.chooses_routes else None
        if runs := [run for run in (own, parent and self._newest_whole_run(parent)) if run]:
            return any((run.seconds or 0.0) <= QUICK_SECONDS for run in runs)
        is_harder = scenario.chooses_routes or any(tariff.pooled for tariff in scenario.tariffs)
        return entry.offices * entry.hubs <= SMALL and not is_harder

    def _newest_whole_run(self, entry: Entry) -> Job | None:
        """A run that a short time limit ended says nothing of how long a proof takes."""
        for job in self.jobs.of(entry):
            is_telling = job.status == "optimal" or (job.seconds or 0.0) > QUICK_SECONDS
            if job.state == "done" and job.options.method == "exact" and is_telling:
                return job
        return None

    def _take_known_answer(self, entry: Entry) -> bool:
        """Whether a whole run has solved these inputs. Another scenario's is copied to this one."""
        job = self.jobs.best_finished(entry.fingerprint)
        if job is None or (result := self.jobs.result(job)) is None:
            return False
        if any(
            earlier.state == "done" and earlier.is_for(entry) for earlier in self.jobs.of(entry)
        ):
            return self.jobs.best(entry) is not None
        if result.plan:  # today's plan may differ, and with it the count of moves
            priced = price(self.scenarios.open(entry).scenario, result.plan)
            result = replace(result, **priced.figures)
        elif job.network != entry.network:  # its reasons may give the places other names
            return False
        self.jobs.record(entry, job.options, result, Rank.WHAT_IF)
        return True

    def _is_empty(self, entry: Entry, parent: Entry) -> bool:
        """Whether deleting the variant would lose nothing that the user made."""
        same_network = (entry.network, entry.changes) == (parent.network, parent.changes)
        if not same_network or self.scenarios.open(entry).has_what_ifs or entry.named or entry.note:
            return False
        if self.scenarios.can_undo(entry) or self.jobs.of(entry, "study"):
            return False
        if any(other.parent == entry.id for other in self.scenarios.all()):
            return False
        return all(
            job.rank == Rank.WHAT_IF or (job.rank == Rank.ONE_CLICK and not job.is_live)
            for job in self.jobs.of(entry)
        )
