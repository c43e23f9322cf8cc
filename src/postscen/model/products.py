"""Kinds of mail, which share their hubs and vehicles but may have sorting limits of their own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

ProductFlows = Mapping[str, np.ndarray]  # by product, in the order of their names


@dataclass(frozen=True)
class Product:
    id: str
    item_volume: float | None = None  # only for showing and entering items
    growth: float | None = None  # a year


@dataclass(frozen=True)
class HubProduct:
    """A capacity of None is unlimited, and 0 means that the hub cannot take the product."""

    hub: str
    product: str
    outbound_capacity: float | None = None
    inbound_capacity: float | None = None
    handling_cost: float = 0.0

    def capacity(self, role: Literal["outbound", "inbound"]) -> float:
        value = self.outbound_capacity if role == "outbound" else self.inbound_capacity
        return np.inf if value is None else value


def fitted_parts(flows: np.ndarray, parts: ProductFlows) -> tuple[np.ndarray, ProductFlows]:
    """Flows, and parts that add up to them exactly.

    Where the flows were changed without their parts, each part keeps its share. New mail has no
    product.
    """
    fitted = {name: np.asarray(parts[name], float) + 0.0 for name in sorted(parts)}
    if set(fitted) <= {""} or any(part.shape != flows.shape for part in fitted.values()):
        return flows, {} if set(fitted) <= {""} else fitted
    total = np.sum(list(fitted.values()), axis=0)
    if not np.allclose(total, flows, rtol=1e-12, atol=0):
        factor = np.divide(flows, total, out=np.zeros_like(total), where=total > 0)
        fitted = {name: part * factor for name, part in fitted.items()}
        if (new := np.where(total > 0, 0.0, flows)).any():
            fitted = {"": new + fitted.pop("", 0.0), **fitted}
        total = np.sum(list(fitted.values()), axis=0)
    for array in (total, *fitted.values()):
        array.flags.writeable = False
    return total, fitted


def product_label(product: str) -> str:
    return product or "No product"
