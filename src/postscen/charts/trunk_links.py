"""The trunk lanes of a plan as lines on a map, coloured by their mode."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.running_lanes import USUAL_MODE, RunningLanes
from postscen.charts import palette
from postscen.charts.picture import Frame, Key, Link
from postscen.model import words
from postscen.model.mode_names import mode_of
from postscen.model.scenario import Scenario

APART = 0.007  # of the map's size, for two lines between the same hubs
OTHER_TARIFFS = Key("line", palette.GREY, "Other tariffs")


def mode_keys(scenarios: Sequence[Scenario]) -> dict[str, Key]:
    """By tariff. They follow from the scenarios, so that all their plans agree."""
    offered = {m.tariff: mode_of(m.tariff, one) for one in scenarios for m in one.modes}
    lanes = (lane for scenario in scenarios for lane in scenario.lanes)
    own = [lane.tariff for lane in lanes if lane.leg == "trunk" and lane.tariff]
    modes = {tariff: offered.get(tariff, tariff) for tariff in ("trunk", *offered, *own)}
    keys = {
        mode: Key("line", colour, f"{USUAL_MODE} trunk" if mode == "trunk" else mode)
        for mode, colour in zip(dict.fromkeys(modes.values()), palette.MODES)
    }
    return {tariff: keys[mode] for tariff, mode in modes.items() if mode in keys}


def trunk_links(
    case: Case,
    frame: Frame,
    shown: np.ndarray,
    most: int,
    opacity: float,
    largest: float = 0.0,
    keys: dict[str, Key] | None = None,
) -> tuple[list[Link], list[Key]]:
    """The strongest lines at the hubs that are `shown`. One line holds both directions of a mode,
    and is at its widest with the volume `largest`. A cut never hides a mode altogether."""
    lanes, keys = RunningLanes(case, "trunk"), keys or mode_keys([case.scenario])
    volume, tariffs, tips = lanes.volume, lanes.tariffs, _tips(lanes)
    lines: dict[tuple[frozenset[int], Key], list[int]] = {}
    for lane in np.argsort(-volume, kind="stable"):
        start, end = (ends[lane] for ends in lanes.at)
        if start != end and (shown[start] or shown[end]):
            key = keys.get(tariffs[lane], OTHER_TARIFFS)
            lines.setdefault((frozenset((start, end)), key), []).append(lane)
    strongest = sorted(lines, key=lambda line: -volume[lines[line]].sum())
    first_of_mode = {line[1]: line for line in reversed(strongest)}
    drawn = list(dict.fromkeys([*strongest[:most], *first_of_mode.values()]))
    largest = largest or max((volume[lines[line]].sum() for line in drawn), default=1.0)
    at, hubs, links = frame.place(case.scenario.hubs).tolist(), case.scenario.hubs, []
    drawn.reverse()  # the strongest lie on top, and the other modes above them
    for line in sorted(drawn, key=lambda line: line[1] != keys["trunk"]):
        ways = lines[line]
        start, end = (ends[ways[0]] for ends in lanes.at)
        width, tip = float(1 + 7 * volume[ways].sum() / largest), "\n".join(tips[w] for w in ways)
        look = line[1].colour, opacity if line[1] == keys["trunk"] else min(1.0, 1.5 * opacity)
        links.append(Link(at[start], at[end], *look, width, tip, (hubs[start].id, hubs[end].id)))
    legend = [key for key in dict.fromkeys([*keys.values(), OTHER_TARIFFS]) if key in first_of_mode]
    if len(drawn) < len(lines):
        count, total = (sum(len(lines[line]) for line in part) for part in (drawn, lines))
        cut = f"{legend[0].text} ({count:,} of all {total:,} lanes drawn)"
        legend[0] = legend[0]._replace(text=cut)
    return side_by_side(links, frame), legend


def side_by_side(links: list[Link], frame: Frame) -> list[Link]:
    """Lines between the same two hubs are each moved to their own right, so that both show."""
    times, moved = Counter(frozenset(link.hubs or ()) for link in links), []
    for link in links:
        east, north = np.subtract(link.end, link.start)
        if times[frozenset(link.hubs or ())] > 1 and (length := np.hypot(east, north)):
            shift = np.array([north, -east]) / length * APART * (frame.high - frame.low).max()
            start, end = (np.array([link.start, link.end]) + shift).round(4).tolist()
            link = link._replace(start=start, end=end)
        moved.append(link)
    return moved


def _tips(lanes: RunningLanes) -> list[str]:
    settings, tips = lanes.case.settings, []
    usually = "usually " if len(lanes.daily) > 1 else ""
    vehicles = lanes.vehicles_on(lanes.usual_day)
    for start, end, mode, volume, mix, hours in zip(
        lanes.starts, lanes.ends, lanes.modes, lanes.volume, vehicles, lanes.hours
    ):
        parts = [
            settings.volume(volume),
            "" if mode == USUAL_MODE else mode,
            mix and usually + mix,
            "" if np.isnan(hours) else f"{words.number(hours)} h",
        ]
        tips.append(f"{start} → {end}: {', '.join(filter(None, parts))}")
    return tips
