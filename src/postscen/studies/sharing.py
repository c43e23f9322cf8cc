"""Plans passed between a study's baseline and its points, so that no difference is mere luck."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from postscen.analysis.better_plans import improved
from postscen.model.result import Result, best_bound, status_of
from postscen.model.variants.variant import Variant
from postscen.studies.study import BASELINE, Study


def with_known(found: Result, known: Result | None) -> Result:
    """The better plan and the better bound of two runs on the same inputs."""
    if known is None or known.cost is None or found.status == "infeasible":
        return found
    best = known if found.cost is None or known.cost <= found.cost else found
    bound = best_bound((found.lower_bound, known.lower_bound), best.cost)
    return replace(best, lower_bound=bound, status=status_of(best.cost, bound))


def passed_along(study: Study) -> Iterator[tuple[int, Result]]:
    """The results that are better once each point has seen its neighbours' plans, so that a curve
    does not rise where a search was merely unlucky."""
    results = {number: result for number in study.numbers if (result := study.result(number))}
    for giver, taker in (*pairwise(results), *pairwise(reversed(results))):
        if results[taker].status != "optimal" and results[giver].plan:
            scenario = Variant(study.scenario, study.changes_of(taker)).scenario
            if better := improved(scenario, results[taker], [results[giver].plan]):
                results[taker] = better
                yield taker, better


def exchanged(study: Study, number: int) -> Iterator[tuple[int, Result]]:
    """The results that are better once this point and the baseline have seen each other's plans.
    A point that changes nothing gets the baseline's very result."""
    baseline, found = study.outcomes[BASELINE].result, study.outcomes[number].result
    if not (study.shares_plans and baseline and found) or baseline.status == "infeasible":
        return
    scenario = Variant(study.scenario, study.changes_of(number)).scenario
    if scenario.fingerprint == study.scenario.fingerprint:
        both = with_known(found, baseline)
        if both.cost != baseline.cost or both.lower_bound != baseline.lower_bound:
            yield BASELINE, both
        yield number, both
        return
    if better := improved(study.scenario, baseline, [found.plan]):
        yield BASELINE, better
    if better := improved(scenario, found, [baseline.plan]):
        yield number, better
