"""A plan with one alteration, priced only where it differs. Whole plans are too slow to try."""

from dataclasses import dataclass

import numpy as np

from postscen.model.costs.lanes import Lanes
from postscen.model.costs.placement import Placement
from postscen.model.costs.transport import unpooled_trunk
from postscen.model.rules.rule import Rule
from postscen.model.tariff import SLACK


@dataclass(frozen=True, eq=False)
class Trial(Placement):
    """Its figures mean something only against another trial of the same flows."""

    flows: tuple[np.ndarray, np.ndarray]  # the origins and destinations whose price may differ

    def cost(self, rules: list[Rule]) -> float:
        """Every part of the plan's cost that the alteration can change."""
        if np.isinf(transport := self.transport()):
            return transport
        by_rules = sum(rule.cost(self) for rule in rules)
        return float(transport + self.handling + self.fixed.sum() + by_rules)

    @property
    def late_volume(self) -> float:
        lanes, dwell, (starts, ends) = self.network.lanes, self.network.dwell, self.trunk_ends
        first = lanes["collection"].hours[self.flows[0], starts] + dwell[starts]
        last = lanes["delivery"].hours[ends, self.flows[1]] + dwell[ends]
        hours = first + self.network.pair_hours[starts, ends] + last
        promise = self.scenario.settings.promise_hours or 0.0
        return float(self.network.flows[self.flows] @ (hours > promise * (1 + SLACK)))

    @property
    def co2_kg(self) -> float:
        return self.transport(co2=True)

    def transport(self, co2: bool = False) -> float:
        trunk = self.network.lanes["trunk"]
        return self._trunk(trunk.in_co2 if co2 else trunk)

    @property
    def trunk_ends(self) -> tuple[np.ndarray, np.ndarray]:
        return self.hub["outbound"][self.flows[0]], self.hub["inbound"][self.flows[1]]

    @property
    def pooled_lanes(self) -> np.ndarray:
        """[start, end]: those whose price may differ."""
        return self.network.lanes["trunk"].pooled

    def _trunk(self, lanes: Lanes) -> float:
        alone = 0.0
        for starts, ends, used in self.network.legs(*self.trunk_ends):
            is_alone = used & ~lanes.pooled[starts, ends]
            pairs = self.flows[0][is_alone], self.flows[1][is_alone]
            own_lanes = starts[is_alone], ends[is_alone]
            alone += float(unpooled_trunk(lanes, self.network, pairs, own_lanes).sum())
        if not self.pooled_lanes.any():
            return alone
        volume = self.daily_trunk_volume
        first, second = np.nonzero(volume.any(0) & self.pooled_lanes)
        return float(alone + lanes.cost(first, second, volume[:, first, second]).mean(0).sum())
