"""What products and plans for the days need of a scenario."""

from collections.abc import Iterator, Sequence

import numpy as np

from postscen.model.errors import Fault
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import LARGEST_NUMBER, MOST_PRODUCTS
from postscen.model.schema.unknown import unknown

MOST_MEAN_RATES = 50_000_000  # trunk tariffs × flows; each takes 48 bytes while solving


def product_faults(
    scenario: Scenario, product_rows: Sequence[int], hub_rows: Sequence[int]
) -> Iterator[Fault]:
    names = scenario.product_names
    if len(names) > MOST_PRODUCTS:
        message = f"{len(names):,} products is over the limit of {MOST_PRODUCTS}. Merge some."
        yield Fault("products", message)
    for name, part in scenario.product_flows.items():
        if (
            np.shape(part) != scenario.flows.shape
            or not ((part >= 0) & (part <= LARGEST_NUMBER)).all()
        ):
            yield Fault("flows", f'"{name}" needs a volume of 0 or more for each pair of offices.')
    first_row: dict[object, int] = {}
    for product, row in zip(scenario.products, product_rows):
        if (first := first_row.setdefault(product.id, row)) != row:
            yield Fault("products", f'"{product.id}" is also in row {first}. Keep one.', row, "id")
    for record, row in zip(scenario.hub_products, hub_rows):
        if record.hub not in scenario.hub_index:
            yield Fault("hub_products", unknown("hub", record.hub, scenario.hub_index), row, "hub")
        if record.product not in names:
            yield Fault("hub_products", unknown("product", record.product, names), row, "product")
        if (first := first_row.setdefault((record.hub, record.product), row)) != row:
            message = f"{record.product} at {record.hub} is also in row {first}. Keep one row."
            yield Fault("hub_products", message, row)
    if scenario.hub_products and not scenario.planned_products:
        table = "history" if scenario.planned_days else "flows"
        message = "it names no products, so hub_products would limit nothing. Add a product column."
        yield Fault(table, message)


def day_faults(scenario: Scenario) -> Iterator[Fault]:
    if scenario.settings.plan_for != "days":
        return
    if not scenario.history:
        message = "it says days, but there is no history. Add one, or enter flows."
        yield Fault("settings", message, column="plan_for")
    tariffs = {lane.tariff for lane in scenario.lanes if lane.leg == "trunk"}
    tariffs |= {mode.tariff for mode in scenario.modes}
    if len(tariffs) * scenario.flows.size > MOST_MEAN_RATES:
        most = MOST_MEAN_RATES // scenario.flows.size
        message = f"a plan for the days of so many offices can have {most:,} trunk tariffs."
        yield Fault("settings", f"{message} Merge some, or enter flows.", column="plan_for")
