"""Several methods' results on one scenario."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from postscen.model import words
from postscen.model.result import Result
from postscen.model.scenario import Settings
from postscen.solvers.methods import METHODS


def methods_table(results: Sequence[Result]) -> pd.DataFrame:
    best = min((result.cost for result in results if result.cost), default=np.nan)
    rows = [
        {
            "Method": METHODS[result.method].title,
            "Status": result.status if result.plan else f"{result.status}, no plan",
            "Cost": result.cost,
            "Above best": result.cost and result.cost / best - 1,
            "Lower bound": result.lower_bound,
            "Gap": result.gap,
            "Seconds": result.seconds,
            "First round": result.details.get("first_round_cost"),
        }
        for result in results
    ]
    table = pd.DataFrame(rows)
    return table.astype(dict.fromkeys(table.columns[2:], float))


def what_exact_bought(results: Sequence[Result], settings: Settings) -> str:
    by_method = {result.method: result for result in results}
    exact, quick = by_method.get("exact"), by_method.get("heuristic")
    if not exact or not quick:
        return "Run both the heuristic and the exact method to see what the exact run buys."
    if exact.status == "infeasible":
        return "The exact run proved that no plan exists."
    if exact.cost is None:
        return "The exact run found no plan in its time."
    if quick.cost is None:
        return "The exact run found a plan where the heuristic found none."
    saving = quick.cost - exact.cost
    plan = "no cheaper plan"
    if saving > 1e-9 * quick.cost:
        share = words.percent(saving / quick.cost)
        plan = f"a plan that saves {settings.money_per_period(saving)} ({share})"
    gaps = [np.inf if result.gap is None else result.gap for result in (quick, exact)]
    proof = "no tighter proof"
    if exact.status == "optimal" != quick.status:
        proof = "a proof that its plan is optimal"
    elif gaps[1] < gaps[0] and quick.status != "optimal":
        proof = f"a proof to within {words.proven_percent(gaps[1])}"
    times = f"{words.duration(exact.seconds)} against {words.duration(quick.seconds)}"
    return f"In {times}, the exact run bought {plan} and {proof}."
