"""What the changes to one tariff's bands, zones or vehicles have in common."""

from dataclasses import replace

from postscen.model.changes.base import BaseChange, MisfitError, position_of
from postscen.model.scenario import Scenario
from postscen.model.tariff import Tariff


class OneTariffChange(BaseChange):
    tariff: str

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        raise NotImplementedError

    def check(self, tariff: Tariff) -> None:
        if tariff.is_fleet:
            raise MisfitError(f'"{self.tariff}" is a fleet, which has vehicles and no bands')

    def apply(self, scenario: Scenario) -> Scenario:
        self.check(tariff := self.chosen(scenario))
        return with_tariff(scenario, self.edit(tariff, scenario))

    def chosen(self, scenario: Scenario) -> Tariff:
        return scenario.tariffs[position_of(scenario.tariff_index, "tariff", self.tariff)]


def with_tariff(scenario: Scenario, tariff: Tariff) -> Scenario:
    """In place of the one with its name, or else at the end."""
    tariffs = {old.name: old for old in scenario.tariffs} | {tariff.name: tariff}
    return replace(scenario, tariffs=tuple(tariffs.values()))
