"""Round figures for synthetic networks."""

import math


def tidy(value: float, digits: int) -> float:
    """Rounded up to so many significant digits."""
    if value <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return float(f"{math.ceil(value / step) * step:.{digits}g}")
