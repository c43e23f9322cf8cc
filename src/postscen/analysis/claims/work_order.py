"""An order of work in words and tables."""

from collections.abc import Sequence

import pandas as pd

from postscen.analysis.claims.amounts import recurring, rough_money
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.differences import capitalised
from postscen.analysis.claims.linehaul import linehaul_steps
from postscen.analysis.parts import ONE_OFF_SO_FAR, SAVING_SO_FAR
from postscen.analysis.work_order.order import Step
from postscen.model import words
from postscen.model.scenario import ROLES

_MOST_NAMED = 4


def order_statement(steps: Sequence[Step]) -> Statement:
    last = steps[-1]
    settings = last.work.case.settings
    each = f" per {settings.period}" if settings.period else ""
    counted = f"Savings are in running costs{each}, against today."
    if len(steps) == 1 and len(last.work.opened) + len(last.work.closed) == 1:
        return Statement("The work is one step.", joined("No way to split it was found.", counted))
    if len(steps) == 1:
        title = "No order was found that does the work in separate steps."
        return Statement(title, joined("One may exist. All at once, it is feasible.", counted))
    title = f"The work takes {len(steps):,} steps, and each leaves a feasible network."
    first = steps[0]
    if first.saving > 0 and not first.one_off and last.one_off:
        title += f" The first saves {recurring(first.saving, settings)} with no one-off cost."
    once = (
        "An office moves only once, to its final hubs." if any(s.work.moved for s in steps) else ""
    )
    return Statement(title, joined(_dearest_sentence(steps), once, counted))


def _dearest_sentence(steps: Sequence[Step]) -> str:
    """Where the network costs more on the way than it does both today and in the end."""
    savings = [step.saving for step in steps]
    if (least := min(savings)) >= min(0.0, savings[-1]):
        return ""
    amount = rough_money(-least, steps[0].work.case.settings)
    return f"After step {savings.index(least) + 1}, it costs {amount} more to run than today."


def step_sentence(step: Step) -> str:
    work, parts = step.work, []
    if step.sets_rules:
        parts.append("set the new capacities and rules")
    for verb, names in (("open", work.opened), ("close", work.closed)):
        if names:
            parts.append(f"{verb} {words.listing(names, _MOST_NAMED)}")
    if work.moved:
        offices = list(work.moved_table()["Office"])
        parts.append(f"re-route {_offices_phrase(offices)}")
    parts.append(linehaul_steps(work.linehaul))
    return capitalised("; ".join(filter(None, parts)))


def _offices_phrase(offices: Sequence[str]) -> str:
    if len(offices) <= _MOST_NAMED:
        return words.listing(offices, _MOST_NAMED)
    return f"{len(offices):,} offices, the largest being {offices[0]}"


def order_table(steps: Sequence[Step]) -> pd.DataFrame:
    columns = {
        "Step": range(1, len(steps) + 1),
        "What to do": list(map(step_sentence, steps)),
        SAVING_SO_FAR: [step.saving for step in steps],
    }
    if steps[-1].one_off:
        columns[ONE_OFF_SO_FAR] = [step.one_off for step in steps]
    return pd.DataFrame(columns)


def tasks_table(steps: Sequence[Step]) -> pd.DataFrame:
    """Every hub, office, lane and route that a step touches."""
    rows: list[tuple[object, ...]] = []
    for number, step in enumerate(steps, 1):
        work = step.work
        rows += [(number, "Open the hub", name, "", "") for name in work.opened]
        for office, *hubs, _ in work.moved_table().itertuples(index=False):
            moves = dict(zip(ROLES, (hubs[:2], hubs[2:])))
            if hubs[:2] == hubs[2:]:
                rows.append((number, "Move the office", office, *hubs[:2]))
                continue
            for role, (old, new) in moves.items():
                if old != new:
                    rows.append((number, f"Move the office, {role}", office, old, new))
        for what, start, end, old, new, _ in work.linehaul.table().itertuples(index=False):
            rows.append((number, what, f"{start} to {end}", old, new))
        rows += [(number, "Close the hub", name, "", "") for name in work.closed]
    return pd.DataFrame(rows, columns=["Step", "What to do", "Where", "Before", "After"])
