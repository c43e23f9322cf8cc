"""One plan's loads and costs by product."""

import numpy as np
import pandas as pd

from postscen.analysis.case import Case
from postscen.model.costs.loads import ALL_MAIL, office_volumes
from postscen.model.products import product_label
from postscen.model.scenario import ROLES, Scenario


def has_products(scenario: Scenario) -> bool:
    return len(scenario.planned_products) > 1 or bool(scenario.hub_products)


def product_table(case: Case) -> pd.DataFrame:
    """Cost to serve. A product pays its own handling, and shares all else by volume: each trunk
    with that flow's other products, a lane with its office's, and the rest with all mail.
    One-off costs are left out."""
    scenario, priced = case.scenario, case.priced
    names, by_office = scenario.planned_products, office_volumes(scenario).mean(1)
    volume = by_office[0].sum(1)
    cost = np.array(
        [_share(part, priced.network.flows) @ priced.trunk.ravel() for part in _parts(scenario)]
    )
    for role, own in zip(ROLES, by_office):
        loads, hub = priced.network.loads[role], priced.hub[role]
        shared = priced.access[role] + loads.handling[ALL_MAIL, hub] * loads.mean[ALL_MAIL]
        cost += [_share(part, loads.mean[ALL_MAIL]) @ shared for part in own]
        for layer, name in list(enumerate(loads.products))[1:]:
            cost[names.index(name)] += loads.mean[layer] @ loads.handling[layer, hub]
    weights = volume if volume.any() else np.ones(len(names))
    cost += (case.running_cost - cost.sum()) * weights / weights.sum()
    items = volume / _item_volumes(scenario)
    table = pd.DataFrame({"Product": list(map(product_label, names)), "Volume": volume})
    table["Share of volume"] = volume / (volume.sum() or 1)
    table["Items"], table["Share of items"] = items, items / (items.sum() or 1)
    table["Cost"] = cost
    table["Cost per unit"] = cost / np.where(volume > 0, volume, np.nan)
    table["Cost per item"] = cost / np.where(items > 0, items, np.nan)
    return table.dropna(axis=1, how="all").sort_values("Cost", ascending=False, ignore_index=True)


def product_load_table(case: Case) -> pd.DataFrame:
    """Each open hub's load of each product in its fuller direction, on its busiest day."""
    scenario, priced, rows = case.scenario, case.priced, []
    volumes, hubs = office_volumes(scenario), np.flatnonzero(priced.open)
    for at, (name, item) in enumerate(zip(scenario.planned_products, _item_volumes(scenario))):
        loads, capacities = [], []
        for role, daily in zip(ROLES, volumes[:, :, at]):
            loads.append((daily @ (priced.hub[role][:, None] == hubs)).max(0))
            layers = priced.network.loads[role]
            own = (
                layers.capacity[layers.products.index(name, 1), hubs]
                if name in layers.products[1:]
                else np.inf
            )
            capacities.append(
                np.where(np.isfinite(own) & (own > 0), own, np.full(len(hubs), np.nan))
            )
        fills = np.array(loads) / capacities
        fuller = np.where(
            np.isnan(fills).all(0), np.argmax(loads, 0), np.nan_to_num(fills, nan=-1).argmax(0)
        )
        for n, (hub, side) in enumerate(zip(hubs, fuller)):
            load, capacity = loads[side][n], capacities[side][n]
            figures = load, capacity, load / item, capacity / item, load / capacity
            rows.append((case.hub_names[hub], product_label(name), ROLES[side], *figures))
    columns = [
        "Hub",
        "Product",
        "Direction",
        "Load",
        "Capacity",
        "Items",
        "Capacity in items",
        "Fill",
    ]
    table = pd.DataFrame(rows, columns=columns)
    table = table.sort_values(["Fill", "Load"], ascending=False, ignore_index=True)
    if table["Items"].notna().all():
        table = table.drop(columns=["Load", "Capacity"])
    return table.dropna(axis=1, how="all")


def _parts(scenario: Scenario) -> list[np.ndarray]:
    history = scenario.planned_days
    return list(history.mean_by_product if history else scenario.product_flows.values())


def _share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.asarray(part / np.where(whole > 0, whole, 1)).ravel()


def _item_volumes(scenario: Scenario) -> np.ndarray:
    return np.array([scenario.item_volume(name) for name in scenario.planned_products], float)
