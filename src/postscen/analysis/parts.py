"""The parts of a cost, as tables and charts name them."""

ONE_OFF_SHARE = "One-off share"
RUNNING_COST, ONE_OFF_COST = "Running cost", "One-off cost"
SAVING_SO_FAR, ONE_OFF_SO_FAR = "Saving so far", "One-off cost so far"


def part_title(part: str) -> str:
    return ONE_OFF_SHARE if part == "one_off" else part.capitalize()
