"""Areas for groups of offices: each point of the land belongs to the nearest office."""

from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from postscen.charts.picture import Frame, mercator, unprojected

Outline = list[list[list[float]]]  # a polygon's outer ring, and then its holes
REACH = 0.1  # beyond the outermost offices, as a share of the network's size
NO_GROUP = -1
NUDGES = 0.0, 1e-7, 1e-6, 3e-6  # degrees; positions are rounded to 1e-5 or more


class Territories(NamedTuple):
    outlines: dict[int, list[Outline]]  # by group
    neighbours: set[tuple[int, int]]


def territories(frame: Frame, positions: np.ndarray, groups: np.ndarray) -> Territories:
    """`positions` are placed in the frame. Of offices at one point, the first counts."""
    shown = groups != NO_GROUP
    points, first = np.unique(positions[shown], axis=0, return_index=True)
    if len(points) < 2:
        return Territories({}, set())
    land = tuple(ring.tobytes() for ring in frame.land)
    try:
        return _territories(points.tobytes(), tuple(groups[shown][first].tolist()), land)
    except shapely.errors.GEOSException:  # points too close to tell apart
        return Territories({}, set())


@lru_cache(maxsize=16)
def _territories(placed: bytes, groups: tuple[int, ...], land: tuple[bytes, ...]) -> Territories:
    cells, region = _cells_and_region(placed, land)
    if cells is None:  # the dots still show
        return Territories({}, set())
    keys = sorted(set(groups))
    members = np.array(groups)
    areas = shapely.intersection([shapely.union_all(cells[members == k]) for k in keys], region)
    pairs = shapely.STRtree(areas).query(areas, "dwithin", distance=1e-6)
    return Territories(
        {key: _outlines(area) for key, area in zip(keys, areas)},
        {(keys[a], keys[b]) for a, b in pairs.T if a != b},
    )


@lru_cache(maxsize=4)
def _cells_and_region(placed: bytes, land: tuple[bytes, ...]) -> tuple[np.ndarray | None, Any]:
    """These do not depend on the plan, so all the plans of a network share them."""
    offices = shapely.multipoints(_projected(placed))
    region = _region(offices, land)
    return _cells(_projected(placed), region), region


def _cells(points: np.ndarray, region: Any) -> np.ndarray | None:
    """For points on a circle GEOS may give wrong cells without an error. A nudge takes them off."""
    directions = np.random.default_rng(0).uniform(-1, 1, points.shape)
    for nudge in NUDGES:
        sites = shapely.multipoints(points + nudge * directions)
        with suppress(shapely.errors.GEOSException):
            diagram = shapely.voronoi_polygons(sites, extend_to=region, ordered=True)
            cells = shapely.make_valid(shapely.get_parts(diagram))
            if _each_holds_only_its_own(cells, points):
                return cells
    return None


def _each_holds_only_its_own(cells: np.ndarray, points: np.ndarray) -> bool:
    holders, held = shapely.STRtree(shapely.points(points)).query(cells, "contains")
    return len(held) == len(points) and bool((holders == held).all())


def _projected(placed: bytes) -> np.ndarray:
    return mercator(np.frombuffer(placed).reshape(-1, 2))


def _region(offices: Any, land: tuple[bytes, ...]) -> Any:
    """The countries that have offices, as far as the network reaches."""
    west, south, east, north = offices.bounds
    reach = REACH * max(east - west, north - south)
    sparse = np.unique((shapely.get_coordinates(offices) / (reach / 3)).round(), axis=0) * reach / 3
    surroundings = shapely.multipoints(sparse).buffer(3 * reach).buffer(-2 * reach)  # fills gaps
    shapes = [shapely.Polygon(_projected(ring)) for ring in land]
    shapes = [shapely.make_valid(s, method="structure") for s in shapes if s.intersects(offices)]
    countries = shapely.union_all(shapes)
    shapely.prepare(countries)
    ashore = shapely.dwithin(countries, shapely.get_parts(offices), reach / 8)
    # A town or an island network is smaller than the outlines' errors.
    return surroundings.intersection(countries) if ashore.mean() > 0.8 else surroundings


def _outlines(area: Any) -> list[Outline]:
    return [
        [unprojected(np.array(ring.coords)).round(4).tolist() for ring in shapely.get_rings(part)]
        for part in shapely.get_parts(area)
        if part.geom_type == "Polygon" and not part.is_empty
    ]
