"""How the exact method did beside the heuristic."""

from collections.abc import Sequence

from postscen.analysis.claims.claim import Claim, Statement
from postscen.analysis.claims.differences import change_phrase
from postscen.analysis.claims.runs import proof_phrase
from postscen.model import words
from postscen.model.result import Result
from postscen.model.scenario import Settings

EQUAL_TERMS = "They run one after another, from no plan, with the same threads and time limit."


def exact_against_heuristic(results: Sequence[Result], settings: Settings) -> Statement:
    by_method = {result.method: result for result in results}
    exact, quick = by_method.get("exact"), by_method.get("heuristic")
    if not exact or not quick:
        return Statement("Run both the heuristic and the exact method to compare them.")
    for name, result in (("exact method", exact), ("heuristic", quick)):
        if result.status == "infeasible":
            return Statement(f"The {name} proved that no plan exists.")
    if exact.cost is None and quick.cost is None:
        return Statement("Neither the heuristic nor the exact method found a plan.")
    if exact.cost is None:
        return Statement("The heuristic found a plan, and the exact method did not.")
    if quick.cost is None:
        return Statement("The exact method found a plan, and the heuristic did not.")
    amount = Claim.of_run("", exact).minus(Claim.of_run("", quick)).figure or 0.0
    title = f"The exact method's plan {change_phrase(amount, quick.cost, settings)}"
    title += " than the heuristic's." if amount else " as the heuristic's."
    if exact.plan and exact.plan == quick.plan:
        title = "The heuristic and the exact method found the same plan."
    first, second = (
        f"{proof_phrase(r.cost, r.lower_bound)} after {words.duration(r.seconds)}"
        for r in (exact, quick)
    )
    return Statement(title, f"The exact method's is {first}. The heuristic's is {second}.")
