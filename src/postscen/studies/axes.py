"""A sweep's axis, as a command or a program names it."""

from collections.abc import Sequence

from postscen.model.errors import ScenarioError
from postscen.model.scenario import Scenario
from postscen.studies.design import Axis

TARGETS = "a known hub, product, tariff or breakpoint, and 2 to 25 steps"


def axis_from(what: str, span: Sequence[object], scenario: Scenario) -> Axis | None:
    """From INPUT or INPUT=TARGET, and the low, high and steps. None if they cannot be used."""
    name, _, target = what.partition("=")
    kind = name.rstrip("0123456789")
    band = int(name[len(kind) :] or 1) - 1
    fields = {"input": kind, "target": target, "band": band}
    if kind == "capacity" and target not in scenario.hub_index and target in scenario.product_names:
        fields |= {"target": "", "product": target}
    try:
        low, high, steps = span
        axis = Axis.model_validate(fields | {"low": low, "high": high, "steps": steps})
        if kind == "breakpoint":
            bands = scenario.tariffs[scenario.tariff_index[target]].bands
            if not 0 <= band < len(bands) - 1:
                return None
        axis.change(scenario, axis.low).describe(scenario)  # checks the target
    except ScenarioError:
        raise
    except (ValueError, KeyError, TypeError):
        return None
    return axis
