"""What stands out in one plan, and what a report's plans prove together."""

from collections.abc import Sequence

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import ROUNDING, joined
from postscen.analysis.claims.runs import proof_sentence
from postscen.analysis.parts import part_title
from postscen.analysis.tables import hub_table, hub_use, key_figures, office_table
from postscen.model import words
from postscen.model.result import OPTIMAL_GAP, Result
from postscen.model.scenario import ROLES
from postscen.solvers.methods import METHODS


def largest_cost_title(case: Case) -> str:
    parts = vars(case.priced.breakdown)
    if not case.cost:
        return f"“{case.name}” costs nothing"
    most = max(parts.values())
    names = [part_title(part) for part, cost in parts.items() if cost >= most * (1 - ROUNDING)]
    subject = words.listing(names, len(names)).capitalize()
    share = words.whole_percent(most / case.cost)
    if len(names) == 1:
        return f"{subject} is the largest cost: {share} of “{case.name}”"
    return f"{subject} are the largest costs: each {share} of “{case.name}”"


def fullest_hub_title(case: Case) -> str:
    use = hub_use(case)
    if np.isnan(use).all():
        return f"No open hub in “{case.name}” has a capacity limit"
    most = float(np.nanmax(use))
    if not most:
        return f"No hub with a capacity limit is used in “{case.name}”"
    names = [case.hub_names[hub] for hub in np.flatnonzero(use >= most * (1 - ROUNDING))]
    verb = "is the fullest hub" if len(names) == 1 else "are the fullest hubs"
    fill = f"{words.percent(most)} of capacity"
    when = " on the busiest day" if case.scenario.planned_days else ""
    return f"{words.listing(names, 3)} {verb} in “{case.name}”, at {fill}{when}"


def network_title(case: Case) -> str:
    used = int(np.count_nonzero(case.priced.load["outbound"] + case.priced.load["inbound"]))
    offices = len(np.union1d(*(case.served(role) for role in ROLES)))
    hubs = "1 hub serves" if used == 1 else f"{used:,} hubs serve"
    title = f"In “{case.name}”, {hubs} {words.count(offices, 'office')}"
    if others := int(np.count_nonzero(case.through)) - used:
        return f"{title}, and {others:,} more only {'passes' if others == 1 else 'pass'} mail on"
    return title


def cost_to_serve_title(case: Case) -> str:
    offices = office_table(case).dropna(subset="Cost per unit")
    if offices.empty or not case.running_cost:
        return "No office costs anything to serve"
    names, most = _highest(list(offices["Office"]), offices["Cost per unit"].to_numpy())
    average, settings = words.number(key_figures(case).cost_per_unit), case.settings
    verb = "is" if len(names) == 1 else "are"
    amount = f"{settings.money(most)} per {settings.unit or 'unit'}"
    return f"{words.listing(names, 3)} {verb} dearest to serve: {amount}, against {average} overall"


def hub_cost_title(case: Case) -> str:
    if not case.cost:
        return "No hub has any cost"
    names, most = _highest(case.hub_names, hub_table(case)["Cost"].to_numpy())
    verb = "accounts" if len(names) == 1 else "each account"
    share = words.whole_percent(most / case.cost)
    return f"{words.listing(names, 3)} {verb} for the most cost: {share}"


def busiest_lane_title(case: Case) -> str:
    volume = case.trunk_volume * ~np.eye(len(case.hub_names), dtype=bool)
    if not volume.any():
        return "No mail goes from one hub to another"
    start, end = (case.hub_names[hub] for hub in divmod(int(volume.argmax()), len(volume)))
    most = f"{words.rough(float(volume.max()))} {case.settings.unit_name}"
    return f"No lane between hubs carries more than {start} to {end}: {most}"


def _highest(names: Sequence[str], values: np.ndarray) -> tuple[list[str], float]:
    most = float(values.max())
    return [name for name, value in zip(names, values) if value >= most * (1 - ROUNDING)], most


def idle_hubs_sentence(case: Case, subject: str = "The plan") -> str:
    priced = case.priced
    idle = np.flatnonzero(priced.open & (case.through == 0))
    if not idle.size:
        return ""
    names, cost = words.listing([case.hub_names[hub] for hub in idle]), priced.fixed[idle].sum()
    price = f"a fixed cost of {recurring(cost, case.settings)}" if cost else "no fixed cost"
    return f"{subject} leaves {names} open but empty, at {price}."


def proofs_title(cases: Sequence[Case], in_studies: Sequence[Result] = ()) -> str:
    """`in_studies` are the further plans that the report's studies rest on."""
    gaps = [case.result.gap for case in cases if case.result]
    study_gaps = [result.gap for result in in_studies]
    if not gaps or None in gaps + study_gaps:
        return "How these figures were worked out"
    worst = words.proven_percent(max(OPTIMAL_GAP, *filter(None, gaps), 0.0))
    overall = words.proven_percent(max(OPTIMAL_GAP, *filter(None, gaps + study_gaps), 0.0))
    if overall == worst:
        return f"Every solved plan is proven within {worst} of the best possible"
    return (
        f"The plans compared are proven within {worst} of the best possible, "
        f"and those in the studies within {overall}"
    )


def case_proof(case: Case) -> str:
    if case.result:
        return proof_sentence(case.result)
    return joined("Its cost is that on the network it runs on.", *case.priced.breaches[:2])


def provenance(case: Case) -> str:
    """How the plan came about, and what is proven of it."""
    if case.result is None:
        return case_proof(case)
    method, seconds = METHODS[case.result.method].title, words.duration(case.result.seconds)
    return f"{method} method, {seconds}. {case_proof(case)}"


def todays_cost_sentence(today: Case, inputs_have_changed: bool = False) -> str:
    cost = today.settings.money_per_period(today.cost)
    where = ", on the network before the changes" if inputs_have_changed else ""
    return f"Today's plan costs {cost}{where}."
