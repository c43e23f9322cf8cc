"""Maps of networks and plans."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.running_lanes import has_linehaul
from postscen.charts import palette
from postscen.charts.hub_colours import hub_colours, territory_shades
from postscen.charts.picture import Area, Frame, Key, Link, Picture, Spot
from postscen.charts.territories import Territories, territories
from postscen.charts.trunk_links import mode_keys, trunk_links
from postscen.model.costs.network import NO_HUB
from postscen.model.open_today import hubs_open_today
from postscen.model.scenario import ACCESS_LEG, LEGS, ROLES, Hub, Office, Scenario

STRONGEST_TRUNKS = 25
OPENED, CLOSED = Key("ring", palette.GREEN, "Hub opened"), Key("ring", palette.RED, "Closed hub")
UNUSED = Key("ring", palette.GREY, "Site not used")


@dataclass(frozen=True)
class Scales:
    """What maps side by side share."""

    frame: Frame
    hub_load: float
    trunk_volume: float
    colours: dict[str, str]  # by hub id
    shades: dict[str, float]  # the opacities of their territories
    modes: dict[str, Key] = field(default_factory=dict)  # by tariff

    @classmethod
    def of(cls, cases: Sequence[Case], close_to: Sequence[Office] = ()) -> "Scales":
        alike = [case for case in cases if case.scenario.planar == cases[0].scenario.planar]
        frame, colours, neighbours = frame_around(alike), dict[str, str](), set[tuple[str, str]]()
        for case in alike:
            ids = list(case.scenario.hub_index)
            colours = hub_colours(case) | colours
            neighbours |= {(ids[a], ids[b]) for a, b in hub_territories(case, frame).neighbours}
        return cls(
            frame.closer(close_to),
            max(case.through.max() for case in alike) or 1.0,
            max(_between_hubs(case).max() for case in alike) or 1.0,
            colours,
            territory_shades(colours, neighbours),
            mode_keys([case.scenario for case in alike]),
        )

    def closer(self, places: Sequence[Office]) -> "Scales":
        return replace(self, frame=self.frame.closer(places))


def frame_around(cases: Sequence[Case]) -> Frame:
    return Frame.around([p for case in cases for p in case.scenario.offices + case.scenario.hubs])


def hub_territories(case: Case, frame: Frame) -> Territories:
    """An office counts for its outbound hub, or for its inbound hub if it sends nothing."""
    outbound, inbound = (case.priced.hub[role] for role in ROLES)
    hubs = np.where(outbound == NO_HUB, inbound, outbound)
    return territories(frame, frame.place(case.scenario.offices), hubs)


@dataclass(frozen=True)
class Focus:
    legs: Collection[str] = LEGS
    hubs: Collection[str] = ()  # ids; none means all
    trunks: int = STRONGEST_TRUNKS
    route: tuple[str, str] | None = None  # the ids of an origin and a destination

    def shows(self, *hubs: Hub) -> bool:
        return not self.hubs or any(hub.id in self.hubs for hub in hubs)


def scenario_map(scenario: Scenario) -> Picture:
    return network_map(scenario.offices, scenario.hubs, hubs_open_today(scenario))


def network_map(
    offices: Sequence[Office], hubs: Sequence[Hub], open_today: Collection[str] = ()
) -> Picture:
    """Without a plan. `open_today` has the ids of further hubs that are known to run today."""

    def is_candidate(hub: Hub) -> bool:
        return hub.status == "optional" and not (hub.open_today or hub.id in open_today)

    frame, spots = Frame.around([*offices, *hubs]), []
    for place, at in zip([*offices, *hubs], frame.place([*offices, *hubs]).tolist()):
        if isinstance(place, Hub) and is_candidate(place):
            spots.append(Spot(at, palette.ORANGE, 5, place.label, "hub", place.id, hollow=True))
        elif isinstance(place, Hub):
            spots.append(Spot(at, palette.ORANGE, 7, place.label, "hub", place.id, place.label))
        else:
            spots.append(
                Spot(at, palette.BLUE, dot_radius(len(offices)), place.label, "office", place.id)
            )
    keys = [Key("dot", palette.BLUE, "Office")]
    if not all(map(is_candidate, hubs)):
        keys.append(Key("disc", palette.ORANGE, "Hub"))
    if any(map(is_candidate, hubs)):
        keys.append(Key("ring", palette.ORANGE, "Candidate site"))
    return Picture(frame, "", [], spots, keys)


def plan_map(case: Case, scales: Scales | None = None, focus: Focus | None = None) -> Picture:
    if scales is None or scales.frame.planar != case.scenario.planar:
        scales = Scales.of([case])
    focus, scenario, priced = focus or Focus(), case.scenario, case.priced
    offices, hubs = (scales.frame.place(p).tolist() for p in (scenario.offices, scenario.hubs))
    colours, volume = [scales.colours[hub.id] for hub in scenario.hubs], case.settings.volume
    areas = [
        Area(rings, colours[hub], scales.shades[scenario.hubs[hub].id])
        for hub, outlines in hub_territories(case, scales.frame).outlines.items()
        for rings in outlines
        if focus.shows(scenario.hubs[hub])
    ]
    links, keys = list[Link](), [Key("area", palette.GREY, "Territory")] if areas else []
    keys.append(Key("dot", palette.GREY, "Office"))
    keys.append(Key("disc", palette.GREY, "Hub, sized by load"))
    fade = 0.25 if focus.route else 1.0
    if "trunk" in focus.legs and has_linehaul(scenario):
        in_focus = np.array([focus.shows(hub) for hub in scenario.hubs])
        look = focus.trunks, 0.45 * fade, scales.trunk_volume, scales.modes
        links, modes = trunk_links(case, scales.frame, in_focus, *look)
        keys += modes
    elif "trunk" in focus.legs:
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
                    thin = width * dot_radius(len(offices)) / 4.5
                    links.append(
                        Link(offices[office], hubs[hub], palette.PARTS[leg], 0.75 * fade, thin, tip)
                    )
    if focus.route and (route := route_links(case, focus.route, offices, hubs)):
        links += route
        keys.append(Key("line", palette.RED, "Traced route"))
    spots = []
    for index, office in enumerate(scenario.offices):
        its_hubs = [hub for role in ROLES if (hub := priced.hub[role][index]) != NO_HUB]
        shown = its_hubs and focus.shows(*(scenario.hubs[hub] for hub in its_hubs))
        lines = [
            f"{verb} {volume(priced.network.volume[role][index])} via {case.hub_names[hub]}"
            for role, verb in zip(ROLES, ("Sends", "Receives"))
            if (hub := priced.hub[role][index]) != NO_HUB
        ]
        tip, colour = (
            "\n".join([office.label, *lines]),
            colours[its_hubs[0]] if shown else palette.GREY,
        )
        spots.append(
            Spot(offices[index], colour, dot_radius(len(offices)), tip, "office", office.id)
        )
    marks = hub_marks(case)
    for index in np.argsort([mark is not UNUSED for mark in marks], kind="stable"):
        spots += _hub_spots(case, index, hubs[index], colours[index], scales, marks[index])
    keys += [mark for mark in (OPENED, CLOSED, UNUSED) if mark in marks]
    return Picture(scales.frame, case.name, links, spots, keys, areas)


def with_one_legend(pictures: Sequence[Picture]) -> list[Picture]:
    """Still maps side by side would otherwise differ in height. Counts of trunks may differ."""
    keys = {(key.mark, key.colour): key for picture in pictures for key in picture.keys}
    trunk = "line", palette.PARTS["trunk"]
    if trunk in keys:
        keys[trunk] = Key(*trunk, "Strongest trunks")
    return [replace(picture, keys=list(keys.values())) for picture in pictures]


def hub_marks(case: Case) -> list[Key | None]:
    """How each hub stands out: against today's plan, where the solver chose."""
    network, scenario = case.priced.network, case.scenario
    today = {scenario.hub_index[hub] for hub in hubs_open_today(scenario)}
    marks: list[Key | None] = []
    for hub, is_open in enumerate(case.priced.open):
        if is_open:
            is_new = network.optional[hub] and case.scenario.current and hub not in today
            marks.append(OPENED if is_new else None)
        else:
            marks.append(UNUSED if network.optional[hub] and hub not in today else CLOSED)
    return marks


def dot_radius(offices: int) -> float:
    return 4.5 if offices <= 150 else 3.2 if offices <= 800 else 1.6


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
            look = palette.PARTS["trunk"], 0.4 * fade, float(width)
            links.append(Link(at[a], at[b], *look, tip, (hubs[a].id, hubs[b].id)))
    return links


def route_links(
    case: Case, route: tuple[str, str], offices: list[list[float]], hubs: list[list[float]]
) -> list[Link]:
    origin, destination = (case.scenario.office_index.get(office) for office in route)
    if (
        origin is None
        or destination is None
        or not case.scenario.planned_flows[origin, destination]
    ):
        return []
    way = case.way(*(case.priced.hub[r][end] for r, end in zip(ROLES, (origin, destination))))
    stops = [offices[origin], *(hubs[hub] for hub in way), offices[destination]]
    legs = ["collection", *["trunk"] * (len(way) - 1), "delivery"]
    return [Link(a, b, palette.RED, 1.0, 4.5, leg) for leg, a, b in zip(legs, stops, stops[1:])]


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
    if passed := case.priced.transfers[index]:
        lines.append(f"Passes on {volume(passed)}")
    hubs = len(case.open_hubs)
    least, growth = (5, 13) if hubs <= 40 else (4, 9) if hubs <= 100 else (2.2, 7)
    radius = least + growth * float(case.through[index] / scales.hub_load) ** 0.5
    disc = Spot(
        at, colour, radius, "\n".join([f"{hub.label} hub", *lines]), "hub", hub.id, hub.label
    )
    if mark is None:
        return [disc]
    return [
        disc._replace(colour=mark.colour, radius=radius + 4, hollow=True),
        disc._replace(label=""),
    ]
