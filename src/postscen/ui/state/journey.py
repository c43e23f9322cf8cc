"""A network's four steps to a decision, worked out from what is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from postscen.analysis.baseline.variance import variance_of
from postscen.ui.state.cases import priced_once
from postscen.ui.state.reports import usual_comparison
from postscen.ui.state.services import jobs, scenarios
from postscen.workspace.scenarios import Entry


@dataclass(frozen=True)
class Step:
    title: str
    hint: str  # for when it is next
    page: str
    entry: Entry
    is_done: bool = False
    is_skipped: bool = False
    solves: bool = False
    query: Mapping[str, str] = field(default_factory=dict)


def steps_of(network: Entry) -> list[Step]:
    variants = [each for each in family_of(network)[1:] if each.fingerprint != network.fingerprint]
    variants.sort(key=lambda variant: variant.number)
    solved = list(filter(_has_plan, variants))
    last = solved[-1] if solved else network
    baseline = _baseline(network, has_moved_on=_has_plan(network) or bool(variants))
    what_if = "change the network, the mail, the rates or the rules, and see the effect."
    if variants:
        what_if = f"“{variants[-1].name}” has no up-to-date plan yet."
    return [
        *filter(None, [baseline]),
        _replanning(network, has_moved_on=bool(solved)),
        Step("Ask what if", what_if, "what_if", (network, *variants)[-1], bool(solved)),
        Step(
            "Decide",
            "compare the plans, and download the deck and the hand-over.",
            "compare",
            last,
            query={"compare": ",".join(usual_comparison(last))},
        ),
    ]


def next_step(steps: Sequence[Step]) -> Step:
    return next(step for step in steps if not (step.is_done or step.is_skipped))


def family_of(network: Entry) -> list[Entry]:
    """The network, and then all that descend from it."""
    family = {network.id: network}
    for entry in scenarios().all():
        if entry.parent in family:
            family[entry.id] = entry
    return list(family.values())


def _has_plan(entry: Entry) -> bool:
    best = jobs().best(entry)
    return best is not None and best.cost is not None


def _replanning(network: Entry, has_moved_on: bool) -> Step:
    best, has_plan = jobs().best(network), _has_plan(network)
    hint = "find a better plan for the network as it is."
    if best and not has_plan:
        hint = "see what stands in the way of a plan, and what would fix it."
    return Step("Re-plan", hint, "result", network, has_plan, has_moved_on, solves=best is None)


def _baseline(network: Entry, has_moved_on: bool) -> Step | None:
    """It needs today's plan. Without a ledger it can be passed by, but a variance cannot."""
    has_today, lines_off = _check(network.network, network.changes)
    if not has_today:
        return None
    hint = "hold the model against your ledger, before you trust a saving."
    if lines_off:
        hint = "see where the model is more than 5% off your ledger, and calibrate it."
    is_skipped = lines_off is None and has_moved_on
    return Step("Check the baseline", hint, "baseline", network, lines_off == 0, is_skipped)


@priced_once(max_entries=64)
def _check(network: str, changes: str) -> tuple[bool, int | None]:
    """Whether there is a plan for today, and how many lines are off any actuals."""
    variant = scenarios().variant(network, changes)
    variance = variance_of(variant)
    return bool(variant.scenario.current), len(variance.lines_off) if variance else None
