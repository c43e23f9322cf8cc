"""Edits of the hubs' rows for single products."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from statistics import median_high
from typing import Any

from postscen.model.products import HubProduct
from postscen.model.scenario import Scenario


def row_of(scenario: Scenario, hub: str, product: str) -> HubProduct:
    rows = (row for row in scenario.hub_products if (row.hub, row.product) == (hub, product))
    return next(rows, HubProduct(hub, product))


def with_rows_edited(
    scenario: Scenario, hubs: Sequence[str], product: str, edit: Callable[[Any], dict[str, Any]]
) -> Scenario:
    """A blank product edits every row that these hubs have."""
    rows = {(row.hub, row.product): row for row in scenario.hub_products}
    wanted = (
        [(hub, product) for hub in hubs] if product else [key for key in rows if key[0] in hubs]
    )
    for key in wanted:
        row = rows.get(key, HubProduct(*key))
        if (edited := replace(row, **edit(row))) != row:
            rows[key] = edited
    return replace(scenario, hub_products=tuple(rows.values()))


def with_usual_rows(scenario: Scenario, hubs: Sequence[str], with_capacities: bool) -> Scenario:
    """New hubs would otherwise sort each product for nothing, and without limit."""
    rows = list(scenario.hub_products)
    for product in dict.fromkeys(row.product for row in scenario.hub_products):
        others = [row for row in scenario.hub_products if row.product == product]
        usual = HubProduct("", product, handling_cost=median_high(r.handling_cost for r in others))
        if with_capacities:
            middle = sorted(others, key=lambda row: row.capacity("outbound"))[len(others) // 2]
            usual = replace(middle, handling_cost=usual.handling_cost)
        rows += [replace(usual, hub=hub) for hub in hubs]
    return replace(scenario, hub_products=tuple(rows))
