"""A study as a program asks for it: checked, and then run to its end."""

import math
from collections.abc import Mapping, Sequence
from typing import get_args

from postscen.model import words
from postscen.model.errors import refusal
from postscen.model.scenario import Scenario
from postscen.solvers.methods import Options
from postscen.studies.axes import TARGETS, axis_from
from postscen.studies.design import Axis, Design, Outcome
from postscen.studies.kinds import KINDS, new_study
from postscen.studies.running import run_study
from postscen.studies.study import Study

Ranges = Mapping[str, Sequence[float]]


def finished_study(
    scenario: Scenario, kind: str, time_limit: float | None, step: float | None, vary: Ranges | None
) -> Study:
    if kind not in KINDS:
        known = words.listing(list(KINDS), len(KINDS), "or")
        raise refusal("kind", f'"{kind}" is not known. Use {known}.')
    seconds = Options(time_limit=time_limit).time_limit or KINDS[kind].usual_seconds(scenario)
    fields = {"kind": kind, "time_limit": seconds, "axes": _axes(kind, vary, scenario)}
    study = new_study(scenario, Design.model_validate(fields | _step(kind, step)))
    outcomes: dict[int, Outcome] = {}
    run_study(study, outcomes.__setitem__, lambda: False)
    return study.with_outcomes(outcomes)


def _step(kind: str, step: float | None) -> dict[str, float]:
    if not (asked := KINDS[kind].step):
        if step is not None:
            raise refusal("step", f"{kind} takes none. Leave it out.")
        return {}
    most = asked.most / 100
    if step is not None and not (isinstance(step, int | float) and 0 < step <= most):
        message = f"Enter a fraction above 0 and up to {most:g}, such as 0.1 for 10%."
        raise refusal("step", f'"{step}" cannot be used. {message}')
    return {"step": step or asked.usual / 100}


def _axes(kind: str, vary: Ranges | None, scenario: Scenario) -> tuple[Axis, ...]:
    if not KINDS[kind].has_axes:
        if vary:
            raise refusal("vary", f"{kind} takes none. Leave it out, or ask for a sweep.")
        return ()
    if not isinstance(vary, Mapping) or not 1 <= len(vary) <= 2:
        raise refusal("vary", 'a sweep needs one input or two, as {"volume": (0.8, 1.2, 5)}.')
    axes = []
    for what, span in vary.items():
        axis = axis_from(what, span, scenario)
        if axis is None or not math.isfinite(axis.low + axis.high):
            inputs = get_args(Axis.model_fields["input"].annotation)
            raise refusal(
                "vary",
                f'"{what}": {span} cannot be used. Write "INPUT[=TARGET]": (low, high, steps), '
                f"with {TARGETS}. The inputs are {words.listing(inputs, len(inputs))}.",
            )
        axes.append(axis)
    return tuple(axes)
