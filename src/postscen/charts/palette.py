"""Colours, from the colour-blind-safe sets of Okabe and Ito and of Paul Tol."""

from collections.abc import Sequence

import numpy as np

from postscen.analysis.case import Case
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.scenario import Scenario

BLUE, ORANGE, GREEN, PINK = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, RED, GREY, INK = "#56B4E9", "#D55E00", "#8C96A3", "#1B2533"
SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, RED, "#7B68C8", "#999933", "#AA4499", "#44AA99")

PARTS = {"collection": SKY, "trunk": BLUE, "delivery": GREEN, "handling": ORANGE, "fixed": PINK}
PARTS |= {"overflow": RED, "moves": SERIES[6], "lateness": SERIES[8], "carbon": SERIES[7]}
PARTS |= {"transfers": SERIES[9], "one_off": GREY}
MODES = (PARTS["trunk"], ORANGE, PINK, SERIES[7], SERIES[8])  # unlike collection and delivery
TRANSFER_HUB = SERIES[6]
DIRECTIONS = {"outbound": PARTS["collection"], "inbound": PARTS["delivery"]}
DEARER, CHEAPER = RED, GREEN
LOW_TO_HIGH = ("#FEE391", "#FEC44F", "#FB9A29", "#CC4C02", "#8C2D04")

# Pairs that look alike as pale shading.
_ALIKE = ({BLUE, SKY}, {GREEN, SERIES[9]}, {PINK, SERIES[8]}, {ORANGE, RED}, {ORANGE, SERIES[7]})
_SAME = 100  # how much worse one colour is than two that look alike


def case_colours(cases: Sequence[Case]) -> list[str]:
    """Each scenario's own colour, or the next free one if two would clash."""
    taken: list[str] = []
    for case in cases:
        options = [SERIES[(case.colour + step) % len(SERIES)] for step in range(len(SERIES))]
        if case.is_today:
            options.insert(0, GREY)
        free = [colour for colour in options if colour not in taken]
        taken.append((free or options)[0])
    return taken


def hub_colours(scenario: Scenario) -> list[str]:
    """Each hub takes the colour used farthest away. Closing or adding hubs recolours nothing."""
    points = coordinates(scenario.hubs)
    km = distances(points, points, scenario.planar)
    nearest = np.full((len(points), len(SERIES)), np.inf)
    colours = []
    for hub in range(len(points)):
        colour = int(nearest[hub].argmax())
        nearest[:, colour] = np.minimum(nearest[:, colour], km[hub])
        colours.append(SERIES[colour])
    return colours


def unlike_neighbours(
    colours: dict[str, str], neighbours: set[tuple[str, str]], alike_will_do: bool = False
) -> dict[str, str]:
    """By hub. A hub keeps its colour unless that is too like an earlier neighbour's."""
    colours, earlier = dict(colours), set[str]()

    def likeness(colour: str, hubs: list[str]) -> int:
        return sum(_SAME * (colour == colours[h]) + ({colour, colours[h]} in _ALIKE) for h in hubs)

    for hub in colours:
        beside = [other for end, other in neighbours if end == hub]
        settled = [other for other in beside if other in earlier]
        if likeness(colours[hub], settled) >= (_SAME if alike_will_do else 1):
            colours[hub] = min(SERIES, key=lambda c: (likeness(c, settled), likeness(c, beside)))
        earlier.add(hub)
    return colours


def rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:7]))


def is_light(colour: str) -> bool:
    red, green, blue = rgb(colour)
    return 0.299 * red + 0.587 * green + 0.114 * blue > 150
