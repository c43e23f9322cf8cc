"""What every kind of change has in common."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from postscen.model import words
from postscen.model.scenario import Hub, Scenario
from postscen.model.schema.columns import TABLES
from postscen.model.schema.defaults import field_defaults

Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]
LATER = Field(exclude_if=lambda value: not value)  # so that a change without it is stored as before


class MisfitError(ValueError):
    """The change names something that the scenario lacks, or would make it invalid."""


class BaseChange(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")
    enabled: bool = True

    @property
    def corrects_today(self) -> bool:
        """Whether it says how things are today. Any other change is a what-if."""
        return False


class RateScaling(BaseChange):
    calibrates: Annotated[bool, LATER] = False  # to the actuals

    @property
    def corrects_today(self) -> bool:
        return self.calibrates

    def marked(self, description: str) -> str:
        return f"{description} (calibration)" if self.calibrates else description


def position_of(index: dict[str, int], kind: str, key: str) -> int:
    if key not in index:
        raise MisfitError(f'there is no {kind} "{key}"')
    return index[key]


def hub_of(scenario: Scenario, hub: str) -> Hub:
    return scenario.hubs[position_of(scenario.hub_index, "hub", hub)]


def check_product(scenario: Scenario, product: str) -> None:
    if product and product not in scenario.product_names:
        raise MisfitError(f'there is no product "{product}"')


def office_label(scenario: Scenario, office: str) -> str:
    return scenario.offices[position_of(scenario.office_index, "office", office)].label


def without_unused(record: object, stored: dict[str, Any], table: str) -> dict[str, Any]:
    """So that a record which uses nothing of format 2 is stored as format 1 stored it."""
    later, defaults = {c.attribute for c in TABLES[table] if c.since > 1}, field_defaults(record)
    return {k: v for k, v in stored.items() if k not in later or getattr(record, k) != defaults[k]}


def price_per_unit(scenario: Scenario, amount: float) -> str:
    return f"{scenario.settings.money(amount)} per {scenario.settings.unit or 'unit'}"


def percent_step(factor: float) -> str:
    return words.percent(factor - 1, signed=True)
