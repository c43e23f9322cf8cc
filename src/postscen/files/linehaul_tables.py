"""A new scenario's modes and routes, with the tariffs that priced offers bring."""

from dataclasses import dataclass, replace
from typing import Any

from postscen.files.rate_cards.offer_tariffs import name_tariffs, one_for_each_lane
from postscen.files.rate_cards.offers import Breaks, has_prices, read_breaks, read_offers
from postscen.files.rate_cards.prices import settle_bare_price
from postscen.files.rate_cards.routes import read_modes, read_routes
from postscen.files.recognition.block import parts_of
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.switches import settle_switches
from postscen.files.recognition.table import Table
from postscen.model.scenario import LEGS, Office, Scenario


@dataclass
class LinehaulTables:
    """Found before units are settled, and read after."""

    tables: dict[str, Table]
    cards: list[tuple[Table, Breaks | None]]
    unpriced: list[Table]

    @classmethod
    def of(cls, tables: dict[str, Table]) -> "LinehaulTables":
        found = cls(tables, [], [])
        for table in parts_of(tables, "modes"):
            settle_switches(table)
            if has_prices(table):
                settle_bare_price(table)
                found.cards.append((table, read_breaks(table)))
            else:
                found.unpriced.append(table)
        return found

    @property
    def to_convert(self) -> dict[str, Table]:
        measures = (one for _, breaks in self.cards if breaks for one in breaks.weights.measures)
        return {f"offer figure {n}": one.table for n, one in enumerate(measures)}

    def added_to(self, scenario: Scenario, rows: dict[str, list[int]]) -> Scenario:
        hubs = Matcher("hub", scenario.hubs)
        offers = one_for_each_lane(
            offer for table, breaks in self.cards for offer in read_offers(table, hubs, breaks)
        )
        hub_names = {hub.id: hub.label for hub in scenario.hubs}
        offered = name_tariffs(offers, hub_names, {*scenario.tariff_index, *LEGS})
        added = dict.fromkeys(offered.values())
        tariffs = sorted([*scenario.tariffs, *added], key=lambda tariff: tariff.is_fleet)
        rows["tariffs"] += [0] * sum(len(tariff.bands) for tariff in added)
        rows["fleet"] += [0] * sum(len(tariff.vehicles) for tariff in added)
        names = Matcher("tariff", [Office(tariff.name) for tariff in tariffs])
        modes = [found for table in self.unpriced for found in read_modes(table, hubs, names)]
        modes += [(o.row, replace(o.mode, tariff=offered[key].name)) for key, o in offers.items()]
        numbered: dict[str, list[tuple[int, Any]]] = {"modes": modes}
        for name in ("current_routes", "route_locks"):
            if name in self.tables:
                numbered[name] = list(read_routes(self.tables[name], hubs, names, offered))
        rows |= {name: [row for row, _ in listed] for name, listed in numbered.items()}
        records: dict[str, Any] = {n: [one for _, one in listed] for n, listed in numbered.items()}
        return replace(scenario, tariffs=tuple(tariffs), **records)
