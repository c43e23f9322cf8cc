"""Rectangles on a slide, in points of a slide that is 540 high, whatever its real size."""

from collections.abc import Iterable
from typing import NamedTuple

HEIGHT = 540
_MOST_CANDIDATES = 30  # so that artwork of a thousand dots takes no time


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @classmethod
    def between(cls, left: float, top: float, right: float, bottom: float) -> "Box":
        return cls(left, top, max(right - left, 0), max(bottom - top, 0))

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def size(self) -> float:
        return self.width * self.height

    def below(self, top: float) -> "Box":
        return self._replace(top=top, height=max(self.bottom - top, 20))

    def right_of(self, left: float) -> "Box":
        return Box.between(left, self.top, self.right, self.bottom)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.width + 2 * by, self.height + 2 * by)

    def within(self, other: "Box") -> "Box":
        left, top = max(self.left, other.left), max(self.top, other.top)
        return Box.between(left, top, min(self.right, other.right), min(self.bottom, other.bottom))

    def share_under(self, other: "Box") -> float:
        return self.within(other).size / (self.size or 1)

    def clear_of(self, obstacles: Iterable["Box"]) -> "Box":
        """The largest part that touches none of them."""
        parts = [self]
        for obstacle in obstacles:
            cut = {piece for part in parts for piece in part._around(obstacle)}
            parts = sorted(cut, key=lambda part: (-part.size, part))[:_MOST_CANDIDATES]
        return parts[0]

    def _around(self, obstacle: "Box") -> list["Box"]:
        if not self.within(obstacle).size:
            return [self]
        return [
            Box.between(self.left, self.top, obstacle.left, self.bottom),
            Box.between(obstacle.right, self.top, self.right, self.bottom),
            Box.between(self.left, self.top, self.right, obstacle.top),
            Box.between(self.left, obstacle.bottom, self.right, self.bottom),
        ]
