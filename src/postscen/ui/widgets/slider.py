"""A track with one or more thumbs, and a line of text that follows the one being moved."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from postscen.ui.state.inbox import Event
from postscen.ui.state.session import session
from postscen.ui.widgets.components import component

_HTML = '<div class="track"></div><output></output>'


@dataclass(frozen=True)
class Scale:
    """From zero to `top`, in one to a few hundred round steps."""

    top: float
    step: float

    @classmethod
    def up_to(cls, most: float) -> "Scale":
        power = 10.0 ** math.floor(math.log10(most / 100))
        step = max(size * power for size in (1, 2, 5) if size * power <= most / 100 * (1 + 1e-9))
        return cls(_rounded(math.ceil(most / step) * step), _rounded(step))

    def stops(self, above: float = -math.inf, below: float = math.inf) -> list[float]:
        every = (_rounded(number * self.step) for number in range(round(self.top / self.step) + 1))
        return [value for value in every if above < value < below]


@dataclass(frozen=True)
class Thumb:
    key: str
    label: str
    value: float
    stops: dict[float, str]  # the neighbouring steps that it may go to, and what to say at each


def slider(
    key: str,
    name: object,
    scale: Scale,
    thumbs: Sequence[Thumb],
    text: str,
    on_move: Callable[[str, float], object],
    margins: tuple[int, int] = (9, 9),
) -> None:
    """`text` is shown while no thumb is moving. The margins are in pixels."""

    def handle(event: Event) -> None:
        on_move(event.row, float(event.text or ""))

    inbox = session().inbox
    data = {
        "control": inbox.listen(name, handle),
        "handled": inbox.handled,
        "top": scale.top,
        "step": scale.step,
        "text": text,
        "margins": margins,
        "thumbs": [_as_data(thumb, scale) for thumb in thumbs if thumb.stops],
    }
    component("slider", _HTML)(key=key, data=data)


def _as_data(thumb: Thumb, scale: Scale) -> dict[str, object]:
    return {
        "key": thumb.key,
        "label": thumb.label,
        "value": thumb.value,
        "first": round(min(thumb.stops) / scale.step),
        "stops": [{"value": value, "text": text} for value, text in thumb.stops.items()],
    }


def _rounded(value: float) -> float:
    return float(f"{value:.12g}")
