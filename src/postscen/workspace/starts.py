"""The plan that a run begins from, where a what-if may have widened the linehaul's choices."""

from collections.abc import Iterator

from postscen.analysis.better_plans import improved
from postscen.model.changes import AddVehicle, FreeRoute, LimitTransfers, OfferMode, SetTransferCost
from postscen.model.costs.pricing import current_plan
from postscen.model.result import Plan, Result
from postscen.model.variants.variant import Variant
from postscen.workspace.job import Job
from postscen.workspace.jobs import Jobs
from postscen.workspace.scenarios import Entry, Scenarios

EARLIER_INPUTS = 3  # of the scenario itself; pricing each plan takes time
_WIDENING = (SetTransferCost, LimitTransfers, OfferMode, AddVehicle, FreeRoute)


def cheapest_start(scenarios: Scenarios, jobs: Jobs, entry: Entry) -> Plan | None:
    """The cheapest of today's plan and those known for related inputs, if any keeps the rules.

    Such a search is seldom proven, so from a poorer start more choices could seem to cost more.
    """
    runs = {job.id: job for job in _related_runs(scenarios, jobs, entry) if job}
    plans = [result.plan for job in runs.values() if (result := jobs.result(job))]
    scenario = scenarios.open(entry).scenario
    if scenario.current:
        plans.append(current_plan(scenario))
    best = improved(scenario, Result("", "unknown", ""), plans)
    return best.plan if best else None


def _related_runs(scenarios: Scenarios, jobs: Jobs, entry: Entry) -> Iterator[Job | None]:
    earlier = dict.fromkeys(job.fingerprint for job in jobs.of(entry) if job.cost is not None)
    inputs = [entry.fingerprint, *list(earlier)[:EARLIER_INPUTS]]
    if parent := scenarios.get(entry.parent):
        inputs.append(parent.fingerprint)
    variant = scenarios.open(entry)
    narrower = tuple(change for change in variant.changes if not isinstance(change, _WIDENING))
    if narrower != variant.changes:
        for changes in (narrower, variant.changes[:-1]):
            inputs.append(Variant(variant.base, changes).scenario.fingerprint)
    return map(jobs.best_anywhere, dict.fromkeys(inputs))
