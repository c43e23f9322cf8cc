"""How many seeds a property test plays. `--seeds 5` plays five times as many."""

factor = 1


def seeds(count):
    return range(count * factor)
