"""The hubs that the solver may open or close."""

from dataclasses import dataclass

import numpy as np

from postscen.model.costs.network import NO_OFFICE, network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.pairing import ABSENT

Pair = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Sites:
    """Arrays are by hub. An optional hub is open exactly when a plan uses it."""

    optional: np.ndarray
    fixed: np.ndarray  # 0 for the others, whose cost is a constant
    home: np.ndarray  # [side, hub]: the position of an optional hub's home office, or ABSENT
    most: int  # of the optional hubs that may be open

    @classmethod
    def of(cls, scenario: Scenario, sides: list[np.ndarray]) -> "Sites | None":
        """`sides` has each side's offices. None for a scenario without optional hubs."""
        network, limit = network_of(scenario), scenario.settings.max_hubs
        if not network.optional.any():
            return None
        home = np.full((2, len(scenario.hubs)), ABSENT)
        for side, (role, offices) in enumerate(zip(ROLES, sides)):
            position = np.full(len(scenario.offices), ABSENT)
            position[offices] = np.arange(len(offices))
            has_home = network.optional & (network.home[role] != NO_OFFICE)
            home[side, has_home] = position[network.home[role][has_home]]
        room = np.inf if limit is None else limit - network.always_open.sum()
        most = int(min(room, network.optional.sum()))
        return cls(network.optional, network.fixed * network.optional, home, most)

    @property
    def limits_count(self) -> bool:
        return self.most < int(self.optional.sum())

    @property
    def rules_out_plans(self) -> bool:
        return self.limits_count or bool((self.home != ABSENT).any())

    def used(self, plan: Pair) -> np.ndarray:
        return self.optional & (np.bincount(np.r_[plan], minlength=len(self.optional)) > 0)

    def cost(self, plan: Pair) -> float:
        return float(self.fixed @ self.used(plan))

    def allows(self, plan: Pair) -> bool:
        used = self.used(plan)
        for hubs, home in zip(plan, self.home):
            hosts = np.flatnonzero(used & (home != ABSENT))
            if (hubs[home[hosts]] != hosts).any():
                return False
        return int(used.sum()) <= self.most

    def possible(self, lanes: Pair) -> np.ndarray:
        """The optional hubs that a plan on these lanes could use."""
        possible, hubs = lanes[0].any(0) | lanes[1].any(0), np.arange(len(self.optional))
        for mask, home in zip(lanes, self.home):
            possible &= (home == ABSENT) | mask[home, hubs]
        return possible & self.optional

    def close(self, lanes: Pair, hubs: np.ndarray) -> None:
        for mask in lanes:
            mask[:, hubs] = False

    def narrow(self, lanes: Pair, opened: np.ndarray) -> bool:
        """Adds the hubs of settled offices to `opened`, and removes the lanes that the rules then
        forbid. False if they cannot be kept."""
        for mask in lanes:
            opened |= self.optional & mask[mask.sum(1) == 1].any(0)
        possible = self.possible(lanes)
        if (opened & ~possible).any() or opened.sum() > self.most:
            return False
        self.close(lanes, self.optional & ~(opened if opened.sum() == self.most else possible))
        return self.settle_homes(lanes, opened)

    def settle_homes(self, lanes: Pair, opened: np.ndarray) -> bool:
        """Leaves the home offices of these hubs no other lane. False if one then has none."""
        for mask, home in zip(lanes, self.home):
            hosts = np.flatnonzero(opened & (home != ABSENT))
            usable = mask[home[hosts], hosts].all() and len(set(home[hosts])) == len(hosts)
            mask[home[hosts]] = False
            if not usable:
                return False
            mask[home[hosts], hosts] = True
        return True
