"""What a value typed or dragged in a tariff's bands does to the scenario."""

from dataclasses import dataclass, replace

from postscen.model.changes import DeleteBand, SetBandField
from postscen.model.changes.breakpoints import Zone, band_ends, keys_of, place_of, zones_of
from postscen.model.tariff import Tariff
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import Refusal, Unsaved, as_typed

BLANK_AT_ZERO = ("up_to", "vehicle_size")


@dataclass(frozen=True)
class BandEdits:
    """A band is known by the key of its upper end, which stays with it as breakpoints move."""

    desk: Desk
    tariff_name: str
    zone_number: int = 0  # of the zone on show

    @property
    def table(self) -> str:
        zone = f", zone {self.zone_number + 1}" if self.zone_number else ""
        return f"Tariff {self.tariff_name}{zone}"

    @property
    def zone(self) -> Zone:
        return zones_of(self.tariff)[self.zone_number]

    @property
    def zone_tariff(self) -> Tariff:
        return list(self.tariff.zones.values())[self.zone_number]

    @property
    def tariff(self) -> Tariff:
        scenario = self.desk.scenario
        if self.tariff_name not in scenario.tariff_index:
            raise Refusal(f"There is no longer a tariff “{self.tariff_name}”.")
        return scenario.tariffs[scenario.tariff_index[self.tariff_name]]

    def set(self, band: str, field: str, value: float | None) -> None:
        if value == 0 and field in BLANK_AT_ZERO:
            value = None
        if field == "up_to":
            self._move(band, value)
        else:
            self._save(self._change(band, field, value))

    def delete(self, band: str) -> None:
        position = self._position(band)
        ends = band_ends(self.tariff)[position]
        self.desk.add(DeleteBand(tariff=self.tariff_name, band=position, between=ends))

    def forget_gone(self) -> None:
        zones = zones_of(self.tariff)[self.zone_number :]
        bands = zones[0].band_keys if zones else []
        for table, band, field in list(self.desk.unsaved):
            if table == self.table and band not in bands:
                del self.desk.unsaved[table, band, field]

    def _move(self, band: str, top: float | None) -> None:
        """A breakpoint that would pass its neighbour waits in its cell. It is saved as soon as
        the neighbour has moved on, so that several can be typed in any order."""
        unsaved = self.desk.unsaved
        label = f"Up to, band {place_of(self.tariff, self._position(band))[1] + 1}"
        unsaved.pop((self.table, band, "up_to"), None)
        self.forget_gone()
        waiting = {band: Unsaved(label, as_typed(top), "", top, is_waiting=True)}
        for (table, other, _), cell in unsaved.items():
            if table == self.table and cell.is_waiting:
                waiting[other] = cell
        while free := [key for key, cell in waiting.items() if not self._obstacle(key, cell.value)]:
            unsaved.pop((self.table, free[0], "up_to"), None)
            self._save(self._change(free[0], "up_to", waiting.pop(free[0]).value))
        for key, cell in waiting.items():
            unsaved[self.table, key, "up_to"] = replace(
                cell, reason=self._obstacle(key, cell.value)
            )

    def _obstacle(self, band: str, top: float | None) -> str:
        passed = self._change(band, "up_to", top).passed_breakpoint(self.tariff)
        if passed is None:
            return ""
        if top is None:
            return "Not saved: only the last band can have no end. Delete the bands above first."
        volume = self.desk.scenario.settings.volume
        return (
            f"Not saved yet: {volume(top)} would meet or pass the breakpoint at {volume(passed)}. "
            "Move that one too, or press Esc here."
        )

    def _change(self, band: str, field: str, value: float | None) -> SetBandField:
        position = self._position(band)
        where = {"band": position, "between": band_ends(self.tariff)[position]}
        what = {"field": field, "value": value, "in_order": field == "up_to"}
        return SetBandField.model_validate({"tariff": self.tariff_name, **where, **what})

    def _save(self, change: SetBandField) -> None:
        if not self.desk.is_already_so(change):
            self.desk.add(change)

    def _position(self, band: str) -> int:
        if band not in (bands := keys_of(self.tariff)):
            raise Refusal("That was not saved, as its band has gone.")
        return bands.index(band)
