"""An arc is one trunk lane on one of its offers. Arrays are [offer, start, end]."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.lanes import FREE, MISSING
from postscen.model.costs.network import Network, network_of
from postscen.model.scenario import Scenario
from postscen.model.tariff import SLACK, Tariff
from postscen.solvers.problem.trunk_tables import linear_tariff, with_carbon


@dataclass(frozen=True, eq=False)
class Arcs:
    network: Network
    tariffs: tuple[Tariff, ...]  # with the carbon price folded in
    usable: np.ndarray
    tariff: np.ndarray
    km: np.ndarray
    hours: np.ndarray  # 0 where lateness costs nothing
    pooled: np.ndarray
    by_fleet: np.ndarray
    top: np.ndarray  # with the slack

    @classmethod
    def of(cls, scenario: Scenario) -> "Arcs":
        network = network_of(scenario)
        offers, index = network.linehaul.offers, scenario.hub_index

        def stacked(name: str) -> np.ndarray:
            return np.array([getattr(lanes, name) for lanes in offers])

        usable = stacked("allowed") & network.trunk_ends & (stacked("tariff") != MISSING)
        for lock in scenario.route_locks:
            start, end = index[lock.start], index[lock.end]
            if lock.tariff:
                usable[:, start, end] &= [o.names[start, end] == lock.tariff for o in offers]
        price = scenario.settings.carbon_price
        return cls(
            network,
            tuple(_with_carbon(tariff, price) for tariff in offers[0].tariffs),
            usable,
            stacked("tariff"),
            stacked("km"),
            np.nan_to_num(stacked("hours")) * scenario.prices_lateness,
            stacked("pooled") & usable,
            stacked("by_fleet") & usable,
            stacked("top") * (1 + SLACK),
        )

    @cached_property
    def alone(self) -> np.ndarray:
        """Those that price each flow by itself."""
        return np.asarray(self.usable & ~self.pooled & (self.tariff != FREE))

    def tariffs_on(self, chosen: np.ndarray) -> list[int]:
        return list(np.unique(self.tariff[chosen]).tolist())

    def flow_rates(self, number: int) -> np.ndarray:
        """[flat or per km, origin, destination]: each flow alone on this tariff."""
        tariff, days = self.tariffs[number], self.network.days
        return days.mean_rates(tariff) if days else np.array(tariff.rates(self.network.flows))

    @cached_property
    def least_rate(self) -> np.ndarray:
        """No unit travels for less. Infinite where none can."""
        rate = np.where(self.usable, 0.0, np.inf)
        for number in self.tariffs_on(self.pooled | self.alone):
            on = self.usable & (self.tariff == number)
            rate[on] = self._least_rate(number, self.km[on])
        return rate * (1 - 1e-12)

    def _least_rate(self, number: int, km: np.ndarray) -> np.ndarray:
        tariff, flows, most = self.tariffs[number], self.network.flows, self.network.most_mail
        if tariff.is_fleet:
            sizes = [min(vehicle.size, most) * (1 + SLACK) for vehicle in tariff.vehicles]
            return np.asarray((trip_prices(tariff, km) / sizes).min(1))
        if tariff.pooled:
            (band,) = linear_tariff(tariff, most).bands
            return band.per_unit + band.per_unit_km * km
        flat, per_km = self.flow_rates(number)
        fits = (flows > 0) & np.isfinite(flat)
        if not fits.any():
            return np.full(km.shape, np.inf)
        return np.asarray(
            (flat[fits] / flows[fits]).min() + (per_km[fits] / flows[fits]).min() * km
        )


def trip_prices(fleet: Tariff, km: np.ndarray) -> np.ndarray:
    """[lane, vehicle]"""
    return np.stack([vehicle.fixed + vehicle.per_km * km for vehicle in fleet.vehicles], axis=-1)


def _with_carbon(tariff: Tariff, price: float) -> Tariff:
    if not tariff.is_fleet:
        return with_carbon(tariff, price)
    vehicles = (
        replace(vehicle, per_km=vehicle.per_km + vehicle.co2_per_km * price / 1000, co2_per_km=0.0)
        for vehicle in tariff.vehicles
    )
    return Tariff(tariff.name, vehicles=tuple(vehicles))
