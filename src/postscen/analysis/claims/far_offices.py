"""What is said of the offices that are sent far past a nearer hub."""

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.why import ROUTES_HELD, has_price, what_stops
from postscen.analysis.far_offices import FAR_KM, FAR_TIMES, far_offices
from postscen.model import words

NOT_PRICED = "Not worked out here: choose it under Why"


def far_statement(case: Case, noun: str = "office") -> Statement:
    count = len({far.office for far in far_offices(case)})
    title = f"{words.count(count, noun)} {'goes' if count == 1 else 'go'} far past a nearer hub."
    period = f" per {case.settings.period}" if case.settings.period else ""
    lead = joined(
        f"Far is at least {FAR_KM:g} km and {words.percent(FAR_TIMES - 1)} further.",
        f"The extra cost{period} is that of using the nearer hub for this {noun} alone.",
        ROUTES_HELD if case.scenario.chooses_routes else "",
    )
    return Statement(title, lead)


def far_table(case: Case) -> pd.DataFrame:
    """A row for each of `far_offices`, in their order."""
    names, rows = case.hub_names, []
    for far in far_offices(case):
        option = far.at_nearer
        cost = option.extra_cost if option and has_price(option) else np.nan
        stop = what_stops(option, case) if option else NOT_PRICED
        hubs = names[far.hub], round(far.km), names[far.nearer], round(far.nearer_km)
        rows.append((case.office_names[far.office], far.roles[0], *hubs, cost, stop))
    columns = ["Office", "Direction", "Hub", "Km", "Nearer hub", "Km to it", "Extra cost"]
    table = pd.DataFrame(rows, columns=[*columns, "What stops it"])
    return table.drop(columns="Direction") if case.settings.same_hub else table
