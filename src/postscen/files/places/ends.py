"""The addresses that shipments go from and to, each once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.files.containers.sheet import combinations
from postscen.files.places.address import Address, addresses_of_end, has_own_names
from postscen.files.recognition.details import ENDS
from postscen.files.recognition.table import Table
from postscen.files.shipments.shipment_list import ShipmentList
from postscen.geo.cities import country_code
from postscen.geo.postcodes import plain_code, with_zeros

LEFT_OUT = -1  # in place of an address's office


@dataclass
class Ends:
    lists: Sequence[ShipmentList]
    addresses: list[Address]
    of_row: list[np.ndarray]  # for each list: the two addresses, by the sheet's row
    first_seen: list[tuple[Table, int, str]]  # each address's table, row and end
    country: str  # the user's, if any

    @classmethod
    def of(cls, lists: Sequence[ShipmentList], country: str | None) -> "Ends":
        numbers: dict[Address, int] = {}
        of_row, first_seen = [], list[tuple[Table, int, str]]()
        for table in (one.table for one in lists):
            of_row.append(np.zeros((len(table.sheet.codes), 2), np.int32))
            for side, end in enumerate(ENDS):
                positions = {at for column, at in table.columns.items() if column.startswith(end)}
                first, inverse = combinations([table.codes(at) for at in positions])
                rows, own = table.rows[first], []
                for row, address in zip(rows.tolist(), addresses_of_end(table, end, rows)):
                    own.append(numbers.setdefault(address, len(numbers)))
                    if len(numbers) > len(first_seen):
                        first_seen.append((table, row, end))
                of_row[-1][table.rows, side] = np.array(own, np.int32)[inverse]
        return cls(lists, list(numbers), of_row, first_seen, country_code(country or "") or "")

    @property
    def table(self) -> Table:
        return self.lists[0].table

    @property
    def are_named(self) -> bool:
        return all(has_own_names(one.table, end) for one in self.lists for end in ENDS)

    @cached_property
    def volumes(self) -> np.ndarray:
        """What each address sends and receives."""
        sums = np.zeros(len(self.addresses))
        for one, of_row in zip(self.lists, self.of_row):
            rows = one.table.rows
            for side in of_row[rows].T:
                sums += np.bincount(side, one.volumes[rows].sum(1), len(sums))
        return sums

    def share(self, marked: np.ndarray) -> float:
        """Of the volume, for some of the addresses."""
        weights = self.volumes if self.volumes.any() else np.ones(len(marked))
        return float(weights[marked].sum() / weights.sum())

    def take_names_as_postcodes(self) -> None:
        """For a heading such as From, which does not say what its cells are."""
        if any(address.postcode for address in self.addresses):
            return
        has_digits = [any(map(str.isdigit, address.name)) for address in self.addresses]
        if np.mean(has_digits) > 0.8:
            self.addresses = [one._replace(name="", postcode=one.name) for one in self.addresses]

    def plain_codes(self, country: str = "") -> list[str]:
        country = country or self.country
        return with_zeros([plain_code(one.postcode, country) for one in self.addresses], country)
