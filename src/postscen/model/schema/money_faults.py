"""What one-off costs and actuals need of a scenario."""

from collections.abc import Iterator, Sequence

from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.result import COST_PARTS, NOT_MODELLED
from postscen.model.scenario import Scenario

_NEEDED = {
    "years": "Enter the years to spread it over, such as 10.",
    "periods_per_year": "Enter the periods in a year, such as 250 working days.",
}


def one_off_faults(scenario: Scenario) -> Iterator[Fault]:
    hub = next((hub for hub in scenario.hubs if hub.opening_cost or hub.closing_cost), None)
    for name, remedy in _NEEDED.items():
        if hub and getattr(scenario.settings, name) is None:
            cost = "an opening cost" if hub.opening_cost else "a closing cost"
            yield Fault(
                "settings", f"it is blank, but {hub.label} has {cost}. {remedy}", column=name
            )


def actual_faults(scenario: Scenario, rows: Sequence[int]) -> Iterator[Fault]:
    first_row: dict[str, int] = {}
    for actual, row in zip(scenario.actuals, rows):
        if actual.item not in (known := (*COST_PARTS, NOT_MODELLED)):
            parts = words.listing(known, len(known), "or")
            yield Fault("actuals", f'"{actual.item}" is not known. Enter {parts}.', row, "item")
        elif (first := first_row.setdefault(actual.item, row)) != row:
            yield Fault(
                "actuals", f'"{actual.item}" is also in row {first}. Keep one.', row, "item"
            )
