"""Colours, from the colour-blind-safe sets of Okabe and Ito and of Paul Tol."""

from collections.abc import Sequence

from postscen.analysis.case import Case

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
YELLOW = "#F0E442"
HUBS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, "#332288", "#882255", "#999933")
LAND, DARK_LAND = "#E6E9ED", "#262C34"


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


def rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:7]))


def is_light(colour: str) -> bool:
    red, green, blue = rgb(colour)
    return 0.299 * red + 0.587 * green + 0.114 * blue > 150
