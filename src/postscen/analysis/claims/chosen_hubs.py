"""Where a scenario both changes inputs and lets the solver choose hubs, neither gets the credit."""

from postscen.analysis.comparison import Difference
from postscen.model.costs.pricing import cost_if_feasible


def saves_without_changes(difference: Difference) -> bool:
    """Whether the plan saves as much on the network without the changes."""
    if not difference.mixes_in_hub_choice or difference.amount >= 0:
        return False
    case, start = difference.case, difference.work.baseline
    unchanged = start.variant.today if start.is_today else start.variant
    cost = cost_if_feasible(unchanged.scenario, case.priced.plan)
    return cost is not None and cost <= case.cost + difference.claim.noise


def no_credit_sentence(difference: Difference, name: str) -> str:
    """`name` stands for the changes."""
    if not saves_without_changes(difference):
        return ""
    return f"The same plan costs no more without {name}, so the saving does not come from that."
