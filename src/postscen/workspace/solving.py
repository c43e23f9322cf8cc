"""Which runs the dashboard's buttons start, and which stored runs they build on."""

from postscen.analysis.running_lanes import has_linehaul
from postscen.model.result import Plan
from postscen.model.suggestions.capacity_price import usual_capacity_price
from postscen.solvers.methods import Options, check_rules
from postscen.studies.design import Design, point_options
from postscen.studies.kinds import new_study
from postscen.studies.study import Study
from postscen.workspace.job import Job, Rank
from postscen.workspace.jobs import Jobs
from postscen.workspace.scenarios import Entry, Scenarios
from postscen.workspace.starts import cheapest_start

SHORTEST_FURTHER_RUN = 60  # seconds


class Solving:
    def __init__(self, scenarios: Scenarios, jobs: Jobs) -> None:
        self.scenarios, self.jobs = scenarios, jobs

    def last_run(self, entry: Entry) -> Job | None:
        """The scenario's best plan, or its newest even if out of date, or else its parent's."""
        for source in filter(None, (entry, self.scenarios.get(entry.parent))):
            for job in filter(None, (self.jobs.best(source), *self.jobs.of(source))):
                if job.cost is not None:
                    return job
        return None

    def last_plan(self, entry: Entry) -> Plan | None:
        job = self.last_run(entry)
        return result.plan if job and (result := self.jobs.result(job)) else None

    def start_for(self, entry: Entry) -> Plan | None:
        is_searched = has_linehaul(self.scenarios.open(entry).scenario)
        cheapest = cheapest_start(self.scenarios, self.jobs, entry) if is_searched else None
        return cheapest or self.last_plan(entry)

    def solve(self, entry: Entry, options: Options, from_last_plan: bool = True) -> int:
        check_rules(options.method, self.scenarios.open(entry).scenario)
        start = self.start_for(entry) if from_last_plan else None
        return self.jobs.queue_run(entry, options, start)

    def solve_now(
        self,
        entry: Entry,
        start: Plan | None = None,
        capacity_price: float | None = None,
        rank: Rank = Rank.ONE_CLICK,
    ) -> int:
        """The one-click solve: exact, from the last plan, with a limit that suits a meeting."""
        if capacity_price is not None:
            self.jobs.database.set_fact(_price_key(entry), repr(capacity_price))
        options = Options(
            "exact", Options().seconds(entry.offices), capacity_price=self.capacity_price(entry)
        )
        for job in self.jobs.of(entry):
            is_coming = job.state == "running" or (job.state == "queued" and job.rank >= rank)
            if is_coming and job.is_for(entry) and job.options == options:
                return job.id
        return self.jobs.queue_run(entry, options, start or self.start_for(entry), rank)

    def capacity_price(self, entry: Entry) -> float:
        """The last that was entered for this network, or else a guess."""
        entered = self.jobs.database.fact(_price_key(entry))
        return (
            float(entered) if entered else usual_capacity_price(self.scenarios.open(entry).scenario)
        )

    def solve_further(self, entry: Entry) -> None:
        """Tries to close the best run's gap."""
        best = self.jobs.best(entry)
        if best and best.cost is not None and best.gap != 0:
            self.solve(entry, further_options(best))

    def start_study(self, entry: Entry, design: Design) -> int:
        return self.jobs.queue_study(entry, new_study(self.scenarios.open(entry).scenario, design))

    def open_point(self, entry: Entry, job: Job, study: Study, number: int) -> Entry:
        """A study's what-if as a scenario of its own, with its result."""
        changes = self.scenarios.variant(job.network, job.changes).changes
        point = self.scenarios.branch(entry, changes + study.changes_of(number), job.network)
        if result := study.result_when_opened(number):
            self.jobs.record(point, point_options(study.design.time_limit), result)
        return point


def further_options(best: Job) -> Options:
    """With another seed, as the same one would search the same way again."""
    seconds = max(SHORTEST_FURTHER_RUN, 3 * (best.seconds or 0))
    return Options("exact", seconds, gap=0, seed=best.options.seed + 1)


def _price_key(entry: Entry) -> str:
    return f"capacity price {entry.network}"
