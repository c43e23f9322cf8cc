"""What a director can do with a comparison: the decision, the work and the risk."""

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import at_least
from postscen.analysis.comparison import Difference
from postscen.analysis.inputs import only_sites_differ
from postscen.model import words

MOST_NAMED = 3


def advice(case: Case, difference: Difference | None) -> list[str]:
    points = {"Risk": risk_sentence(case)}
    if difference and not difference.mismatch:
        points = {"Decide": decision_sentence(difference), "Do": work_sentence(difference)} | points
    return [f"{heading}: {sentence}" for heading, sentence in points.items() if sentence]


def decision_sentence(difference: Difference) -> str:
    """Uses the near end of the proven range, so it holds for the best possible plans too."""
    case, baseline, claim = difference.case, difference.baseline, difference.claim
    if case.breaks_rules:
        return "This plan breaks a rule, so it cannot be run as it is."
    if baseline.breaks_rules:
        return f"“{baseline.name}” breaks a rule, so keeping it is not a choice as it stands."
    if claim.is_exact and not difference.amount:
        return "Cost gives no reason to prefer either."
    if claim.low <= 0 <= claim.high:
        return "Cost does not settle this yet. Solve further before choosing."
    amount = at_least(claim.size().low, case.settings)
    if claim.low > 0:
        return f"If the change is a choice, it has to bring in at least {amount}, in other ways."
    if not difference.inputs or only_sites_differ(baseline.scenario, case.scenario):
        return f"Adopt this plan if switching costs less than its saving of at least {amount}."
    return f"The change is worth at least {amount}, before any cost of making it."


def work_sentence(difference: Difference) -> str:
    steps = [
        f"{verb} {words.listing(names, MOST_NAMED + 1)}"
        for verb, names in (("open", difference.opened), ("close", difference.closed))
        if names
    ]
    if moved := len(difference.moved):
        largest = words.listing(list(difference.moved_table()["Office"][:MOST_NAMED]))
        many = f"{moved:,} offices, the largest being " if moved > MOST_NAMED else ""
        steps.append(f"re-route {many}{largest}")
    if not steps:
        return "Nothing. Every office keeps its hubs."
    text = "; ".join(steps)
    return f"{text[0].upper()}{text[1:]}."


def risk_sentence(case: Case) -> str:
    """How much more mail, spread evenly, the plan takes before a hub passes its capacity."""
    priced = case.priced
    room = np.min(
        [
            np.where(load > 0, priced.network.capacity[role], np.inf) / np.where(load > 0, load, 1)
            for role, load in priced.load.items()
        ],
        axis=0,
    )
    hub, growth = case.hub_names[int(room.argmin())], float(room.min()) - 1
    if np.isinf(growth):
        return ""
    if growth < -1e-9:
        return f"The {hub} hub already runs above its capacity."
    if growth < 1e-9:
        return f"The {hub} hub is full: any more mail there passes its capacity."
    more = words.proven_percent(growth * (1 + 1e-6))
    return f"With {more} more mail everywhere, this plan takes the {hub} hub past its capacity."
