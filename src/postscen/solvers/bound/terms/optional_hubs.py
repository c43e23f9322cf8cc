"""The hubs' knapsacks and multipliers where hubs are optional.

A closed hub's term depends on every office that would use it, so a sweep balances all live lanes,
not only the short lists. The flows of the other lanes are priced only every few sweeps.
"""

from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.hub_totals import HubTotals
from postscen.solvers.bound.kernels.openings import CERTAIN, Openings, look_ahead, share_among_sites
from postscen.solvers.bound.kernels.shares import Packing
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import Child, HubTerm
from postscen.solvers.bound.terms.count_prices import chances
from postscen.solvers.bound.terms.momentum import agreed, price_drift
from postscen.solvers.bound.terms.selection import Selection


class _Arrays(NamedTuple):
    """One side's further multipliers."""

    sums: np.ndarray  # [s, i]: the flows' latest messages
    packed_value: np.ndarray  # k[s, i]
    earlier: np.ndarray  # k before the last sweep
    drift: np.ndarray  # [i]: how the sweep before that moved the price of its room
    cover_price: np.ndarray  # [i]
    packing: np.ndarray  # [i]: the soft value of its offices, with their overflow


class OptionalHubsTerm(HubTerm[_Arrays]):
    allows_far_lanes = False  # a closed hub's term needs the flows of far lanes too

    def __init__(self, relaxation: Relaxation) -> None:
        assert relaxation.problem.sites
        self.relaxation, self.sites = relaxation, relaxation.problem.sites
        self.params = relaxation.params.hub_prices
        self.chance = np.full(relaxation.problem.hub_count, 0.5)
        self.sweeps_per_cycle, self._sweeps = self.params.sweeps_per_full_pricing, 0
        shares = [
            (flows.volume / flows.volume.mean() + flows.weight_sum / flows.weight_sum.mean()) / 2
            for flows in relaxation.flows
        ]
        self._heat = [np.maximum(share / self.params.knapsack_heat, 1.2) for share in shares]

    def begin(self, side: int, value: np.ndarray) -> _Arrays:
        sums, earlier = np.zeros((2, *value.shape))
        by_hub = np.zeros((3, value.shape[1]))
        return _Arrays(sums, value / self._heat[side][:, None], earlier, *by_hub)

    def restrict(self, is_new_node: bool) -> bool:
        if is_new_node:
            self._sweeps = 0
        relaxation = self.relaxation
        self.selection = Selection(relaxation.problem, relaxation.choices, relaxation.opened)
        return self.selection.is_possible

    def step(self, temperature: float) -> None:
        self._sweeps += 1

    def split(self) -> list[Child]:
        """On the hub whose doubt moves the most mail the furthest. Of two hubs side by side each
        has a chance of a half, but deciding between them would not raise the bound."""
        live, opened = self.relaxation.live, self.relaxation.opened
        may_sort = self.selection.is_undecided & (live[0].any(0) | live[1].any(0))
        doubt = np.minimum(self.chance, 1 - self.chance) * may_sort
        hubs = np.flatnonzero(doubt >= self.params.least_doubt)
        if not hubs.size:
            return []
        priority = self._mail_km_in_doubt()[hubs] / (1 - doubt[hubs])
        chosen = np.arange(len(doubt)) == hubs[priority.argmax()]
        return [Child((live[0] & ~chosen, live[1] & ~chosen), opened), Child(live, opened | chosen)]

    def _mail_km_in_doubt(self) -> np.ndarray:
        """By hub: its share of each office's volume, times the distance to the other shares."""
        relaxation, total = self.relaxation, np.zeros(len(self.chance))
        for flows, live, state in zip(relaxation.flows, relaxation.live, relaxation.state):
            share = np.exp(state.share.clip(max=0)) * live
            km = np.minimum(flows.trunk.km, np.median(flows.trunk.km))  # some may be vast
            total += flows.volume @ (share * np.einsum("sk,ik->si", share, km))
        return total

    def packed_items(self, items: np.ndarray, value: np.ndarray) -> np.ndarray:
        return (items & (value < 0)).sum(0)

    def totals(self, packed: np.ndarray, states: list[SideState], temperature: float) -> HubTotals:
        net, prices = self.sites.fixed + packed, [self.of(state).cover_price for state in states]
        self.selection.prices(net, prices, self.params.hub_heat * temperature / 4)
        return self.selection.terms(net, prices)

    def sums_to_balance(self, side: int, listed_sums: np.ndarray, temperature: float) -> np.ndarray:
        listed, fresh = self.relaxation.listed[side], listed_sums
        state, others = self.relaxation.state[side], self.relaxation.live[side] & ~listed
        sums = self.of(state).sums
        top = np.where(listed, state.share, -np.inf).argmax(1)[:, None]
        sums += np.take_along_axis(fresh - sums, top, 1)
        sums[listed] = fresh[listed]
        if self._sweeps % self.params.sweeps_per_near_pricing == 0:
            if self._sweeps % self.params.sweeps_per_full_pricing:
                others &= self._near(side, state, temperature)
            np.put_along_axis(others, top, True, 1)
            hard = self.relaxation.messages(side, others, temperature=0.0, step=0.0)
            np.copyto(sums, hard + np.take_along_axis(fresh - hard, top, 1), where=others & ~listed)
        self._carry_on(side, temperature)
        return sums

    def _carry_on(self, side: int, temperature: float) -> None:
        """Moves the knapsacks' values on, the way that the last sweep moved their prices."""
        state, this, choices = (
            self.relaxation.state[side],
            self.of(self.relaxation.state[side]),
            self.relaxation.choices[side],
        )
        change = this.packed_value - this.earlier
        this.earlier[:] = this.packed_value
        if self._sweeps and choices.bins.any():
            loose = self.params.knapsack_heat * temperature * (self._heat[side][:, None] - 1)
            logits, lanes = (
                (this.packed_value - state.value) / loose,
                choices.items & (choices.bins > 0),
            )
            volume = self.relaxation.flows[side].volume
            drift, most = price_drift(change, logits, lanes, volume), temperature / volume.mean()
            step = (
                self.params.momentum
                * np.outer(volume, agreed(drift, this.drift).clip(-most, most))
                * lanes
            )
            this.drift[:] = drift
            this.packed_value[:] += step
            state.value[:] += step

    def balanced(self, side: int) -> np.ndarray:
        return self.relaxation.live[side]

    def _near(self, side: int, state: SideState, temperature: float) -> np.ndarray:
        return (
            state.value
            < (self.params.near * self.params.knapsack_heat * temperature)
            * self._heat[side][:, None]
        )

    def share(
        self,
        side: int,
        states: list[SideState],
        chosen: np.ndarray,
        score: np.ndarray,
        weight_sum: np.ndarray,
        temperature: float,
    ) -> None:
        selection, unit = self.selection, self.params.knapsack_heat * temperature
        packing, openings = self._look_ahead(side, states[side], temperature)
        this, other = self.of(states[side]), self.of(states[1 - side])
        overflow = self.relaxation.choices[side].overflow_cost
        this.packing[:] = openings.inside + openings.loose + overflow
        net = self.sites.fixed + this.packing + other.packing
        cover_prices = [self.of(state).cover_price for state in states]
        prices = selection.prices(net, cover_prices, self.params.hub_heat * temperature)
        base = self.sites.fixed + prices + other.packing + overflow
        openings.base[:] = np.where(selection.is_undecided, base, CERTAIN * unit)
        shift = states[side].multipliers.shift
        share_among_sites(
            packing, openings, chosen, score, weight_sum, self.params.knapsack_heat, unit, shift
        )
        this.packing[:] = openings.inside + openings.loose + overflow
        chance = chances(
            openings.base + this.packing - overflow, self.params.hub_heat * temperature
        )
        self.chance = np.where(selection.is_undecided, chance, selection.is_open)

    def _look_ahead(
        self, side: int, state: SideState, temperature: float
    ) -> tuple[Packing, Openings]:
        choices = self.relaxation.choices[side]
        packed = choices.items & (choices.listed | self._near(side, state, temperature))
        bins = np.where(
            self.chance < self.params.unlikely,
            choices.bins.clip(0, self.relaxation.params.bins.fewest),
            choices.bins,
        )
        bins = np.where((choices.knapsacks.volume * packed).sum(0) > choices.room, bins, 0)
        packed &= bins > 0
        packing = self.relaxation.packing(side, state, packed, bins)
        base, inside, loose = np.zeros((3, len(bins)))
        heats = self._heat[side], self.params.hub_heat / self.params.knapsack_heat
        openings = Openings(
            base, self.sites.home[side], *heats, packed, self.of(state).packed_value, inside, loose
        )
        look_ahead(packing, openings, choices.free, self.params.knapsack_heat * temperature)
        return packing, openings
