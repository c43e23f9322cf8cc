"""Maps of what differs between two plans."""

from collections.abc import Sequence
from dataclasses import replace

from postscen.analysis.comparison import Difference
from postscen.charts import palette
from postscen.charts.lane_maps import lane_changes_map
from postscen.charts.maps import Focus, Scales, dot_radius, frame_around, plan_map, route_links
from postscen.charts.picture import Key, Link, Picture, Spot
from postscen.model.scenario import ACCESS_LEG, ROLES, Office


def difference_map(difference: Difference, focus: Focus | None = None) -> Picture:
    """Only what changed, close up: old and new links, and opened and closed hubs. Where
    nothing but the linehaul changed, its lanes."""
    if not changed_places(difference) and difference.linehaul:
        return lane_changes_map(difference.linehaul, focus)
    focus, cases = focus or Focus(), (difference.baseline, difference.case)
    hubs = [{hub.id: hub for hub in case.scenario.hubs} for case in cases]
    frame = frame_around(cases).closer(changed_places(difference))
    dot = dot_radius(2 * len(difference.moved))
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
    before = "Today's link" if difference.baseline.is_today else "Link in the other plan"
    keys = [Key("dot", palette.ORANGE, _office_key(difference)), Key("disc", palette.BLUE, "Hub")]
    keys += [Key("line", palette.GREY, before), Key("line", palette.ORANGE, "New link")]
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
        links += route_links(cases[1], focus.route, offices, stops)
        keys.append(Key("line", palette.RED, "Traced route"))
    return Picture(frame, "What changes", links, spots, list(dict.fromkeys(keys)))


def _office_key(difference: Difference) -> str:
    return "Office that moves" if difference.baseline.is_today else "Office with another hub"


def changed_places(difference: Difference) -> list[Office]:
    cases, moved = (difference.baseline, difference.case), difference.moved
    before, after = (set(case.open_hubs) for case in cases)
    hubs = {c.priced.plan.hubs(role).get(o) for c in cases for role in ROLES for o in moved}
    places = [hub for c in cases for hub in c.scenario.hubs if hub.id in hubs | (before ^ after)]
    return [*places, *(office for office in cases[1].scenario.offices if office.id in moved)]


def scales_on_changes(differences: Sequence[Difference]) -> Scales:
    """For maps side by side, of one baseline and its alternatives, close to where they differ."""
    baseline = differences[0].baseline
    alike = [d for d in differences if d.case.scenario.planar == baseline.scenario.planar]
    places = [place for difference in alike for place in changed_places(difference)]
    return Scales.of([baseline, *(difference.case for difference in alike)], places)


def plan_with_moves(difference: Difference) -> Picture:
    """The whole of the new plan, with a ring around each office that has moved."""
    picture = plan_map(difference.case, Scales.of([difference.baseline, difference.case]))
    rings = [
        spot._replace(colour=palette.ORANGE, radius=spot.radius + 2.5, hollow=True)
        for spot in picture.spots
        if spot.kind == "office" and spot.id in difference.moved
    ]
    keys = [Key("ring", palette.ORANGE, _office_key(difference))] if rings else []
    return replace(picture, spots=[*rings, *picture.spots], keys=[*picture.keys, *keys])
