"""A quick bound on the plans that keep to some roles.

Trunks cost their least rate for a unit, each flow picks its own inbound hub and pays its part of
that delivery, and capacities count only in total.
"""

import numpy as np

from postscen.solvers.cliques.conflicts import Conflicts, Roles
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.problem.trunk_tables import linear_tariff

_UNUSABLE = 4.0  # times the dearest price. Any price is valid for a lane that no plan uses.


class Floors:
    def __init__(self, conflicts: Conflicts, largest_flow: float) -> None:
        self.conflicts, self.problem = conflicts, conflicts.problem
        origins, destinations = self.problem.sides
        trunk, barred = self.problem.trunks[0], self.problem.barred_trunks
        self._flows = trunk.volume[:, : len(destinations.mail)]
        self._arriving = self._flows.sum(0)
        rate = np.zeros(barred.shape)
        for number in np.unique(trunk.tariff[~barred]):
            (band,), on = (
                linear_tariff(self.problem.tariffs[number], largest_flow).bands,
                trunk.tariff == number,
            )
            rate[on] = band.per_unit + band.per_unit_km * trunk.km[on]
        delivery = destinations.cost.T / self._arriving  # [j, t], for a unit
        self._dear = _UNUSABLE * (rate.max() + delivery.max())
        self._rate = np.where(barred, self._dear, rate)
        self._delivery = np.where(destinations.allowed.T, delivery, self._dear)
        self._dear_office = _UNUSABLE * origins.cost.max(1) + self._dear * origins.mail
        self._collection = np.where(origins.allowed, origins.cost, self._dear_office[:, None])
        self._all_write = all(own.all() for own in conflicts.writers)
        self._volumes = [
            s.rows.volume[:, own] for s, own in zip(self.problem.sides, conflicts.writers)
        ]

    def of(self, roles: Roles) -> float:
        """Infinite if they plainly hold no plan."""
        conflicts = self.conflicts
        free, single = conflicts.hubs(roles.free), conflicts.hubs(roles.single)
        if not all(self._has_room(side, free[side], single[side]) for side in SIDES):
            return np.inf
        starts, ends = free[0] | single[0] | (not self._all_write), free[1] | (not self._all_write)
        delivery, rate = self._delivery[ends], self._rate[starts]
        if not self._all_write:
            delivery = np.where(free[1][:, None] | ~conflicts.writers[1], delivery, self._dear)
        onward = (rate[:, ends, None] + delivery).min(1, initial=self._dear)  # [i, t]
        score = self._collection[:, starts] + np.einsum("st,it->si", self._flows, onward)
        is_free = free[0][starts] | ~conflicts.writers[0][:, None]
        least = np.minimum(score.min(1, where=is_free, initial=np.inf), 2 * self._dear_office)
        gain = (least[:, None] - score[:, single[0][starts]]).max(0, initial=0.0).sum()
        for hub in np.flatnonzero(single[1]):
            saving = (onward - rate[:, hub, None]).max(0, initial=0.0) - self._delivery[hub]
            gain += (saving * self._arriving).max(initial=0.0)
        total = self.problem.least_constant + least.sum()
        return float(total - gain - 1e-12 * (abs(total) + gain))

    def _has_room(self, side: int, free: np.ndarray, single: np.ndarray) -> bool:
        offices, sites, volume = self.problem.sides[side], self.problem.sites, self._volumes[side]
        if not offices.allowed[np.ix_(self.conflicts.writers[side], free | single)].any(1).all():
            return False
        total = volume.sum(1, keepdims=True)
        room = np.minimum(offices.rows.limit, total * free + volume.max(1, keepdims=True) * single)
        if sites:
            largest = -np.sort(-room[:, sites.optional])[:, : sites.most]
            room = np.c_[room[:, ~sites.optional], largest]
        return bool((room.sum(1) >= total[:, 0] * (1 - 1e-12)).all())
