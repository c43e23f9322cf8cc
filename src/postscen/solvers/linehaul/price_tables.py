"""The arcs' prices, and the flows' channels, as the search's kernels read them."""

import math
from typing import NamedTuple

import numpy as np

from postscen.model.tariff import SLACK, Tariff
from postscen.solvers.linehaul.arcs import Arcs, trip_prices
from postscen.solvers.linehaul.kernels import state
from postscen.solvers.linehaul.kernels.prices import build_staircases
from postscen.solvers.linehaul.kernels.state import Prices
from postscen.solvers.params.linehaul import Linehaul
from postscen.solvers.problem.arrays import INDEX
from postscen.solvers.problem.trunk_tables import band_table
from postscen.solvers.runtime.clock import Clock

_STAIRCASES_AT_ONCE = 2000


class PricedArcs(NamedTuple):
    prices: Prices
    offer: np.ndarray  # by arc
    flows: np.ndarray  # [origin, destination, channel]


def priced_arcs(
    arcs: Arcs, offices: np.ndarray, barred: float, params: Linehaul, clock: Clock
) -> PricedArcs:
    linehaul, hubs = arcs.network.linehaul, arcs.usable.shape[1]
    start, end, offer = np.nonzero(arcs.usable.transpose(1, 2, 0))
    at, stops = (offer, start, end), np.flatnonzero(linehaul.transfers)
    lanes = np.r_[start * hubs + end, hubs**2 + stops]
    arc, figure = np.zeros((len(lanes), 3), INDEX), np.zeros((len(lanes), state.FIGURES))
    own, transfers = slice(0, len(start)), slice(len(start), None)
    arc[own, state.KIND], arc[transfers, state.KIND] = state.FREE_OF_CHARGE, state.TRANSFER
    figure[own, state.KM], figure[own, state.HOURS] = arcs.km[at], arcs.hours[at]
    figure[transfers, state.RATE] = linehaul.transfer_cost[stops]
    figure[transfers, state.LIMIT] = linehaul.transfer_limit[stops] * (1 + SLACK / 2)
    between, days = np.ix_(offices, offices), _days(arcs, params)
    channels = []
    for flows in (arcs.network.flows, *days):
        clock.check()
        channels.append(flows[between])
    figure[own, state.RATE] = 1 / max(len(days), 1)
    first_band, bands = band_table(arcs.tariffs)
    staircases = _Staircases(params, arcs.network.most_mail, len(lanes), clock)
    for number in arcs.tariffs_on(arcs.pooled | arcs.alone):
        on, tariff = np.flatnonzero(arcs.tariff[at] == number), arcs.tariffs[number]
        if tariff.is_fleet:
            arc[on, state.KIND], arc[on, state.FIRST] = (
                state.FLEET,
                staircases.add(tariff, figure, on),
            )
        elif tariff.pooled:
            arc[on] = state.BANDS, first_band[number], first_band[number + 1]
        else:
            arc[on] = state.ALONE, len(channels), len(channels) + 1
            flat, per_km = arcs.flow_rates(number)
            channels += [np.minimum(flat[between], barred), per_km[between]]
    prices = Prices(
        np.searchsorted(lanes, np.arange(hubs**2 + hubs + 2)).astype(INDEX),
        arc,
        figure,
        *staircases.tables(),
        bands,
        first_day=int(bool(days)),
        last_day=len(days) + 1,
        per_volume=hubs / float(channels[0].sum()),
    )
    rounded = np.zeros((*channels[0].shape, len(channels)))
    for number, channel in enumerate(channels):
        clock.check()
        rounded[..., number] = in_whole_units(channel)
    return PricedArcs(prices, offer, rounded)


def in_whole_units(values: np.ndarray) -> np.ndarray:
    """Rounded in about the 14th digit of their total, so that any sum of them is exact."""
    unit = 2.0 ** (math.frexp(values.sum())[1] - 49)
    rounded, exists = np.zeros(values.shape), values > 0
    rounded[exists] = np.maximum(np.round(values[exists] / unit), 1) * unit
    return rounded


def _days(arcs: Arcs, params: Linehaul) -> list[np.ndarray]:
    """Of many days, a sample from quiet to busy. With a hard limit between hubs, all of them."""
    days, linehaul = arcs.network.days, arcs.network.linehaul
    limits = np.r_[arcs.top[arcs.pooled], linehaul.transfer_limit[linehaul.transfers]]
    has_limit = bool((limits < arcs.network.most_mail).any())
    if not days or not (has_limit or arcs.pooled.any()):
        return []
    count = days.count if has_limit else min(days.count, params.most_days)
    ranks = ((np.arange(count) + 0.5) * days.count / count).astype(int)
    kept = set(np.argsort(days.totals, kind="stable")[ranks].tolist())
    return [flows for day, flows in enumerate(days.flows()) if day in kept]


class _Staircases:
    """A fleet's price by volume, once for each length of lane."""

    def __init__(self, params: Linehaul, most_mail: float, arc_count: int, clock: Clock) -> None:
        self._params, self._most_mail, self._clock = params, most_mail, clock
        self._cell_count = int(np.clip(params.cells_in_all // max(arc_count, 1), 16, 256))
        self._cells = [np.zeros((0, self._cell_count + 1), INDEX)]
        self._steps = [np.zeros((0, 2))]

    def add(self, fleet: Tariff, figure: np.ndarray, arcs: np.ndarray) -> np.ndarray:
        """Fills in these arcs' figures, and returns the number of each one's staircase."""
        km, position = np.unique(figure[arcs, state.KM], return_inverse=True)
        size = np.array([vehicle.size for vehicle in fleet.vehicles]) * (1 + SLACK / 2)
        trip, first = trip_prices(fleet, km), sum(map(len, self._cells))
        chunks = np.split(trip, range(_STAIRCASES_AT_ONCE, len(trip), _STAIRCASES_AT_ONCE))
        span = np.concatenate([self._build(size, chunk) for chunk in chunks])[position]
        main = (trip / size).argmin(1)[position]
        figure[arcs, state.SPAN] = span * (1 - 1e-13)
        figure[arcs, state.CELLS_PER_UNIT] = self._cell_count / span
        figure[arcs, state.MAIN_SIZE] = size[main]
        figure[arcs, state.MAIN_PRICE] = trip[position, main]
        return np.asarray(first + position)

    def tables(self) -> tuple[np.ndarray, np.ndarray]:
        return np.concatenate(self._cells), np.concatenate(self._steps)

    def _build(self, size: np.ndarray, trip: np.ndarray) -> np.ndarray:
        """Returns the top of each one's last step."""
        self._clock.check()
        span = min(self._params.staircase_loads * size.max(), self._most_mail)
        steps = np.zeros((len(trip), self._params.most_steps, 2))
        build_staircases(size, np.ascontiguousarray(trip), span, steps, np.zeros(len(size), int))
        exists, last = steps[..., 0] > 0, steps[..., 0].max(1)
        row = np.nonzero(exists)[0]
        # Each row's tops are put on a stretch of their own, so that one search serves them all.
        tops = 2 * row + steps[exists][:, 0] / last[row]
        edges = 2 * np.arange(len(trip))[:, None] + np.linspace(0, 1, self._cell_count + 1) - 1e-9
        self._cells.append(
            (sum(map(len, self._steps)) + np.searchsorted(tops, edges)).astype(INDEX)
        )
        self._steps.append(steps[exists])
        return np.asarray(last)
