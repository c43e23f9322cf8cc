"""Territories, colours and the spacing of hubs."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
import shapely

import postscen
from builders import line_scenario, random_scenario
from postscen.analysis.case import solved_case, todays_case
from postscen.analysis.comparison import Difference
from postscen.analysis.tables import office_table
from postscen.charts import palette
from postscen.charts.change_maps import scales_on_changes
from postscen.charts.cost_map import cost_to_serve_map
from postscen.charts.maps import plan_map
from postscen.charts.picture import TILE, Frame, mercator
from postscen.charts.territories import territories
from postscen.generate.examples import examples
from postscen.model.changes import SetHubStatus
from postscen.model.variants.variant import Variant


@pytest.fixture(scope="module", params=["Brazil", "Russia", "Germany"])
def case(request):
    return todays_case("Today", Variant(*examples([request.param])))


def shapes(picture):
    return [(shapely.Polygon(area.rings[0], area.rings[1:]), area.colour) for area in picture.areas]


def colours_under(picture):
    """By office, for those that the outlines put on land."""
    areas = shapes(picture)
    return {
        spot.id: colour
        for spot in picture.spots
        for shape, colour in areas
        if spot.kind == "office" and shape.contains(shapely.Point(spot.position))
    }


def test_offices_lie_in_their_hub_s_shade(case):
    picture = plan_map(case)
    hubs = {spot.id: spot.colour for spot in picture.spots if spot.kind == "hub"}
    under = colours_under(picture)
    assert len(under) > 0.85 * len(case.scenario.offices)
    assert all(hubs[case.priced.plan.outbound[office]] == own for office, own in under.items())


@pytest.mark.parametrize("size", [(430, 330), (876, 400)])
def test_hubs_do_not_overlap_and_a_line_leads_to_each_true_place(case, size):
    picture = plan_map(case)
    fitted, true = (
        picture.fitted(*size),
        {s.id: s.position for s in picture.spots if s.kind == "hub"},
    )
    hubs, ties = [s for s in fitted.spots if s.kind == "hub"], [link[:2] for link in fitted.links]
    pixels = TILE * 2 ** picture.frame.view(*size)[2] / 360
    for first, second in itertools.combinations(hubs, 2):
        ends = mercator(np.array([first.position, second.position])) * pixels
        assert np.hypot(*(ends[0] - ends[1])) > first.radius + second.radius - 0.5
    assert all(h.position == true[h.id] or (true[h.id], h.position) in ties for h in hubs)


def test_cost_to_serve_is_shaded_as_its_legend_says(case):
    picture, rates = cost_to_serve_map(case), office_table(case)["Cost per unit"]
    tops = [0, *(float(key.text.split()[2]) for key in picture.keys if key.mark == "area")]
    for office, colour in colours_under(picture).items():
        step = palette.LOW_TO_HIGH.index(colour)
        assert tops[step] * 0.99 < rates[case.scenario.office_index[office]] <= tops[step + 1]


def test_maps_side_by_side_open_on_what_differs():
    (russia,) = examples(["Russia"])
    kazan = next(hub for hub in russia.hubs if hub.label == "Kazan")
    variants = Variant(russia), Variant(russia, (SetHubStatus(hubs=(kazan.id,), status="closed"),))
    cases = [solved_case("", v, postscen.solve(v.scenario, "exact")) for v in variants]
    frame = scales_on_changes([Difference(*cases)]).frame
    assert frame.low[0] < kazan.lon < frame.high[0] < 70  # the network reaches 135° east


def test_odd_layouts_are_drawn():
    line = line_scenario()
    heaped = replace(line, offices=[replace(office, x=5, y=5) for office in line.offices])
    scenarios = [line, heaped, *(random_scenario(seed, restrictive=False) for seed in range(25))]
    cases = [solved_case("", Variant(s), postscen.solve(s, "exact")) for s in scenarios]
    pictures = [
        draw(c).fitted(400, 300) for c in cases if c for draw in (plan_map, cost_to_serve_map)
    ]
    assert all(np.isfinite(spot.position).all() for picture in pictures for spot in picture.spots)
    assert pictures[0].areas and not pictures[2].areas


@pytest.mark.parametrize("count", [12, 16, 22, 26, 38, 48, 54])
@pytest.mark.parametrize("decimals", [0, 12])
def test_offices_on_a_circle_lie_in_their_own_territories(count, decimals):
    angles = np.arange(count) * 2 * np.pi / count
    points = (100 * np.c_[np.cos(angles), np.sin(angles)]).round(decimals)
    offices = [postscen.Office(id=str(n), x=x, y=y) for n, (x, y) in enumerate(points)]
    frame = Frame.around(offices)
    placed = frame.place(offices)
    outlines = territories(frame, placed, np.arange(count)).outlines
    assert len(outlines) == count
    for office, parts in outlines.items():
        area = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in parts])
        assert np.flatnonzero(shapely.contains_xy(area, *placed.T)).tolist() == [office]
