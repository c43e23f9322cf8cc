"""A new scenario's products: from their tables, the flows' pieces and the hubs' columns."""

from dataclasses import dataclass, field, replace

from postscen.files.flow_tables import FlowTables
from postscen.files.product_columns import (
    ItemVolumes,
    ProductColumn,
    read_product_columns,
    take_product_columns,
)
from postscen.files.reading import Reading
from postscen.files.recognition.block import parts_of
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.records import read_hub_products, read_products
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import unit_in
from postscen.files.shipments.products import item_volumes, products_in, with_pieces
from postscen.files.shipments.shipment_list import ShipmentList
from postscen.model.products import HubProduct, Product


@dataclass
class ProductTables:
    """Found before units are settled, and read after."""

    reading: Reading
    item_volumes: dict[str, float] = field(default_factory=dict)
    columns: list[list[ProductColumn]] = field(default_factory=list)  # for each table of hubs
    counted: list[tuple[ShipmentList, int]] = field(default_factory=list)
    items: ItemVolumes | None = None

    @classmethod
    def of(cls, reading: Reading, flows: FlowTables | None) -> "ProductTables":
        if not flows:
            return cls(reading)
        counted = with_pieces(flows.lists)
        volumes = item_volumes(counted)
        items = ItemVolumes(volumes, unit_in(reading.tables["flows"].heading("volume")).amount)
        names = products_in([*flows.lists, *([flows.history] if flows.history else [])])[0]
        tables = (table for table in parts_of(reading.tables, "hubs") if "id" in table.columns)
        columns = [take_product_columns(table, names, items) for table in tables]
        return cls(reading, volumes, columns, counted, items)

    def weigh_kept_rows(self) -> None:
        """Rows of no office are left out only after the hubs' columns have their factors. With
        those rows in the mean weight, a price an item would not add up to the items carried."""
        if self.reading.left_out and self.items:
            kept = item_volumes(self.counted)
            self.items.correct_uses(kept)
            self.item_volumes = self.item_volumes | kept

    @property
    def to_convert(self) -> dict[str, Table]:
        columns = (column for of_table in self.columns for column in of_table)
        return {f"product column {n}": column.table for n, column in enumerate(columns)}

    def products(self, rows: dict[str, list[int]]) -> list[Product]:
        tables, listed = self.reading.tables, list[Product]()
        if "products" in tables:
            listed, rows["products"] = read_products(tables["products"])
        by_id = {product.id: product for product in listed}
        for name, volume in self.item_volumes.items():
            known = by_id.get(name, Product(name))
            if name in self.reading.product_flows and name and known.item_volume is None:
                flows = tables["flows"]
                factor = flows.factors.get("volume", 1.0) / flows.period_factor
                by_id[name] = replace(known, item_volume=volume * factor)
                self.reading.log.note("What an item of each product weighs came from the pieces.")
        if "products" in rows:
            rows["products"] += [0] * len(by_id)
        return listed if len(listed) > len(by_id) else list(by_id.values())

    def hub_products(self, rows: dict[str, list[int]]) -> list[HubProduct]:
        hubs, found = self.reading.hubs, list[HubProduct]()
        if hubs and (table := self.reading.tables.get("hub_products")):
            found, rows["hub_products"] = read_hub_products(table, Matcher("hub", hubs))
        for table, columns in zip(parts_of(self.reading.tables, "hubs"), self.columns):
            found += read_product_columns(columns, hubs[: len(table.rows)])
            hubs = hubs[len(table.rows) :]
        if "hub_products" in rows:
            rows["hub_products"] += [0] * len(found)
        return found
