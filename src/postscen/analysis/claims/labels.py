"""Captions and legends that say what a proven figure means."""

NO_PLAN_EXISTS = "No plan exists"
NO_SAVING_FOUND = "no saving found"
UNSETTLED = "No answer yet"
COST_WITH_RANGE = "Cost, with its proven range"
GAP_HELP = "The plan costs at most this much more than the best possible one. This is proven."
RANGE_CAPTION = "At least and At most: the proven range of the difference between the best plans."
METHODS_CAPTION = (
    "Lower bound: no plan can cost less. "
    "Gap: how far above the best possible the plan can be at most. "
    "Gap to best bound: the same, from the highest lower bound of any method. "
    "First round: the decomposition before its next-best refinement."
)
LARGEST_MOVES = "The table has the largest offices that move."
NO_MOVES = "No office moves from one hub to another."
BETWEEN_HUBS = "Volume between the busiest hubs; bluer is more. The diagonal stays within a hub."
TOO_CLOSE = "Too close to call"
SAME_INPUTS = "The inputs are the same"
SPLIT_BY_LEG = "Split by leg, as the baseline's plan is not feasible at the new inputs."
SAVING_WITH_RANGE = "Saving, with its proven range"
UNPROVEN_WITH_POOLING = (
    "This compares the best plans found, and is not proven: pooled trunks leave wide gaps."
)
UNPROVEN_BETWEEN_SEARCHES = (
    "This compares two searched plans and is not proven: a longer search could reverse it."
)
SAVING_IS_CERTAIN = "The saving against today is certain, and a cheaper plan may exist."
COST_TO_SERVE = "Sender and receiver each bear half of a flow's volume and trunk cost."
