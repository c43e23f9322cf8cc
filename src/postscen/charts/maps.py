"""Maps of networks, plans, differences and studies."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.comparison import Difference
from postscen.charts import palette
from postscen.charts.picture import Frame, Key, Link, Picture, Spot
from postscen.model.network import NO_HUB
from postscen.model.scenario import ACCESS_LEG, LEGS, ROLES, Hub, Office

STRONGEST_TRUNKS = 25
OPENED, CLOSED = Key("ring", palette.GREEN, "Hub opened"), Key("ring", palette.RED, "Closed hub")
UNUSED = Key("ring", palette.GREY, "Site not used")


@dataclass(frozen=True)
class Scales:
    """What maps side by side share."""

    frame: Frame
    hub_load: float
    trunk_volume: float

    @classmethod
    def of(cls, cases: Sequence[Case]) -> "Scales":
        alike = [case for case in cases if case.scenario.planar == cases[0].scenario.planar]
        frame = Frame.around([p for c in alike for p in c.scenario.offices + c.scenario.hubs])
        load = max(_through(case).max() for case in alike)
        return cls(frame, load or 1.0, max(_between_hubs(case).max() for case in alike) or 1.0)


@dataclass(frozen=True)
class Focus:
    legs: Collection[str] = LEGS
    hubs: Collection[str] = ()  # ids; none means all
    trunks: int = STRONGEST_TRUNKS
    route: tuple[str, str] | None = None  # the ids of an origin and a destination

    def shows(self, *hubs: Hub) -> bool:
        return not self.hubs or any(hub.id in self.hubs for hub in hubs)


def network_map(offices: Sequence[Office], hubs: Sequence[Hub]) -> Picture:
    frame, spots = Frame.around([*offices, *hubs]), []
    for place, at in zip([*offices, *hubs], frame.place([*offices, *hubs]).tolist()):
        if isinstance(place, Hub) and place.status == "optional":
            spots.append(Spot(at, palette.ORANGE, 5, place.label, "hub", place.id, hollow=True))
        elif isinstance(place, Hub):
            spots.append(Spot(at, palette.ORANGE, 7, place.label, "hub", place.id, place.label))
        else:
            spots.append(
                Spot(at, palette.BLUE, _dot(len(offices)), place.label, "office", place.id)
            )
    keys = [Key("dot", palette.BLUE, "Office")]
    if any(hub.status != "optional" for hub in hubs):
        keys.append(Key("disc", palette.ORANGE, "Hub"))
    if any(hub.status == "optional" for hub in hubs):
        keys.append(Key("ring", palette.ORANGE, "Candidate site"))
    return Picture(frame, "", [], spots, keys)


def plan_map(case: Case, scales: Scales | None = None, focus: Focus | None = None) -> Picture:
    if scales is None or scales.frame.planar != case.scenario.planar:
        scales = Scales.of([case])
    focus, scenario, priced = focus or Focus(), case.scenario, case.priced
    offices, hubs = (scales.frame.place(p).tolist() for p in (scenario.offices, scenario.hubs))
    colours, volume = palette.hub_colours(scenario), case.settings.volume
    links, keys = [], [Key("dot", palette.GREY, "Office, in its hub's colour")]
    keys.append(Key("disc", palette.GREY, "Hub, sized by load"))
    fade = 0.25 if focus.route else 1.0
    if "trunk" in focus.legs:
        links += _trunk_links(case, hubs, scales, focus, fade)
        keys.append(Key("line", palette.PARTS["trunk"], f"Trunk: the {len(links)} strongest"))
    for role, width in zip(ROLES, (2.8, 1.3)):  # the thinner lies on the thicker where they agree
        if (leg := ACCESS_LEG[role]) in focus.legs:
            keys.append(Key("line", palette.PARTS[leg], leg.capitalize()))
            for office in case.served(role):
                hub = priced.hub[role][office]
                if focus.shows(scenario.hubs[hub]) and offices[office] != hubs[hub]:
                    ends = [case.office_names[office], case.hub_names[hub]][
                        :: 1 if leg == "collection" else -1
                    ]
                    tip = (
                        f"{' → '.join(ends)}\n{leg}, {volume(priced.network.volume[role][office])}"
                    )
                    thin = width * _dot(len(offices)) / 4.5
                    links.append(
                        Link(offices[office], hubs[hub], palette.PARTS[leg], 0.75 * fade, thin, tip)
                    )
    if focus.route and (route := _route_links(case, focus.route, offices, hubs)):
        links += route
        keys.append(Key("line", palette.RED, "Traced route"))
    spots = []
    for index, office in enumerate(scenario.offices):
        own = [hub for role in ROLES if (hub := priced.hub[role][index]) != NO_HUB]
        shown = own and focus.shows(*(scenario.hubs[hub] for hub in own))
        lines = [
            f"{verb} {volume(priced.network.volume[role][index])} via {case.hub_names[hub]}"
            for role, verb in zip(ROLES, ("Sends", "Receives"))
            if (hub := priced.hub[role][index]) != NO_HUB
        ]
        tip, colour = "\n".join([office.label, *lines]), colours[own[0]] if shown else palette.GREY
        spots.append(Spot(offices[index], colour, _dot(len(offices)), tip, "office", office.id))
    marks = hub_marks(case)
    for index in np.lexsort((-_through(case), np.array([mark is not UNUSED for mark in marks]))):
        spots += _hub_spots(case, index, hubs[index], colours[index], scales, marks[index])
    keys += [mark for mark in (OPENED, CLOSED, UNUSED) if mark in marks]
    return Picture(scales.frame, case.name, links, spots, keys)


def hub_marks(case: Case) -> list[Key | None]:
    """How each hub stands out: against today's plan, where the solver chose."""
    network, today = case.priced.network, np.concatenate(list(case.priced.network.today.values()))
    marks: list[Key | None] = []
    for hub, is_open in enumerate(case.priced.open):
        if is_open:
            is_new = network.optional[hub] and case.scenario.current and hub not in today
            marks.append(OPENED if is_new else None)
        else:
            marks.append(UNUSED if network.optional[hub] and hub not in today else CLOSED)
    return marks


def difference_map(difference: Difference, focus: Focus | None = None) -> Picture:
    """Only what changed, close up: old and new links, and opened and closed hubs."""
    focus, cases = focus or Focus(), (difference.baseline, difference.case)
    hubs = [{hub.id: hub for hub in case.scenario.hubs} for case in cases]
    frame = Scales.of(cases).frame.closer(_changed_places(difference))
    dot = _dot(2 * len(difference.moved))
    links, spots, involved = list[Link](), list[Spot](), set[str]()
    for office in (o for o in difference.case.scenario.offices if o.id in difference.moved):
        lines = []
        for role in (role for role in ROLES if ACCESS_LEG[role] in focus.legs):
            ids = [case.priced.plan.hubs(role).get(office.id) for case in cases]
            if (
                ids[0]
                and ids[1]
                and ids[0] != ids[1]
                and focus.shows(old := hubs[0][ids[0]], new := hubs[1][ids[1]])
            ):
                lines.append(f"{role.capitalize()}: {old.label} → {new.label}")
                at, was, now = frame.place([office, old, new]).tolist()
                links.insert(
                    0, Link(at, was, palette.GREY, 0.8, 1.8, f"{office.label}\n{lines[-1]}")
                )
                links.append(
                    Link(at, now, palette.ORANGE, 0.95, 2.8, f"{office.label}\n{lines[-1]}")
                )
                involved |= {old.id, new.id}
        if lines:
            tip = "\n".join([office.label, *lines])
            spots.append(Spot(at, palette.ORANGE, dot, tip, "office", office.id, office.label))
    keys = [Key("dot", palette.ORANGE, "Office that moves"), Key("disc", palette.BLUE, "Hub")]
    keys += [Key("line", palette.GREY, "Old link"), Key("line", palette.ORANGE, "New link")]
    disc = 8 if len(involved) <= 30 else 5
    for hub in (hubs[0] | hubs[1]).values():
        was, now = (hub.id in case.open_hubs for case in cases)
        at = frame.place([hub])[0].tolist()
        if was != now:
            state, colour = ("opened", palette.GREEN) if now else ("closed", palette.RED)
            label = f"{hub.label} ({state})"
            spots.append(Spot(at, colour, 11, label, "hub", hub.id, label, hollow=True))
            keys.append(Key("ring", colour, f"Hub {state}"))
        elif now:
            colour, radius = (palette.BLUE, disc) if hub.id in involved else (palette.GREY, 3)
            spots.insert(
                0, Spot(at, colour, radius, hub.label, "hub", hub.id, hub.label * (radius > 3))
            )
    named = {spot.label.split(" (")[0] for spot in spots if spot.kind == "hub"}
    spots = [s._replace(label="") if s.kind == "office" and s.label in named else s for s in spots]
    if focus.route:
        offices, stops = (
            frame.place(p).tolist() for p in (cases[1].scenario.offices, cases[1].scenario.hubs)
        )
        links += _route_links(cases[1], focus.route, offices, stops)
        keys.append(Key("line", palette.RED, "Traced route"))
    return Picture(frame, "What changes", links, spots, list(dict.fromkeys(keys)))


def _changed_places(difference: Difference) -> list[Office]:
    cases, moved = (difference.baseline, difference.case), difference.moved
    before, after = (set(case.open_hubs) for case in cases)
    hubs = {c.priced.plan.hubs(role).get(o) for c in cases for role in ROLES for o in moved}
    places = [hub for c in cases for hub in c.scenario.hubs if hub.id in hubs | (before ^ after)]
    return [*places, *(office for office in cases[1].scenario.offices if office.id in moved)]


def _dot(offices: int) -> float:
    return 4.5 if offices <= 150 else 3.2 if offices <= 800 else 1.6


def _through(case: Case) -> np.ndarray:
    return case.priced.load["outbound"] + case.priced.load["inbound"]


def _between_hubs(case: Case) -> np.ndarray:
    """The volume in both directions, for each pair of different hubs."""
    return np.triu(case.trunk_volume + case.trunk_volume.T, 1)


def _trunk_links(
    case: Case, at: list[list[float]], scales: Scales, focus: Focus, fade: float
) -> list[Link]:
    both, hubs, names, links = _between_hubs(case), case.scenario.hubs, case.hub_names, []
    if focus.hubs:
        shown = np.array([focus.shows(hub) for hub in hubs])
        both = both * (shown[:, None] | shown)
    for lane in np.argsort(-both, axis=None, kind="stable")[: focus.trunks][::-1]:
        a, b = divmod(int(lane), len(hubs))
        if both[a, b]:
            tip = "\n".join(
                f"{names[i]} → {names[j]}: {case.settings.volume(case.trunk_volume[i, j])}"
                for i, j in ((a, b), (b, a))
            )
            width = 0.8 + 7 * both[a, b] / scales.trunk_volume
            links.append(Link(at[a], at[b], palette.PARTS["trunk"], 0.55 * fade, float(width), tip))
    return links


def _route_links(
    case: Case, route: tuple[str, str], offices: list[list[float]], hubs: list[list[float]]
) -> list[Link]:
    origin, destination = (case.scenario.office_index.get(office) for office in route)
    if origin is None or destination is None or not case.scenario.flows[origin, destination]:
        return []
    via = (hubs[case.priced.hub[role][end]] for role, end in zip(ROLES, (origin, destination)))
    stops = [offices[origin], *via, offices[destination]]
    return [Link(a, b, palette.RED, 1.0, 4.5, leg) for leg, a, b in zip(LEGS, stops, stops[1:])]


def _hub_spots(
    case: Case, index: int, at: list[float], colour: str, scales: Scales, mark: Key | None
) -> list[Spot]:
    hub, volume = case.scenario.hubs[index], case.settings.volume
    if mark is UNUSED:
        return [Spot(at, mark.colour, 4.5, f"{hub.label}\nNot chosen", "hub", hub.id, hollow=True)]
    if mark is CLOSED:
        return [Spot(at, mark.colour, 9, f"{hub.label}\nClosed", "hub", hub.id, hub.label, True)]
    lines = [
        f"{role.capitalize()}: {volume(load[index])} of {volume(hub.capacity(role))}"
        for role, load in case.priced.load.items()
    ]
    hubs = len(case.open_hubs)
    least, growth = (5, 13) if hubs <= 40 else (4, 9) if hubs <= 100 else (2.2, 7)
    radius = least + growth * float(_through(case)[index] / scales.hub_load) ** 0.5
    disc = Spot(
        at, colour, radius, "\n".join([f"{hub.label} hub", *lines]), "hub", hub.id, hub.label
    )
    if mark is None:
        return [disc]
    return [
        disc._replace(colour=mark.colour, radius=radius + 4, hollow=True),
        disc._replace(label=""),
    ]
