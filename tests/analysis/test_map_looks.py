"""Maps fill their frames, and neighbouring territories look different to every reader."""

import io
import itertools
from dataclasses import replace

import numpy as np
import pytest
import shapely
from PIL import Image

from postscen import Hub, Office
from postscen.analysis.case import Case, todays_case
from postscen.charts import palette
from postscen.charts.hub_colours import SHADES
from postscen.charts.map_layout import map_layout, page_layout
from postscen.charts.maps import Scales, network_map, plan_map, scenario_map
from postscen.charts.picture import TILE, mercator
from postscen.charts.still_map import png_of
from postscen.generate.examples import example_named
from postscen.generate.network import Recipe, generate
from postscen.model import changes
from postscen.model.costs.pricing import price
from postscen.model.result import Plan
from postscen.model.variants.variant import Variant

# Neither the simulation nor the colour space is the product's: Viénot, Brettel and Mollon's
# (1999) dichromats, and CIE 1976 distances, of which 2.3 is just noticeable.
TO_CONES = np.array([[17.8824, 43.5161, 4.11935], [3.45565, 27.1554, 3.86714]])
TO_CONES = np.vstack([TO_CONES, [0.0299566, 0.184309, 1.46709]])
READERS = [
    np.eye(3),
    np.array([[0, 2.02344, -2.52581], [0, 1, 0], [0, 0, 1]]),
    np.array([[1, 0, 0], [0.494207, 0, 1.24827], [0, 0, 1]]),
]
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
CLEARLY_DIFFERENT = 3 * 2.3


def seen(area, land, reader):
    mixed = np.average(
        [palette.rgb(area.colour), palette.rgb(land)], 0, [area.opacity, 1 - area.opacity]
    )
    linear = ((mixed / 255 + 0.055) / 1.055) ** 2.4
    linear = np.linalg.solve(TO_CONES, reader @ TO_CONES @ linear).clip(0, 1)
    x, y, z = np.cbrt(TO_XYZ @ linear / TO_XYZ.sum(1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def least_difference(picture):
    shapes = [shapely.Polygon(area.rings[0], area.rings[1:]) for area in picture.areas]
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", distance=2e-4).T
    return min(
        np.linalg.norm(seen(picture.areas[a], *view) - seen(picture.areas[b], *view))
        for a, b in pairs
        for view in itertools.product((palette.LAND, palette.DARK_LAND), READERS)
        if a < b and shapes[a].buffer(2e-4).intersection(shapes[b]).length > 0.02
    )


def seeded_cases(seed):
    """Today, and a what-if that closes two hubs, adds one and sends offices to random near hubs."""
    random = np.random.default_rng(seed)
    country, hubs = ["DE", "RU", "TR", "FR", "BR"][seed % 5], int(random.integers(6, 32))
    base = generate(Recipe(country, 80, hubs, seed=seed))
    closed = tuple(random.choice(list(base.hub_index), 2, replace=False).tolist())
    added = Hub("New", lat=base.offices[-1].lat, lon=base.offices[-1].lon)
    edits = changes.SetHubStatus(hubs=closed, status="closed"), changes.AddHub(hub=added)
    variant, plan = Variant(base, edits), {}
    usable = [hub for hub in variant.scenario.hubs if hub.id not in closed]
    for office in base.offices:
        away = [np.hypot(hub.lat - office.lat, hub.lon - office.lon) for hub in usable]
        plan[office.id] = usable[np.argmin(away * random.uniform(1, 1.6, len(away)))].id
    changed = Case("Changed", variant, price(variant.scenario, Plan(plan, plan)))
    return todays_case("Today", Variant(base)), changed


def hub_colours(picture):
    return {s.id: s.colour for s in picture.spots if s.kind == "hub" and not s.hollow}


@pytest.mark.parametrize("seed", range(15))
def test_neighbours_differ_clearly_and_a_hub_has_one_colour_on_every_map(seed):
    cases = seeded_cases(seed)
    alone = [plan_map(case) for case in cases]
    together = [plan_map(case, Scales.of(cases[::-1])) for case in cases]
    assert min(map(least_difference, alone + together)) > CLEARLY_DIFFERENT
    colours = hub_colours(alone[0]) | {"New": hub_colours(alone[1]).get("New")}
    assert all(hub_colours(picture).items() <= colours.items() for picture in alone + together)
    shades = list(Scales.of(cases[:1]).shades.values())
    assert shades.count(SHADES[0]) >= 0.8 * len(shades)


def test_a_hub_that_runs_today_is_no_candidate_site_when_it_may_close():
    italy = example_named("Italy")
    assert {hub.status for hub in italy.hubs} == {"optional"}
    picture = scenario_map(italy)
    solid = {spot.id for spot in picture.spots if spot.kind == "hub" and not spot.hollow}
    assert solid == {row.outbound_hub for row in italy.current}
    assert [key.text for key in picture.keys] == ["Office", "Hub", "Candidate site"]


def network(shape):
    if isinstance(shape, str):
        scenario = generate(Recipe(shape, 60, 8))
        return network_map(scenario.offices, scenario.hubs)
    points = np.random.default_rng(0).uniform(0, shape, (40, 2))
    return network_map([Office(id=str(n), x=x, y=y) for n, (x, y) in enumerate(points)], [])


@pytest.mark.parametrize("shape", ["DE", "RU", "TR", "FR", (100, 100), (250, 100), (75, 100)])
@pytest.mark.parametrize("room", [(880, 400), (430, 380), (1270, 440)])
def test_the_places_fill_a_frame_that_is_as_large_as_its_room_allows(shape, room):
    picture = network(shape)
    span = np.ptp(mercator(np.array([spot.position for spot in picture.spots])), axis=0)
    for layout in (map_layout(picture, *room), page_layout(picture, *room)):
        size = np.array(layout[:2])
        filled = span * TILE * 2 ** picture.frame.view(*size)[2] / 360 / size
        assert 0.8 < filled.max() < 1 and filled.min() > 0.55
        assert layout.width <= room[0]
        assert layout.width > 0.99 * room[0] or layout.height > 0.99 * room[1]


@pytest.mark.parametrize("country", ["DE", "RU"])
def test_a_still_map_has_the_size_of_its_layout_and_its_whole_legend(country):
    picture = plan_map(todays_case("Today", Variant(generate(Recipe(country, 30, 5)))))
    for each in (picture, replace(picture, keys=picture.keys[:1])):
        layout, image = map_layout(each, 700, 380), Image.open(io.BytesIO(png_of(each, 700, 380)))
        assert image.size == pytest.approx((2 * layout.width, 2 * layout.height), abs=1)
        edge = np.array(image.convert("L"))[-2 * (layout.height - layout.map_height - 1) :, -1]
        assert edge.min() == 255
