"""Several methods' results on one scenario."""

from collections.abc import Sequence

import pandas as pd

from postscen.analysis.claims.runs import status_label
from postscen.model.result import Result, gap_between
from postscen.solvers.methods import METHODS


def methods_table(results: Sequence[Result]) -> pd.DataFrame:
    best = min((result.cost for result in results if result.cost is not None), default=0.0)
    bound = max((result.lower_bound or 0.0 for result in results), default=0.0)
    rows = [
        {
            "Method": METHODS[result.method].title,
            "Status": status_label(result.status),
            "Cost": result.cost,
            "Above best": result.cost / best - 1 if result.cost and best else None,
            "Lower bound": result.lower_bound,
            "Gap": result.gap,
            "Gap to best bound": gap_between(result.cost, bound),
            "Seconds": result.seconds,
            "First round": result.details.get("first_round_cost"),
        }
        for result in results
    ]
    table = pd.DataFrame(rows)
    return table.astype(dict.fromkeys(table.columns[2:], float))
