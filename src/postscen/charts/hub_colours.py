"""Colours that tell hubs and their territories apart.

A hub's colour depends only on the base network's sites and plan, so no run or what-if changes
it. Where a plan still brings two like colours together, one territory is shaded paler or deeper.
"""

from collections.abc import Collection
from functools import cache, lru_cache

import numpy as np

from postscen.analysis.case import Case
from postscen.charts import palette
from postscen.charts.perception import least_distances
from postscen.charts.picture import Frame
from postscen.charts.territories import NO_GROUP, territories
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.costs.pricing import current_plan
from postscen.model.scenario import Scenario

Borders = tuple[tuple[int, int], ...]
SHADES = (0.5, 0.27, 0.72, 0.92)  # opacities of a territory, the usual one first
CLEARLY_APART = 6.5  # over three times the least difference that can be seen
_NEAREST = 32  # hubs that may become a hub's neighbours
_PER_HUB_BETWEEN = 0.4  # how much less likely two territories are to touch
_SWEEPS, _TRIES, _SHAKEN = 2, 16, 0.3


def hub_colours(case: Case) -> dict[str, str]:
    """By id. Hubs that a what-if adds take the colours that suit the others."""
    base = case.variant.base
    settled = base.hubs if base.planar == case.scenario.planar else ()
    hubs = {hub.id: hub for hub in settled}
    hubs |= {hub.id: hub for hub in case.scenario.hubs if hub.id not in hubs}
    points = coordinates(list(hubs.values())).astype(float)
    borders = _borders_today(base) if settled else ()
    chosen = _colouring(points.tobytes(), case.scenario.planar, len(settled), borders)
    return {hub: palette.HUBS[colour] for hub, colour in zip(hubs, chosen)}


def _borders_today(base: Scenario) -> Borders:
    """Most of them last through a what-if."""
    frame, plan = Frame.around(base.offices + base.hubs), current_plan(base)
    ids = (plan.outbound.get(o.id) or plan.inbound.get(o.id, "") for o in base.offices)
    hubs = np.array([base.hub_index.get(hub, NO_GROUP) for hub in ids])
    return tuple(sorted(territories(frame, frame.place(base.offices), hubs).neighbours))


@lru_cache(maxsize=16)
def _colouring(placed: bytes, planar: bool, settled: int, borders: Borders) -> tuple[int, ...]:
    points = np.frombuffer(placed).reshape(-1, 2)
    apart = _distances()[:, 0, :, 0]
    likeness = (apart < CLEARLY_APART) + 0.5 * np.exp(-apart / CLEARLY_APART)
    chosen: list[int] = []
    if settled:
        touching = _chances_to_touch(points[:settled], planar)
        for border in borders:
            touching[border] += 2
        chosen = _least_alike(touching, likeness)
    for hub in range(settled, len(points)):
        touching = _chances_to_touch(points[: hub + 1], planar)[hub, :hub]
        chosen.append(int((touching @ likeness[chosen]).argmin()))
    return tuple(chosen)


def _least_alike(touching: np.ndarray, likeness: np.ndarray) -> list[int]:
    """Each hub in turn takes its best colour. Then some are shaken up, and the best try is kept."""
    random, order = np.random.default_rng(0), np.argsort(-touching.sum(1), kind="stable")
    best, least = np.zeros(len(touching), int), np.inf
    for _ in range(_TRIES):
        shaken = random.random(len(best)) < _SHAKEN
        chosen = np.where(shaken, random.integers(len(likeness), size=len(best)), best)
        clashes = likeness[chosen]
        for hub in np.tile(order, _SWEEPS):
            chosen[hub] = (touching[hub] @ clashes).round(9).argmin()
            clashes[hub] = likeness[chosen[hub]]
        if (total := round((touching * clashes[:, chosen]).sum(), 9)) < least:
            best, least = chosen, total
    return list(best.tolist())


def _chances_to_touch(points: np.ndarray, planar: bool) -> np.ndarray:
    """A hub lies between two others if it is within the circle that they span."""
    squares = distances(points, points, planar) ** 2
    chances = np.full(squares.shape, 1e-3 / len(points))
    for hub, row in enumerate(squares):
        near = np.argsort(row, kind="stable")[:_NEAREST]
        between = row[near] + squares[np.ix_(near, near)] < 0.999 * row[near, None]
        chances[hub, near] += _PER_HUB_BETWEEN ** between.sum(1)
    np.fill_diagonal(chances, 0)
    return np.maximum(chances, chances.T)


def territory_shades(
    colours: dict[str, str], neighbours: Collection[tuple[str, str]]
) -> dict[str, float]:
    """Opacities by hub. `neighbours` has each pair both ways round."""
    colour = {hub: palette.HUBS.index(own) for hub, own in colours.items()}
    shade = dict.fromkeys(colours, 0)
    beside: dict[str, list[str]] = {hub: [] for hub in colours}
    for hub, other in sorted(neighbours):
        beside[hub].append(other)

    def shortfalls(hub: str) -> np.ndarray:
        others = [colour[h] for h in beside[hub]], [shade[h] for h in beside[hub]]
        apart = _distances()[colour[hub]][:, others[0], others[1]]
        return np.asarray(np.square((CLEARLY_APART - apart).clip(0)).sum(1))

    movable, random = [hub for hub in reversed(colours) if beside[hub]], np.random.default_rng(0)
    best, least = dict(shade), np.inf
    for _ in range(_TRIES):
        for hub in movable * _SWEEPS:
            shade[hub] = int(shortfalls(hub).argmin())
        clashing = {hub: gap for hub in movable if (gap := shortfalls(hub)[shade[hub]])}
        if sum(clashing.values()) < least:
            best, least = dict(shade), sum(clashing.values())
        if not clashing:
            break
        shade |= {hub: int(random.integers(len(SHADES))) for hub in clashing}
    return {hub: SHADES[own] for hub, own in best.items()}


@cache
def _distances() -> np.ndarray:
    """By colour, shade, other colour and its shade: the lesser of light and dark maps."""
    colours = np.array([palette.rgb(colour) for colour in palette.HUBS])[:, None]
    opacities = np.array(SHADES)[:, None]
    lands = (np.array(palette.rgb(land)) for land in (palette.LAND, palette.DARK_LAND))
    seen = ((opacities * colours + (1 - opacities) * land).reshape(-1, 3) for land in lands)
    return np.minimum(*map(least_distances, seen)).reshape((len(colours), len(SHADES)) * 2)
