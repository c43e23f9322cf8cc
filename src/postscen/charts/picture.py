"""A map described apart from how it is drawn, and the view that fits it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from postscen.geo.outlines import outlines_near, western_edge
from postscen.model.network import coordinates
from postscen.model.scenario import Office

TILE = 512  # pixels for the whole world at zoom 0
PLANE_DEGREES = 4.0  # a planar network is laid on the equator at this size, where no map distorts


class Link(NamedTuple):
    start: list[float]
    end: list[float]
    colour: str
    opacity: float
    width: float  # pixels
    tip: str


class Spot(NamedTuple):
    position: list[float]
    colour: str
    radius: float  # pixels
    tip: str
    kind: str  # office or hub
    id: str
    label: str = ""
    hollow: bool = False


class Key(NamedTuple):
    mark: str  # dot, disc, ring or line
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

    def place(self, places: Sequence[Office]) -> np.ndarray:
        """Longitudes run on past 180°, so that no link goes the long way round."""
        points = coordinates(places)
        if self.planar:
            return ((points - self.origin) * self.scale).round(5)
        east = (points[:, 0] - self.origin[0]) % 360 + self.origin[0]
        return np.c_[east, points[:, 1].clip(-85, 85)].round(5)

    @property
    def land(self) -> list[np.ndarray]:
        return [] if self.planar else outlines_near(*self.low.tolist(), *self.high.tolist())

    @property
    def grid_km(self) -> float:
        rough = PLANE_DEGREES / self.scale / 6
        power = 10.0 ** math.floor(math.log10(rough))
        return next(step * power for step in (5, 2, 1) if step * power <= rough * 1.001)

    @property
    def grid(self) -> list[list[list[float]]]:
        """Lines of a square grid, which give a planar network its scale."""
        if not self.planar:
            return []
        steps = (np.arange(-60, 61) * self.grid_km * self.scale).tolist()
        return [
            line
            for at in steps
            for line in ([[at, steps[0]], [at, steps[-1]]], [[steps[0], at], [steps[-1], at]])
        ]

    def view(self, width: float, height: float) -> tuple[float, float, float]:
        """The longitude, latitude and zoom that fit everything into so many pixels."""
        low, high = mercator(np.array([self.low, self.high]))
        span = np.maximum(high - low, 0.05)
        fit = min((width - 90) / span[0], (height - 64) / span[1])
        east, north = (low + high) / 2
        latitude = math.degrees(math.atan(math.sinh(math.radians(north))))
        return float(east), latitude, math.log2(fit * 360 / TILE)


@dataclass(frozen=True)
class Picture:
    frame: Frame
    title: str = ""
    links: list[Link] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)

    @property
    def legend(self) -> list[Key]:
        grid = Key("line", "#C4CAD3", f"Grid of {self.frame.grid_km:,g} km")
        return self.keys + [grid] * self.frame.planar

    def labels(self, zoom: float, size: float) -> list[tuple[Spot, float]]:
        """The spots whose names fit without overlap, largest first, each with its name's offset
        upwards in pixels."""
        placed, boxes = [], np.empty((0, 4))
        named = sorted((s for s in self.spots if s.label), key=lambda s: (not s.hollow, -s.radius))
        for spot in named[:80]:
            x, y = mercator(np.array([spot.position]))[0] * TILE * 2**zoom / 360
            half = np.array([0.29 * size * len(spot.label) + 4, 0.62 * size])
            for offset in np.array([1, -1]) * (spot.radius + 0.8 * size):
                box = np.r_[[x, y + offset] - half, [x, y + offset] + half]
                if not ((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2])).all(1).any():
                    placed.append((spot, float(offset)))
                    boxes = np.vstack([boxes, box])
                    break
        return placed


def mercator(points: np.ndarray) -> np.ndarray:
    north = np.degrees(np.arcsinh(np.tan(np.radians(points[:, 1].clip(-85, 85)))))
    return np.c_[points[:, 0], north]
