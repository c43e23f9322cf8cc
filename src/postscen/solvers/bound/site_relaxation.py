"""The bound's multipliers where hubs are optional.

A closed hub's term depends on every office that would use it, so a sweep balances all live lanes,
not only the short lists. The flows of the other lanes are priced only every few sweeps.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.hub_terms import HubTerms
from postscen.solvers.bound.kernels.messages import Flows
from postscen.solvers.bound.kernels.openings import CERTAIN, Openings, look_ahead, share_among_sites
from postscen.solvers.bound.kernels.shares import Packing
from postscen.solvers.bound.momentum import agreed, price_drift
from postscen.solvers.bound.relaxation import Relaxation, SideState
from postscen.solvers.bound.selection import Selection, chances
from postscen.solvers.problem import LaneMasks
from postscen.solvers.runtime.context import Context

# Temperatures, as multiples of an average office's.
KNAPSACK_HEAT, HUB_HEAT = 0.8, 15.0
MOMENTUM = 0.9  # of the drift in the price of room
NEAR = 5.0  # temperatures of v, within which a lane takes room and is priced more often
SWEEPS_PER_NEAR_PRICING, SWEEPS_PER_FULL_PRICING = 3, 9
UNLIKELY, BINS_WHEN_UNLIKELY = 1e-3, 128  # a hub's chance of being open


class _Own(NamedTuple):
    """One side's further multipliers."""

    sums: np.ndarray  # [s, i]: the flows' latest messages
    packed_value: np.ndarray  # k[s, i]
    earlier: np.ndarray  # k before the last sweep
    drift: np.ndarray  # [i]: how the sweep before that moved the price of its room
    cover_price: np.ndarray  # [i]
    packing: np.ndarray  # [i]: the soft value of its offices, with their overflow


def _own(state: SideState) -> _Own:
    return _Own(*state.of_sites)


class SiteRelaxation(Relaxation):
    def __init__(self, context: Context, flows: tuple[Flows, Flows], threads: int = 1) -> None:
        super().__init__(context, flows, threads)
        assert self.problem.sites
        self.sites, self.proof_fineness = self.problem.sites, 8
        self.chance = np.full(self.problem.hub_count, 0.5)  # of being open
        shares = [
            (f.volume / f.volume.mean() + f.weight_sum / f.weight_sum.mean()) / 2 for f in flows
        ]
        self._heat = [np.maximum(share / KNAPSACK_HEAT, 1.2) for share in shares]
        self._sweeps = 0

    def begin(self, listed: LaneMasks) -> None:
        super().begin(listed)
        for side, lanes in enumerate(listed):
            zeros = *np.zeros((3, *lanes.shape)), *np.zeros((3, lanes.shape[1]))
            self.state[side] = replace(self.state[side], of_sites=zeros)

    def start_from(self, savings: list[np.ndarray]) -> None:
        """Sets v from what each lane would save its office, of which the flows will take half."""
        for state, saving, heat in zip(self.state, savings, self._heat):
            state.value[:] = -saving / 2
            _own(state).packed_value[:] = state.value / heat[:, None]

    def restrict(
        self, live: LaneMasks, listed: LaneMasks, opened: np.ndarray | None = None
    ) -> bool:
        if opened is not None:
            self._sweeps = 0
        if not super().restrict(live, listed, opened):
            return False
        self.selection = Selection(self.problem, self.choices, self.opened)
        return self.selection.is_possible

    def sweep(self, temperature: float) -> None:
        super().sweep(temperature)
        self._sweeps += 1

    def hub_terms(
        self, packed: np.ndarray, states: list[SideState], temperature: float
    ) -> HubTerms:
        net, prices = self.sites.fixed + packed, [_own(state).cover_price for state in states]
        self.selection.prices(net, prices, HUB_HEAT * temperature / 4)
        return self.selection.terms(net, prices)

    def _swept_lanes(self, side: int, temperature: float) -> tuple[np.ndarray, np.ndarray]:
        listed, fresh = super()._swept_lanes(side, temperature)
        state, others = self.state[side], self.live[side] & ~listed
        sums = _own(state).sums
        top = np.where(listed, state.share, -np.inf).argmax(1)[:, None]
        sums += np.take_along_axis(fresh - sums, top, 1)
        sums[listed] = fresh[listed]
        if self._sweeps % SWEEPS_PER_NEAR_PRICING == 0:
            if self._sweeps % SWEEPS_PER_FULL_PRICING:
                others &= self._near(side, state, temperature)
            np.put_along_axis(others, top, True, 1)
            hard = self.messages(side, others, temperature=0.0, step=0.0)
            np.copyto(sums, hard + np.take_along_axis(fresh - hard, top, 1), where=others & ~listed)
        self._carry_on(side, temperature)
        return self.live[side], sums

    def _carry_on(self, side: int, temperature: float) -> None:
        """Moves the knapsacks' values on, the way that the last sweep moved their prices."""
        state, this, choices = self.state[side], _own(self.state[side]), self.choices[side]
        change = this.packed_value - this.earlier
        this.earlier[:] = this.packed_value
        if self._sweeps and choices.bins.any():
            loose = KNAPSACK_HEAT * temperature * (self._heat[side][:, None] - 1)
            logits, lanes = (
                (this.packed_value - state.value) / loose,
                choices.items & (choices.bins > 0),
            )
            volume = self.flows[side].volume
            drift, most = price_drift(change, logits, lanes, volume), temperature / volume.mean()
            step = MOMENTUM * np.outer(volume, agreed(drift, this.drift).clip(-most, most)) * lanes
            this.drift[:] = drift
            this.packed_value[:] += step
            state.value[:] += step

    def _balanced(self, side: int) -> np.ndarray:
        return self.live[side]

    def _near(self, side: int, state: SideState, temperature: float) -> np.ndarray:
        return state.value < (NEAR * KNAPSACK_HEAT * temperature) * self._heat[side][:, None]

    def _share(
        self,
        side: int,
        states: list[SideState],
        chosen: np.ndarray,
        score: np.ndarray,
        weight_sum: np.ndarray,
        temperature: float,
    ) -> None:
        selection, unit = self.selection, KNAPSACK_HEAT * temperature
        packing, openings = self._look_ahead(side, states[side], temperature)
        this, other = _own(states[side]), _own(states[1 - side])
        overflow = self.choices[side].overflow_cost
        this.packing[:] = openings.inside + openings.loose + overflow
        net = self.sites.fixed + this.packing + other.packing
        cover_prices = [_own(state).cover_price for state in states]
        prices = selection.prices(net, cover_prices, HUB_HEAT * temperature)
        base = self.sites.fixed + prices + other.packing + overflow
        openings.base[:] = np.where(selection.is_undecided, base, CERTAIN * unit)
        shift = states[side].multipliers.shift
        share_among_sites(packing, openings, chosen, score, weight_sum, KNAPSACK_HEAT, unit, shift)
        this.packing[:] = openings.inside + openings.loose + overflow
        chance = chances(openings.base + this.packing - overflow, HUB_HEAT * temperature)
        self.chance = np.where(selection.is_undecided, chance, selection.is_open)

    def _look_ahead(
        self, side: int, state: SideState, temperature: float
    ) -> tuple[Packing, Openings]:
        choices, volume = self.choices[side], self.problem.sides[side].volume
        packed = choices.items & (choices.listed | self._near(side, state, temperature))
        bins = np.where(
            self.chance < UNLIKELY, choices.bins.clip(0, BINS_WHEN_UNLIKELY), choices.bins
        )
        bins = np.where(volume @ packed > choices.room, bins, 0)
        packed &= bins > 0
        packing = self._packing(side, state, packed, bins)
        base, inside, loose = np.zeros((3, len(bins)))
        heats = self._heat[side], HUB_HEAT / KNAPSACK_HEAT
        openings = Openings(
            base, self.sites.home[side], *heats, packed, _own(state).packed_value, inside, loose
        )
        look_ahead(packing, openings, choices.free, KNAPSACK_HEAT * temperature)
        return packing, openings
