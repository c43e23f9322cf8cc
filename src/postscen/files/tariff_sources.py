"""Where a new scenario's tariffs come from: their table, vehicles, grids of prices, or a preset."""

from dataclasses import dataclass, field

from postscen.files.rate_cards.grids import Grid, read_grid
from postscen.files.rate_cards.legs import settle_legs
from postscen.files.rate_cards.prices import settle_bare_price
from postscen.files.rate_cards.questions import card_question
from postscen.files.rate_cards.vehicles import read_vehicles, tariffs_named
from postscen.files.reading import Reading
from postscen.files.recognition.block import parts_of
from postscen.files.recognition.records import read_tariffs
from postscen.files.recognition.switches import settle_switches
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.fleet import Vehicle
from postscen.model.scenario import LEGS
from postscen.model.suggestions.presets import DEFAULT_PRESET, PRESETS, preset_tariffs
from postscen.model.tariff import Tariff

Legs = tuple[str, ...]
Rows = dict[str, list[int]]  # by table: the row of each band or vehicle


@dataclass
class TariffSources:
    """Found before units are settled, and read after."""

    reading: Reading
    fleets: list[tuple[Table, Legs]] = field(default_factory=list)
    grids: list[tuple[Grid, Legs]] = field(default_factory=list)
    unused: list[Table] = field(default_factory=list)
    is_settled: bool = True  # whether every card could be read, and has its legs

    @classmethod
    def of(cls, reading: Reading) -> "TariffSources":
        found, tables = cls(reading), reading.tables
        listed = [*parts_of(tables, "fleet"), *parts_of(tables, "rate_grid")]
        named = [table for table in listed if table.columns.keys() & {"tariff", "legs"}]
        cards = [table for table in listed if not table.columns.keys() & {"tariff", "legs"}]
        priced = set[str]().union(*map(tariffs_named, (*parts_of(tables, "tariffs"), *named)))
        found.fleets = [(table, ()) for table in named]
        for table, legs in zip(cards, settle_legs(cards, priced)):
            if legs == ():
                found.unused.append(table)
            elif table.name == "fleet":
                found.fleets.append((table, legs or ()))
            elif grid := read_grid(table):
                found.grids.append((grid, legs or ()))
        for table, _ in found.fleets:
            settle_switches(table)
            settle_bare_price(table)
        found.is_settled = not (listed and reading.log.faults)
        return found

    def to_convert(self, tables: dict[str, Table]) -> dict[str, Table]:
        """These tables, without the cards that are not used, and with the grids' figures."""
        kept = {key: t for key, t in tables.items() if all(t is not one for one in self.unused)}
        measures = (measure for grid, _ in self.grids for measure in grid.measures)
        return kept | {f"grid figure {n}": one.table for n, one in enumerate(measures)}

    def tariffs(self, preset: str | None, rows: Rows) -> list[Tariff]:
        """Those with bands come first, as when they are written."""
        tables, banded, band_rows = self.reading.tables, list[Tariff](), list[int]()
        if "tariffs" in tables:
            banded, band_rows = read_tariffs(tables["tariffs"])
        owners = [tariff.name for tariff in banded for _ in tariff.bands]
        carded = {leg for _, legs in (*self.fleets, *self.grids) for leg in legs}
        rows["tariffs"] = [row for row, name in zip(band_rows, owners) if name not in carded]
        banded = [tariff for tariff in banded if tariff.name not in carded]
        sources = {tariff.name: "tariffs" for tariff in banded}
        banded += self._zoned(sources)
        fleets = self._fleets(sources, rows)
        if "tariffs" not in tables and self.is_settled:
            banded += self._preset(preset, {tariff.name for tariff in (*banded, *fleets)})
        rows["tariffs"] += [0] * sum(len(tariff.bands) for tariff in banded)
        return banded + fleets

    def _zoned(self, sources: dict[str, str]) -> list[Tariff]:
        found = []
        for grid, legs in self.grids:
            table, bands = grid.table, grid.bands()
            for leg in legs if bands else ():
                if leg in sources:
                    table.fault(f"{leg} is also priced by {sources[leg]}. Keep one of the two.")
                    continue
                sources[leg] = table.sheet.name
                found.append(Tariff(leg, bands, pooled=leg == "trunk" and _is_pooled(table)))
        return found

    def _fleets(self, sources: dict[str, str], rows: Rows) -> list[Tariff]:
        fleets: dict[str, dict[str, tuple[Table, int, Vehicle]]] = {}
        for table, legs in self.fleets:
            faults = {}  # by row, as one row may serve three legs
            for name, row, vehicle in read_vehicles(table, legs):
                if name in sources:
                    faults[row] = f'"{name}" is also in {sources[name]}. Keep it in one of the two.'
                    continue
                own = fleets.setdefault(name, {})
                first, first_row, _ = own.setdefault(vehicle.name, (table, row, vehicle))
                if first is not table or first_row != row:
                    sheet = "" if first is table else f" of {first.sheet.name}"
                    faults[row] = f'"{vehicle.name}" is also in row {first_row}{sheet}. Keep one.'
            for row, message in faults.items():
                table.fault(message, row - 1)
        rows["fleet"] = [row for own in fleets.values() for _, row, _ in own.values()]
        return [
            Tariff(name, vehicles=tuple(vehicle for *_, vehicle in own.values()))
            for name, own in fleets.items()
        ]

    def _preset(self, preset: str | None, priced: set[str]) -> list[Tariff]:
        """For the legs that nothing else prices."""
        reading, picking = self.reading, f"pick a preset (--tariffs {' | '.join(PRESETS)})"
        if not (legs := [leg for leg in LEGS if leg not in priced]):
            return []
        reading.log.open_choices.add("tariff_preset")
        if not (preset or reading.starts_from_shipments):
            if not (priced or self.fleets or self.grids):
                reading.report_missing("tariffs", f"Add it, or {picking}.", "tariff_preset")
            return []
        if reading.flows is None:
            return []
        which = f" for {words.listing(legs)}" if priced else ""
        if preset:
            reading.log.note(
                f"The tariffs{which} are a preset with illustrative rates. Enter your own under "
                "What if."
            )
        else:
            costs = "those costs come" if priced else "every cost comes"
            reading.log.warn(
                f"tariffs: there is no table of them{which}, so {costs} "
                f"from illustrative rates. Add your own, or {picking}."
            )
        made = preset_tariffs(preset or DEFAULT_PRESET, reading.flows)
        return [tariff for tariff in made if tariff.name in legs]


def _is_pooled(table: Table) -> bool:
    options = {"yes": "Yes: all the mail between two hubs is one consignment", "no": "No"}
    question = card_question(table, "pooled", "Do flows share a price in {}?", options, "no")
    doubt = "between hubs, the mail of each pair of offices was priced as a consignment of its own."
    return table.decide(question, doubt) == "yes"
