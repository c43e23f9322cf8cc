"""A map described apart from how it is drawn, and the view that fits it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from postscen.charts import palette
from postscen.charts.shapes import round_step
from postscen.charts.spacing import spread
from postscen.geo.outlines import outlines_near, western_edge
from postscen.model.costs.lanes import coordinates
from postscen.model.scenario import Office

TILE = 512  # pixels for the whole world at zoom 0
ZOOM_BUTTONS = 45, 75  # pixels in the top right corner
ALWAYS_NAMED = 5  # of the largest hubs
MARGIN = 0.04  # around the places, as a share of their longer side
EDGE = 10  # further pixels, for a disc on the border
NARROWEST, WIDEST = 0.7, 2.8  # a frame's width over its height; names need the room
PLANE_DEGREES = 4.0  # a planar network is laid on the equator at this size, where no map distorts

_AROUND = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


class Link(NamedTuple):
    start: list[float]
    end: list[float]
    colour: str
    opacity: float
    width: float  # pixels
    tip: str
    hubs: tuple[str, str] | None = None  # the ids of a trunk lane's start and end


class Spot(NamedTuple):
    position: list[float]
    colour: str
    radius: float  # pixels
    tip: str
    kind: str  # office or hub
    id: str
    label: str = ""
    hollow: bool = False
    is_chosen: bool = False

    @property
    def edge(self) -> str:
        if self.hollow:
            return self.colour
        return palette.GREY if self.colour == palette.YELLOW else "#FFFFFF"


class Area(NamedTuple):
    rings: list[list[list[float]]]  # the outline, and then any holes
    colour: str
    opacity: float


class Key(NamedTuple):
    mark: str  # dot, disc, ring, line or area
    colour: str
    text: str


@dataclass(frozen=True)
class Frame:
    """One view for all the places given, so that maps side by side match."""

    planar: bool
    origin: np.ndarray
    scale: float
    low: np.ndarray
    high: np.ndarray

    @classmethod
    def around(cls, places: Sequence[Office]) -> "Frame":
        points, planar = coordinates(places), places[0].lat is None
        if planar:
            origin = (points.min(0) + points.max(0)) / 2
            scale = PLANE_DEGREES / (np.ptp(points, axis=0).max() or 1)
        else:
            edge = western_edge(points[:, 0])
            east = (points[:, 0] - edge) % 360 + edge
            turns = round((east.min() + east.max()) / 720)
            origin, scale = np.array([edge - 360 * turns, 0.0]), 1.0
        placed = cls(planar, origin, scale, origin, origin).place(places)
        return cls(planar, origin, scale, placed.min(0), placed.max(0))

    def closer(self, places: Sequence[Office]) -> "Frame":
        """Around these places only, with enough of their surroundings to know where they are."""
        if not places:
            return self
        placed = self.place(places)
        margin = np.maximum((self.high - self.low) / 6 - np.ptp(placed, axis=0), 0) / 2
        return replace(self, low=placed.min(0) - margin, high=placed.max(0) + margin)

    def place(self, places: Sequence[Office]) -> np.ndarray:
        """Longitudes run on past 180°, so that no link goes the long way round."""
        points = coordinates(places)
        if self.planar:
            return ((points - self.origin) * self.scale).round(5)
        east = (points[:, 0] - self.origin[0]) % 360 + self.origin[0]
        return np.c_[east, points[:, 1].clip(-85, 85)].round(4)

    @property
    def land(self) -> list[np.ndarray]:
        return [] if self.planar else outlines_near(*self.low.tolist(), *self.high.tolist())

    @property
    def grid_km(self) -> float:
        return round_step(PLANE_DEGREES / self.scale / 6)

    @property
    def grid(self) -> list[list[list[float]]]:
        """Lines of a square grid, which give a planar network its scale."""
        if not self.planar:
            return []
        steps = (np.arange(-25, 26) * self.grid_km * self.scale).tolist()
        return [
            line
            for at in steps
            for line in ([[at, steps[0]], [at, steps[-1]]], [[steps[0], at], [steps[-1], at]])
        ]

    @property
    def _span(self) -> np.ndarray:
        low, high = mercator(np.array([self.low, self.high]))
        span = np.maximum(high - low, 0.05)
        return np.asarray(span + 2 * MARGIN * span.max())

    @property
    def shape(self) -> float:
        """The width over the height of a map that its places fill."""
        return float(np.clip(self._span[0] / self._span[1], NARROWEST, WIDEST))

    def size_within(self, width: float, height: float) -> tuple[int, int]:
        """The largest map of its shape."""
        across = min(width, height * self.shape)
        return round(across), round(across / self.shape)

    def view(self, width: float, height: float) -> tuple[float, float, float]:
        """The longitude, latitude and zoom that fit everything into so many pixels."""
        low, high = mercator(np.array([self.low, self.high]))
        fit = (np.maximum(np.array([width, height]) - 2 * EDGE, 1) / self._span).min()
        longitude, latitude = unprojected((low + high)[None] / 2)[0].tolist()
        return longitude, latitude, math.log2(fit * 360 / TILE)


@dataclass(frozen=True)
class Picture:
    frame: Frame
    title: str = ""
    links: list[Link] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    has_legend: bool = True  # maps side by side may share one

    @property
    def legend(self) -> list[Key]:
        grid = Key("line", "#C4CAD3", f"Grid of {self.frame.grid_km:,g} km")
        return self.keys + [grid] * self.frame.planar if self.has_legend else []

    def pointing_at(self, kind: str, key: str, name: str) -> "Picture":
        """With that place named, in preference to the others."""
        spots = [
            spot._replace(label=name, is_chosen=True)
            if (spot.kind, spot.id) == (kind, key)
            else spot
            for spot in self.spots
        ]
        return replace(self, spots=spots)

    def on_dark(self) -> "Picture":
        """Faint lines would vanish there."""
        links = [link._replace(opacity=min(1.0, 1.9 * link.opacity)) for link in self.links]
        return replace(self, links=links)

    def fitted(self, width: int, height: int) -> "Picture":
        """With smaller marks for a small map, and hubs moved apart."""
        shrink = min(1.0, 0.3 + math.sqrt(width * height) / 900)
        links = [link._replace(width=link.width * shrink) for link in self.links]
        spots = [spot._replace(radius=max(1.6, spot.radius * shrink)) for spot in self.spots]
        return replace(self, links=links, spots=spots)._with_hubs_apart(width, height)

    def _with_hubs_apart(self, width: int, height: int) -> "Picture":
        """A line ties each disc that has moved to its true place."""
        marks = sorted((s for s in self.spots if s.kind == "hub"), key=lambda spot: spot.radius)
        if not (hubs := list({spot.id: spot for spot in marks}.values())):
            return self
        pixels = TILE * 2 ** self.frame.view(width, height)[2] / 360
        points = mercator(np.array([hub.position for hub in hubs])) * pixels
        moved, radii = spread(points, np.array([hub.radius for hub in hubs]))
        has_moved = np.hypot(*(moved - points).T) > 0.5
        positions, links, fits = unprojected(moved / pixels).round(5).tolist(), [*self.links], {}
        for hub, position, radius, is_off in zip(hubs, positions, radii.tolist(), has_moved):
            fits[hub.id] = position if is_off else hub.position, radius / hub.radius
            if is_off:
                links.append(Link(hub.position, position, hub.colour, 1.0, 1.5, hub.tip))
        spots = [
            spot._replace(position=fits[spot.id][0], radius=spot.radius * fits[spot.id][1])
            if spot.kind == "hub"
            else spot
            for spot in self.spots
        ]
        return replace(self, links=links, spots=spots)

    def labels(self, width: int, height: int, size: float) -> list[tuple[Spot, list[float]]]:
        """The spots whose names fit the view and cover no other name or hub, largest first, each
        with its name's offset to the right and upwards in pixels."""
        *centre, zoom = self.frame.view(width, height)
        corner = np.array([width, height]) / 2
        named = list({(spot.kind, spot.id): spot for spot in self.spots if spot.label}.values())
        named.sort(key=lambda spot: (not spot.is_chosen, not spot.hollow, -spot.radius))
        points = mercator(np.array([spot.position for spot in named]).reshape(-1, 2))
        points = (points - mercator(np.array([centre]))) * TILE * 2**zoom / 360
        radii = 0.6 * np.array([[spot.radius] for spot in named]).reshape(-1, 1)
        discs, placed = np.c_[points - radii, points + radii], []
        names = np.r_[corner - ZOOM_BUTTONS, corner][None]
        for number, (spot, point) in enumerate(zip(named[:80], points)):
            half = np.array([0.26 * size * len(spot.label) + 3, 0.58 * size])
            offsets = _AROUND * (half + spot.radius / np.hypot(*_AROUND.T)[:, None] + 1)
            boxes = np.c_[point + offsets - half, point + offsets + half]
            clashes = 100 * _overlaps(boxes, names) + _overlaps(boxes, discs)
            clashes += 100 * (np.abs(boxes) > np.tile(corner, 2)).any(1)
            # The largest hubs are named even over a smaller one.
            if clashes.min() < (100 if number < ALWAYS_NAMED or spot.hollow else 1):
                placed.append((spot, offsets[clashes.argmin()].tolist()))
                names = np.vstack([names, boxes[clashes.argmin()]])
        return placed


def _overlaps(boxes: np.ndarray, others: np.ndarray) -> np.ndarray:
    meets = (boxes[:, None, :2] < others[:, 2:]) & (boxes[:, None, 2:] > others[:, :2])
    return np.count_nonzero(meets.all(2), axis=1)


def mercator(points: np.ndarray) -> np.ndarray:
    north = np.degrees(np.arcsinh(np.tan(np.radians(points[:, 1].clip(-85, 85)))))
    return np.c_[points[:, 0], north]


def unprojected(points: np.ndarray) -> np.ndarray:
    return np.c_[points[:, 0], np.degrees(np.arctan(np.sinh(np.radians(points[:, 1]))))]
