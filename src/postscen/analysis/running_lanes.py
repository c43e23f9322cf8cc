"""The lanes that a plan really runs, with their loads and vehicles. Tables and maps start here."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from postscen.analysis.case import Case
from postscen.model import words
from postscen.model.costs.lanes import Lanes
from postscen.model.costs.loads import ALL_MAIL
from postscen.model.mode_names import mode_of
from postscen.model.scenario import LEGS, Leg, Role, Scenario
from postscen.model.tariff import Tariff

USUAL_MODE = "Usual"


def has_linehaul(scenario: Scenario) -> bool:
    """Whether its plans choose vehicles or routes."""
    has_fleet = any(tariff.is_fleet for tariff in scenario.tariffs)
    return has_fleet or scenario.chooses_routes or bool(scenario.current_routes)


def mode_name(tariff: str, scenario: Scenario | None = None) -> str:
    """With the scenario, the tariffs that price one mode lane by lane share its name."""
    if tariff in LEGS:
        return USUAL_MODE
    return mode_of(tariff, scenario) if scenario else tariff


class Vehicles(NamedTuple):
    """Those of one lane."""

    names: list[str]
    sizes: np.ndarray
    counts: np.ndarray  # [day, kind]

    def on(self, day: int) -> str:
        """The largest first."""
        kinds = [kind for kind in np.argsort(-self.sizes) if self.counts[day, kind]]
        listed = (f"{self.counts[day, kind]:,.0f} × {self.names[kind]}" for kind in kinds)
        return " + ".join(listed) or "none"


@dataclass(frozen=True, eq=False)
class RunningLanes:
    """Of one leg. Each array is by lane, and is the mean over the days where the plan has them.

    The trunk includes the mail that stays within a hub.
    """

    case: Case
    leg: Leg

    @cached_property
    def at(self) -> tuple[np.ndarray, np.ndarray]:
        """Starts and ends, as indexes into the leg's arrays."""
        if self.leg != "trunk":
            return self.case.access_lanes(self._role)
        starts, ends = np.nonzero(self.case.trunk_volume)
        return starts, ends

    @property
    def starts(self) -> np.ndarray:
        names = self.case.office_names if self.leg == "collection" else self.case.hub_names
        return np.array(names, object)[self.at[0]]

    @property
    def ends(self) -> np.ndarray:
        names = self.case.office_names if self.leg == "delivery" else self.case.hub_names
        return np.array(names, object)[self.at[1]]

    @property
    def tariffs(self) -> np.ndarray:
        """Their names; blank within a hub."""
        return np.asarray(self._lanes.names[self.at])

    @property
    def modes(self) -> list[str]:
        return [mode_name(tariff, self.case.scenario) for tariff in self.tariffs]

    @property
    def km(self) -> np.ndarray:
        return np.asarray(self._lanes.km[self.at])

    @property
    def hours(self) -> np.ndarray:
        return np.asarray(self._lanes.hours[self.at])

    @property
    def pooled(self) -> np.ndarray:
        """Whether all its mail travels together, as it always does to and from an office."""
        return np.asarray(self._lanes.pooled[self.at] | (self.leg != "trunk"))

    @cached_property
    def daily(self) -> np.ndarray:
        """[day, lane]: the volume."""
        priced = self.case.priced
        if self.leg == "trunk":
            return np.asarray(priced.daily_trunk_volume[:, self.at[0], self.at[1]])
        return np.asarray(priced.network.loads[self._role].volume[:, ALL_MAIL, self._offices])

    @property
    def volume(self) -> np.ndarray:
        return np.asarray(self.daily.mean(0))

    @property
    def cost(self) -> np.ndarray:
        priced = self.case.priced
        if self.leg == "trunk":
            return np.asarray(priced.lane_cost[self.at])
        return np.asarray(priced.access[self._role][self._offices])

    @property
    def co2_kg(self) -> np.ndarray:
        priced = self.case.priced
        if self.leg == "trunk":
            return np.asarray(priced.lane_co2[self.at])
        return np.asarray(priced.co2.access[self._role][self._offices])

    @cached_property
    def vehicles(self) -> list[Vehicles | None]:
        """None where the tariff counts no vehicles for the lane as a whole."""
        found: list[Vehicles | None] = [None] * len(self.km)
        numbers, unit = self._lanes.tariff[self.at], self.case.settings.unit_name
        is_counted = self.pooled & (numbers >= 0)
        for number in np.unique(numbers[is_counted]):
            tariff, on = self._lanes.tariffs[number], is_counted & (numbers == number)
            names, sizes, counts = _counts(tariff, self.daily[:, on], self.km[on], unit)
            for lane, own in zip(np.flatnonzero(on), counts.transpose(1, 0, 2)):
                if not np.isnan(own).any():
                    found[lane] = Vehicles(names, sizes, own)
        return found

    @property
    def trips(self) -> np.ndarray:
        """NaN without vehicles, as is `room`."""
        return np.array([v.counts.sum(1).mean() if v else np.nan for v in self.vehicles], float)

    @property
    def room(self) -> np.ndarray:
        return np.array([(v.counts @ v.sizes).mean() if v else np.nan for v in self.vehicles])

    @property
    def load_factor(self) -> np.ndarray:
        return np.asarray(np.minimum(self.volume / self.room, 1.0))

    @property
    def usual_day(self) -> np.ndarray:
        """The middle one by each lane's own load. Its vehicles are real, as a mean's are not."""
        return np.argsort(self.daily, axis=0, kind="stable")[len(self.daily) // 2]

    @property
    def busiest_day(self) -> np.ndarray:
        return np.asarray(self.daily.argmax(0))

    def load_on(self, days: np.ndarray) -> np.ndarray:
        return np.asarray(self.daily[days, np.arange(len(days))])

    def vehicles_on(self, days: np.ndarray) -> np.ndarray:
        """In words, given a day for each lane."""
        return np.array([v.on(day) if v else "" for v, day in zip(self.vehicles, days)], object)

    @property
    def _lanes(self) -> Lanes:
        return self.case.priced.network.lanes[self.leg]

    @property
    def _role(self) -> Role:
        return "outbound" if self.leg == "collection" else "inbound"

    @property
    def _offices(self) -> np.ndarray:
        return self.case.served(self._role)


def _counts(
    tariff: Tariff, daily: np.ndarray, km: np.ndarray, unit: str
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The kinds' names and sizes, and [day, lane, kind]. NaN in a band that has no vehicle."""
    if tariff.is_fleet:
        sizes = np.array([vehicle.size for vehicle in tariff.vehicles])
        return [vehicle.name for vehicle in tariff.vehicles], sizes, tariff.mix(daily, km)
    position = np.minimum(tariff.band_of(daily), len(tariff.bands) - 1)
    counts = np.zeros((*daily.shape, len(tariff.bands)))
    for number, band in enumerate(tariff.bands):
        on = (position == number) & (daily > 0)
        counts[on, number] = band.trips(daily[on]) if band.vehicle_size else np.nan
    sizes = np.array([band.vehicle_size or 0.0 for band in tariff.bands])
    return [f"{words.exact(size)} {unit}" for size in sizes], sizes, counts
