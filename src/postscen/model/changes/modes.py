"""Changes to the other tariffs on offer on trunk lanes."""

from dataclasses import replace
from itertools import permutations
from typing import Literal

from postscen.model import words
from postscen.model.changes.base import Amount, MisfitError, position_of
from postscen.model.changes.hub_pairs import HubPairChange
from postscen.model.routes import Mode
from postscen.model.scenario import Scenario

_EVERY_LANE = ("", "")


class _ModeChange(HubPairChange):
    tariff: str

    def where(self, scenario: Scenario) -> str:
        return "every trunk lane" if self.is_everywhere else super().where(scenario)

    def own_rows(self, scenario: Scenario) -> dict[tuple[str, str], Mode]:
        position_of(scenario.tariff_index, "tariff", self.tariff)
        return {(m.start, m.end): m for m in scenario.modes if m.tariff == self.tariff}


class OfferMode(_ModeChange):
    """Replaces any offer of this tariff with the same ends."""

    kind: Literal["offer_mode"] = "offer_mode"
    km: Amount | None = None
    hours: Amount | None = None

    def apply(self, scenario: Scenario) -> Scenario:
        position_of(scenario.tariff_index, "tariff", self.tariff)
        if self._usual_tariffs(scenario) == {self.tariff}:
            raise MisfitError(f'"{self.tariff}" is the usual tariff on {self.where(scenario)}')
        modes = {(mode.start, mode.end, mode.tariff): mode for mode in scenario.modes}
        for start, end in [_EVERY_LANE] if self.is_everywhere else self.pairs(scenario):
            modes[start, end, self.tariff] = Mode(start, end, self.tariff, self.km, self.hours)
        return replace(scenario, modes=tuple(modes.values()))

    def describe(self, scenario: Scenario) -> str:
        stated = {"km": self.km, "h": self.hours}
        terms = [f", {words.number(v)} {unit}" for unit, v in stated.items() if v is not None]
        return f"Mode {self.tariff} offered on {self.where(scenario)}{''.join(terms)}"

    def _usual_tariffs(self, scenario: Scenario) -> set[str]:
        named = {lane[1:3]: lane.tariff for lane in scenario.lanes if lane.leg == "trunk"}
        pairs = permutations(scenario.hub_index, 2) if self.is_everywhere else self.pairs(scenario)
        return {named.get(pair) or "trunk" for pair in pairs}


class WithdrawMode(_ModeChange):
    kind: Literal["withdraw_mode"] = "withdraw_mode"

    def apply(self, scenario: Scenario) -> Scenario:
        rows = self.own_rows(scenario)
        if (general := rows.get(_EVERY_LANE)) and not self.is_everywhere:
            del rows[_EVERY_LANE]  # it stays on offer on the other lanes, each with a row
            for start, end in permutations(scenario.hub_index, 2):
                rows.setdefault((start, end), replace(general, start=start, end=end))
        gone = set(rows if self.is_everywhere else self.pairs(scenario))
        if not gone & rows.keys():
            where = "any trunk lane" if self.is_everywhere else self.where(scenario)
            raise MisfitError(f'"{self.tariff}" is not a mode on {where}')
        others = (mode for mode in scenario.modes if mode.tariff != self.tariff)
        kept = (mode for pair, mode in rows.items() if pair not in gone)
        return replace(scenario, modes=(*others, *kept))

    def describe(self, scenario: Scenario) -> str:
        return f"Mode {self.tariff} withdrawn from {self.where(scenario)}"
