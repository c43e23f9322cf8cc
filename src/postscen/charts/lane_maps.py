"""Maps of the trunk: the lanes that run, by mode, and those that change."""

from collections.abc import Sequence

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.linehaul_changes import LinehaulChanges, Pair
from postscen.analysis.running_lanes import mode_name
from postscen.charts import palette
from postscen.charts.maps import CLOSED, Focus, frame_around, route_links
from postscen.charts.picture import Frame, Key, Link, Picture, Spot
from postscen.charts.trunk_links import side_by_side, trunk_links

STRONGEST_LANES = 60
HUB = Key("disc", palette.GREY, "Hub")
PASSES_ON = Key("ring", palette.TRANSFER_HUB, "Passes mail on")


def lane_map(case: Case, focus: Focus | None = None) -> Picture:
    """Each line names its two hubs in `Link.hubs`, the start of its fuller direction first."""
    focus, frame = focus or Focus(trunks=STRONGEST_LANES), frame_around([case])
    shown = np.array([focus.shows(hub) for hub in case.scenario.hubs])
    links, keys = trunk_links(case, frame, shown, focus.trunks, 0.2 if focus.route else 0.7)
    return _with_hubs(Picture(frame, "Trunk lanes", links, [], keys), [case], focus)


def lane_changes_map(changes: LinehaulChanges, focus: Focus | None = None) -> Picture:
    """The two plans must both be planar, or neither."""
    focus, cases = focus or Focus(), (changes.before, changes.after)
    frame, names, (old, new) = frame_around(cases), changes.hub_names, changes.lanes
    hubs = {hub.id: hub for case in cases for hub in case.scenario.hubs}
    at = dict(zip(hubs, frame.place(list(hubs.values())).tolist()))
    largest = max((lane.volume for lanes in (old, new) for lane in lanes.values()), default=1.0)
    links, keys, fade = [], [], 0.25 if focus.route else 1.0
    for pairs, colour, opacity, text in (
        (changes.closed, palette.GREY, 0.5, "Lane closed"),
        (changes.opened, palette.BLUE, 0.9, "Lane opened"),
        (changes.switched, palette.ORANGE, 0.9, "Another mode"),
    ):
        both_ways: dict[frozenset[str], list[Pair]] = {}
        for pair in pairs:
            if focus.shows(hubs[pair[0]], hubs[pair[1]]):
                both_ways.setdefault(frozenset(pair), []).append(pair)
        for ways in reversed(both_ways.values()):
            lanes, (start, end) = [new.get(pair) or old[pair] for pair in ways], ways[0]
            lines = (
                f"{names[a]} → {names[b]}: {cases[1].settings.volume(volume)}, {mode_name(tariff)}"
                for (a, b), (tariff, volume) in zip(ways, lanes)
            )
            width, tip = 1.2 + 6 * lanes[0].volume / largest, "\n".join([text, *lines])
            links.append(Link(at[start], at[end], colour, opacity * fade, width, tip, ways[0]))
        keys += [Key("line", colour, text)] if both_ways else []
    picture = Picture(frame, "Lanes that change", side_by_side(links, frame), [], keys)
    return _with_hubs(picture, cases, focus)


def _with_hubs(picture: Picture, cases: Sequence[Case], focus: Focus) -> Picture:
    """As the last case has them, and any that only an earlier one uses."""
    case, frame = cases[-1], picture.frame
    by_id = {hub: spots for each in cases for hub, spots in _hub_spots(each, frame).items()}
    for hub in by_id.keys() - case.open_hubs.keys():
        disc = by_id[hub][0]
        by_id[hub] = [disc._replace(colour=palette.RED, radius=7, hollow=True)]
    links, keys = picture.links, [*picture.keys, HUB]
    keys += [PASSES_ON] if case.priced.transfers.any() else []
    keys += [CLOSED] if by_id.keys() - case.open_hubs.keys() else []
    if focus.route:
        offices, hubs = (
            frame.place(p).tolist() for p in (case.scenario.offices, case.scenario.hubs)
        )
        links = links + route_links(case, focus.route, offices, hubs)
        keys.append(Key("line", palette.RED, "Traced route"))
    spots = [spot for spots in by_id.values() for spot in spots]
    return Picture(frame, picture.title, links, spots, keys)


def _hub_spots(case: Case, frame: Frame) -> dict[str, list[Spot]]:
    """A ring grows with the mail that its hub passes on."""
    hubs, passed, found = case.scenario.hubs, case.priced.transfers, {}
    positions = frame.place(hubs).tolist()
    for hub in np.flatnonzero(case.priced.open):
        name, key = case.hub_names[hub], hubs[hub].id
        disc = Spot(positions[hub], palette.GREY, 5, f"{name} hub", "hub", key, name)
        found[key] = [disc]
        if passed[hub]:
            tip = f"{disc.tip}\nPasses on {case.settings.volume(passed[hub])}"
            radius = 8 + 7 * float(passed[hub] / passed.max()) ** 0.5
            ring = disc._replace(colour=PASSES_ON.colour, radius=radius, tip=tip, hollow=True)
            found[key] = [disc._replace(tip=tip), ring]
    return found
