"""Why the mail from one hub to another goes the way that it does."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.claims.amounts import recurring
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.other_ways import Way
from postscen.analysis.running_lanes import USUAL_MODE, mode_name
from postscen.model import words

ALL_ELSE_HELD = (
    "Every office and every other route stays. Another mode also takes the lane's other mail. "
    "A hub that allows no transfers is priced as if it made them for nothing."
)


def ways_table(case: Case, ways: Sequence[Way]) -> pd.DataFrame:
    """The plan's own way, and then the others, the least extra cost first."""
    rows = [
        (
            f"Through {case.hub_names[way.hubs[1]]}" if len(way.hubs) == 3 else "Direct",
            ", then ".join(dict.fromkeys(_modes(case, way))),
            way.hours,
            way.extra_cost if np.isfinite(way.extra_cost) else np.nan,
            _what_stops(case, way),
        )
        for way in sorted(ways, key=lambda way: (not way.is_taken, way.extra_cost))
    ]
    table = pd.DataFrame(rows, columns=["Way", "Mode", "Hours", "Extra cost", "What stops it"])
    if (table["Mode"] == USUAL_MODE).all():
        table = table.drop(columns="Mode")
    return table.dropna(axis=1, how="all")


def ways_statement(case: Case, ways: Sequence[Way]) -> Statement:
    start, end = ways[0].hubs
    volume = case.settings.volume(case.priced.pair_volume[start, end])
    own = next(way for way in ways if way.is_taken)
    mail = f"The {volume} from {case.hub_names[start]} to {case.hub_names[end]}"
    others = sorted((way for way in ways if way is not own), key=lambda way: way.extra_cost)
    allowed = next((way for way in others if not way.obstacles), None)
    next_best, stopped = "No other way can be taken.", ""
    if allowed:
        next_best = f"The best other way, {_told(case, allowed)}, {_effect(case, allowed)}."
    if others and (cheapest := others[0]).obstacles and cheapest.extra_cost < -case.claim.noise:
        stopped = f"Going {_told(case, cheapest)} {_effect(case, cheapest)}"
        if not all(case.scenario.hubs[stop].transfers for stop in cheapest.hubs[1:-1]):
            stopped += " before paying for the transfer"
        stopped += f", but cannot be done: {cheapest.obstacles[0]}"
    return Statement(f"{mail} go {_told(case, own)}.", joined(next_best, stopped))


def _modes(case: Case, way: Way) -> list[str]:
    return [mode_name(tariff, case.scenario) for tariff in way.tariffs]


def _told(case: Case, way: Way) -> str:
    route = f"through {case.hub_names[way.hubs[1]]}" if len(way.hubs) == 3 else "direct"
    modes = dict.fromkeys(mode for mode in _modes(case, way) if mode != USUAL_MODE)
    if not modes:
        return f"{route} on the usual tariff" if case.scenario.modes else route
    partly = "partly " if USUAL_MODE in _modes(case, way) else ""
    return f"{route} {partly}by {words.listing(list(modes))}"


def _effect(case: Case, way: Way) -> str:
    if abs(way.extra_cost) <= case.claim.noise:
        return "would cost the same"
    word = "more" if way.extra_cost > 0 else "less"
    return f"would cost {recurring(abs(way.extra_cost), case.settings, word)}"


def _what_stops(case: Case, way: Way) -> str:
    if way.is_taken:
        return "Nothing: the plan goes this way"
    if way.obstacles:
        return joined(*way.obstacles).removesuffix(".")
    if abs(way.extra_cost) <= case.claim.noise:
        return "Nothing: it costs the same"
    return "Only its cost" if way.extra_cost > 0 else "Nothing: this plan can be improved"
