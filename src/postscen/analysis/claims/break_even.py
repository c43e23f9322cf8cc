"""The building cost and the growth at which an NPV turns to zero."""

from postscen.analysis.business_case import BusinessCase, break_even
from postscen.analysis.business_case.cash_flow import CashFlow
from postscen.analysis.claims.amounts import rough_money
from postscen.analysis.claims.business_case import labelled_flows, proof_sentence
from postscen.model import words


def firmness_sentences(case: BusinessCase) -> list[str]:
    sentences = [
        f"{name}, {what.lower()} for an NPV of zero: {label}."
        for name, flow in labelled_flows(case).items()
        if flow.reach
        for what, label in break_even_labels(flow).items()
    ]
    return list(filter(None, [*sentences, proof_sentence(case)]))


def break_even_labels(flow: CashFlow) -> dict[str, str]:
    """By what is varied. A plan that builds nothing has its closing cost varied."""
    labels = {}
    if flow.chosen.priced.opened.any():
        cost, planned = break_even.break_even_building_cost(flow), break_even.building_cost(flow)
        labels["Building cost"] = _cost_label(flow, cost, f" (planned: {words.rough(planned)})")
    elif flow.investment:
        labels["Closing cost"] = _cost_label(flow, break_even.break_even_investment(flow))
    return labels | {"Growth": growth_label(flow)}


def _cost_label(flow: CashFlow, cost: float | None, suffix: str = "") -> str:
    if not flow.reach:
        return "unknown"
    if cost is None:
        return "none, not even if free"
    return rough_money(cost, flow.chosen.settings) + suffix


def growth_label(flow: CashFlow) -> str:
    if not flow.reach:
        return "unknown"
    if flow.reach == 1:
        return "none, as only year 1 counts"
    if (found := break_even.break_even_growth(flow)) is None:
        return "not sought in so large a network"
    rates = set(flow.outlook.growth.rates(flow.chosen.scenario).values())
    unit = "a year" if len(rates) == 1 else "points on each product's"

    def growth(step: float) -> str:
        if len(rates) == 1:
            return words.percent(round(max(min(rates) + step, -1), 3), signed=True)
        return words.percent(round(step, 3), signed=True).removesuffix("%")

    if not found.zeros:
        end = ", where room runs out" if found.runs_out_of_room else ""
        return f"none found from {growth(found.lowest)} to {growth(found.highest)} {unit}{end}"
    zeros = words.listing([growth(step) for step in found.zeros])
    return f"{zeros} {unit}" if len(found.zeros) == 1 else f"{zeros} {unit}, so not unique"
