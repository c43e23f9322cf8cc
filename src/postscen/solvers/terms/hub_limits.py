"""The limits on how many optional hubs are open: in all, of the new ones, and of today's."""

from dataclasses import dataclass, replace

import numpy as np

from postscen.model.costs.network import network_of
from postscen.model.scenario import Scenario


@dataclass(frozen=True)
class HubLimits:
    """Hubs that are not optional have been counted off. Arrays are by hub."""

    new: np.ndarray  # the optional ones that are not open today
    existing: np.ndarray  # the other optional ones
    most: int
    most_new: int
    fewest_kept: int  # of the existing ones

    @classmethod
    def of(cls, scenario: Scenario) -> "HubLimits":
        network, settings = network_of(scenario), scenario.settings
        new, existing = (
            network.optional & today for today in (~network.open_today, network.open_today)
        )
        opened = network.always_open & ~network.open_today
        closed = ~network.available & network.open_today

        def left(limit: int | None, taken: np.ndarray, candidates: np.ndarray) -> int:
            return int(min(np.inf if limit is None else limit - taken.sum(), candidates.sum()))

        most = left(settings.max_hubs, network.always_open, network.optional)
        fewest_kept = int(existing.sum()) - left(settings.max_closed, closed, existing)
        most_new = min(left(settings.max_opened, opened, new), most - fewest_kept)
        return cls(new, existing, min(most, most_new + int(existing.sum())), most_new, fewest_kept)

    @property
    def rule_out_plans(self) -> bool:
        optional = int((self.new | self.existing).sum())
        return self.most < optional or self.most_new < self.new.sum() or self.fewest_kept > 0

    def allow(self, opened: np.ndarray) -> bool:
        return bool(self._allow_counts((opened & self.new).sum(), (opened & self.existing).sum()))

    def allow_swaps(
        self, opened: np.ndarray, closing: np.ndarray, opening: np.ndarray
    ) -> np.ndarray:
        """For each hub to close and hub to open, either of which may be NO_HUB."""
        kinds = (np.r_[kind, False].astype(int) for kind in (self.new, self.existing))
        return self._allow_counts(*(k[:-1] @ opened + k[opening] - k[closing] for k in kinds))

    def _allow_counts(self, new: np.ndarray, kept: np.ndarray) -> np.ndarray:
        return (new <= self.most_new) & (kept >= self.fewest_kept) & (new + kept <= self.most)

    def may_join(self, opened: np.ndarray) -> np.ndarray:
        """The further hubs that a plan with these could have."""
        left = self.beside(opened)
        return (left.existing | (left.new & (left.most_new > 0))) & (left.most > 0)

    def beside(self, opened: np.ndarray) -> "HubLimits":
        """For the other hubs, once these are open."""
        new, kept = int((opened & self.new).sum()), int((opened & self.existing).sum())
        most, fewest_kept = self.most - new - kept, max(self.fewest_kept - kept, 0)
        most_new = min(self.most_new - new, most - fewest_kept)
        return HubLimits(self.new & ~opened, self.existing & ~opened, most, most_new, fewest_kept)

    def among(self, hubs: np.ndarray) -> "HubLimits":
        return replace(self, new=self.new[hubs], existing=self.existing[hubs])
