"""Where a scenario both changes inputs and lets the solver choose hubs, neither gets the credit."""

from postscen.analysis.comparison import Difference
from postscen.model.costs.pricing import cost_if_feasible


def no_credit_sentence(difference: Difference, name: str) -> str:
    """Where the plan saves as much on the network without the changes, which `name` stands for."""
    if not difference.mixes_in_hub_choice or difference.amount >= 0:
        return ""
    case = difference.case
    start = difference.work.baseline
    unchanged = start.variant.today if start.is_today else start.variant
    cost = cost_if_feasible(unchanged.scenario, case.priced.plan)
    if cost is None or cost > case.cost + difference.claim.noise:
        return ""
    return f"The same plan costs no more without {name}, so the saving does not come from that."
