"""Which office each end of a shipment belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from postscen.files.choices import GROUP
from postscen.files.log import MOST_PER_KIND, Question
from postscen.files.places.address import Address
from postscen.files.places.ends import LEFT_OUT, Ends
from postscen.files.places.grouping import centres_of, offices_from
from postscen.files.places.locator import NOWHERE, Locator
from postscen.files.places.zones import NO_ZONE, Zone, read_zones, with_lost_zeros, zones_of_codes
from postscen.files.plausibility.coordinates import swapped_coordinates
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.table import Table
from postscen.geo.postcodes import plain_code, with_zeros
from postscen.geo.towns import km_between
from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.scenario import Office

_UNKNOWN = {
    "leave-out": "Leave their rows out",
    "nearest": "Give each to the nearest office",
    "add": "Add them as offices",
}
_FEW_UNKNOWN = 0.1  # of the volume; more suggests the wrong list of offices
_MOSTLY = 0.9


@dataclass
class EndOffices:
    """`offices` grows by any that the rows add."""

    ends: Ends
    locator: Locator
    offices: list[Office]
    zones: Table | None = None
    office_postcodes: Sequence[str] = ()
    kept_zones: Sequence[Zone] = ()  # from an earlier import, for files without a table
    unplaced: list[str] = field(default_factory=list)  # names that the user could place
    used_zones: list[Zone] = field(default_factory=list)  # of the table, with lost zeros put back

    def find(self) -> np.ndarray | None:
        """Each address's office, or None after a fault."""
        ends, log = self.ends, self.locator.log
        faults = len(log.faults)
        says_postcodes = (
            self._has_zones or GROUP in log.answers or (ends.country and not self.offices)
        )
        if says_postcodes and ends.share(self._by_name() != LEFT_OUT) < 0.5:
            ends.take_names_as_postcodes()
        if self.offices and not any(address.postcode for address in ends.addresses):
            # The rows name offices, so one that is not known is a slip.
            self.zones, self.kept_zones = None, ()
        if self.offices:
            office_of = self._among_offices()
        else:
            office_of = self._of_zones_alone(self.zones) if self.zones else self._of_rows_alone()
        return office_of if len(log.faults) == faults and self.offices else None

    @property
    def _has_zones(self) -> bool:
        return bool(self.zones or self.kept_zones)

    def _of_rows_alone(self) -> np.ndarray:
        ends, log = self.ends, self.locator.log
        if (points := self._points_of_most()) is None:
            return np.zeros(0, int)
        self.offices, office_of = offices_from(ends, points, self.locator.country)
        log.note(f"{words.count(len(self.offices), 'office')} came from the places in the rows.")
        log.warnings += swapped_coordinates(ends.table.name, self.offices)
        self._offer_to_place(np.flatnonzero(office_of == LEFT_OUT))
        return office_of

    def _of_zones_alone(self, table: Table) -> np.ndarray:
        zones = read_zones(table)
        if (points := self._points_of_most()) is None or not zones:
            return np.zeros(0, int)
        codes = self.ends.plain_codes(self.locator.country)
        zone_of = zones_of_codes(zones, codes, table)
        is_usable = (zone_of != NO_ZONE) & ~np.isnan(points[:, 0])
        ids = sorted({zones[at].office for at in zone_of[is_usable]})
        if not ids:
            table.fault("none of its postcodes is in the flows. Check that the files go together.")
            return np.zeros(0, int)
        self.used_zones = [zone for zone in with_lost_zeros(zones, codes) if zone.office in ids]
        numbers = {id_: number for number, id_ in enumerate(ids)}
        office_of = np.array([*(numbers.get(z.office, LEFT_OUT) for z in zones), LEFT_OUT])[zone_of]
        centres = centres_of(office_of, points, self.ends.volumes)
        self.offices = [Office(id_, "", lat, lon) for id_, (lon, lat) in zip(ids, centres.tolist())]
        table.log.warn(
            "offices: there is no list of them, so each was put at the centre of its postcodes' "
            "mail. Add a list with their places for true distances."
        )
        return self._with_the_rest(office_of)

    def _points_of_most(self) -> np.ndarray | None:
        ends, log = self.ends, self.locator.log
        faults = len(log.faults)
        points = self._points(np.arange(len(ends.addresses)))
        if len(log.faults) > faults:
            return None
        if ends.share(is_lost := np.isnan(points[:, 0])) <= 0.5:
            return points
        self._offer_to_place(np.flatnonzero(is_lost))
        examples = words.listing([f'"{name}"' for name in self.unplaced[:3]])
        message = (
            f"the table is missing or empty, and the places in the flows, such as {examples}, are "
            "not known. Add a file or sheet of offices, or say which it is (--sheet NAME=offices). "
            "If they are postcodes or towns, name their country (--country)."
        )
        log.ask("tables", Fault("offices", message))
        return None

    def _among_offices(self) -> np.ndarray:
        office_of = self._by_name()
        if any(address.postcode for address in self.ends.addresses):
            office_of = np.where(office_of == LEFT_OUT, self._by_postcode(), office_of)
        return self._with_the_rest(office_of)

    def _by_name(self) -> np.ndarray:
        matcher, addresses = Matcher("office", self.offices), self.ends.addresses
        office_of = np.full(len(addresses), LEFT_OUT)
        named: dict[
            int | None, Address
        ] = {}  # each office's first address, to tell namesakes apart
        for at, address in enumerate(addresses if self.offices else ()):
            with_region = f"{address.name}, {address.region}"
            text = with_region if with_region in matcher.exact else address.name
            if text and matcher.find(text) is not None:
                table, row, end = self.ends.first_seen[at]
                office_of[at] = office = matcher.resolve(text, table.log, table.name, row + 1, end)
                other = named.setdefault(office, address)
                if address.region and other.region and address.region != other.region:
                    table.log.warn(
                        f'{table.name}: "{text}" is in both {other.region} and {address.region}, '
                        "and both went to one office. Give each its own id."
                    )
        return office_of

    def _by_postcode(self) -> np.ndarray:
        codes, matcher = self.ends.plain_codes(), Matcher("office", self.offices)
        if self.zones:
            zones = read_zones(self.zones)
        else:
            zones = list(self.kept_zones) or self._zones_of_offices(codes)
        self.used_zones = with_lost_zeros(zones, codes) if self.zones else []
        rows = {zone.office: zone.row for zone in reversed(zones)}
        numbers = {}
        for text, row in rows.items():
            numbers[text] = matcher.resolve(text, self.locator.log, "postcodes", row + 1, "office")
        of_zone = [LEFT_OUT if (at := numbers[zone.office]) is None else at for zone in zones]
        return np.asarray(np.array([*of_zone, LEFT_OUT])[zones_of_codes(zones, codes, self.zones)])

    def _zones_of_offices(self, codes: list[str]) -> list[Zone]:
        """An office has its own postcode. Its id counts as one only if that fits most mail."""
        ids = [office.id for office in self.offices]
        by_id = [Zone(plain_code(id_), plain_code(id_), id_) for id_ in ids if plain_code(id_)]
        if self.ends.share(zones_of_codes(by_id, codes, None) != NO_ZONE) > _MOSTLY:
            self.locator.log.note("Each postcode went to the office whose id it starts with.")
            return by_id
        own = with_zeros([plain_code(text) for text in self.office_postcodes])
        return [
            Zone(code, code, id_) for code, id_ in zip(own, ids) if code and own.count(code) == 1
        ]

    def _with_the_rest(self, office_of: np.ndarray) -> np.ndarray:
        """Settles the addresses that are not an office's."""
        addresses, placed = self.ends.addresses, self.locator.choices.positions
        matcher, new = Matcher("office", self.offices), []
        for at in np.flatnonzero(office_of == LEFT_OUT).tolist():
            if where := placed.get(addresses[at].label):
                office = matcher.find(where)
                office_of[at] = LEFT_OUT if office is None else office
                new += [at] if office is None else []
        self._add(np.array(new, int), office_of, must_be_found=True)
        rest = np.flatnonzero(office_of == LEFT_OUT)
        answer = self._ask_about(rest, matcher) if rest.size else None
        if answer == "add":
            self._add(rest, office_of, must_be_found=False)
        elif answer == "nearest":
            self._give_to_nearest(rest, office_of)
        self._offer_to_place(np.flatnonzero(office_of == LEFT_OUT))
        return office_of

    def _ask_about(self, rest: np.ndarray, matcher: Matcher) -> str | None:
        ends, table = self.ends, self.ends.table
        share = ends.share(np.isin(np.arange(len(ends.addresses)), rest))
        are_named = any(address.name for address in ends.addresses[:100]) and not self._has_zones
        are_shipments = all(one.number_position is not None for one in ends.lists)
        has_points = any(
            ends.addresses[at].point or ends.addresses[at].postcode for at in rest[:100]
        )
        options, default = dict(_UNKNOWN), None
        if not len(self._office_points()):
            options = {"leave-out": options["leave-out"]}
        elif not are_named:
            del options["add"]
        if (
            has_points
            and not self._has_zones
            and "nearest" in options
            and (not are_named or share > 0.5)
        ):
            default = "nearest"
        elif share < (_FEW_UNKNOWN if are_named else 0.5) and (are_shipments or not are_named):
            default = "leave-out"
        text = "What of the places in the flows that are not offices?"
        question = Question("flows.unknown", text, options, default=default)
        if (answer := table.log.answer(question)) or default == "leave-out":
            return answer or default  # the rows that are left out get a warning of their own
        if are_named and not default and question.key not in table.log.answers:
            self._report_unknown(rest, matcher, question)
            return None
        doubt = f"{words.percent(share)} of the mail is at {words.count(len(rest), 'place')} "
        doubt += "without an office" + (", and went to the nearest." if default else ".")
        if default:
            doubt += " A table of postcodes and their offices would settle it."
        return table.decide(question, doubt)

    def _report_unknown(self, rest: np.ndarray, matcher: Matcher, question: Question) -> None:
        log = self.locator.log
        log.unsettled.add(question.key)
        for at in rest[:MOST_PER_KIND].tolist():
            table, row, end = self.ends.first_seen[at]
            message = matcher.problem(self.ends.addresses[at].name)
            is_clean = len(table.headings) <= 4 and table.heading("origin") == "origin"
            if at == rest[0] and not is_clean:
                message += f" {question.text} ({question.usage})"
            table.fault(message, row, end)
        if len(rest) > MOST_PER_KIND:
            self.ends.table.fault(f"{len(rest) - MOST_PER_KIND:,} more places are not known.")

    def _add(self, new: np.ndarray, office_of: np.ndarray, must_be_found: bool) -> None:
        numbers: dict[str, int] = {}
        for at, (lon, lat) in zip(new.tolist(), self._points(new).tolist()):
            name = self.ends.addresses[at].label
            if lon == lon and name not in numbers:
                numbers[name] = len(self.offices)
                self.offices = [*self.offices, Office(name, "", lat, lon)]
            elif lon != lon and must_be_found:
                where = self.locator.choices.positions[name]
                message = f'"{name}" was placed at "{where}", which is no office, town or postcode.'
                self.ends.table.fault(f"{message} Write a position as 48.85, 2.35.")
            office_of[at] = numbers.get(name, LEFT_OUT)
        if numbers:
            self.locator.log.note(f"Added as offices: {words.listing(list(numbers))}.")

    def _give_to_nearest(self, rest: np.ndarray, office_of: np.ndarray) -> None:
        points, offices = self._points(rest), self._office_points()
        is_found = ~np.isnan(points[:, 0])
        rest, points = rest[is_found], points[is_found]
        for start in range(0, len(rest), step := 2000):
            km = km_between(offices[None], points[start : start + step, None])
            office_of[rest[start : start + step]] = km.argmin(1)

    def _office_points(self) -> np.ndarray:
        if any(office.lat is None or office.lon is None for office in self.offices):
            return NOWHERE
        return np.array([(office.lon, office.lat) for office in self.offices]).reshape(-1, 2)

    def _points(self, wanted: np.ndarray) -> np.ndarray:
        """NaN for an address that is not found."""
        addresses, table = [self.ends.addresses[at] for at in wanted], self.ends.table
        found = self.locator.find(table.name, addresses, self._office_points())
        self.locator.warn_of_doubts(table.name, found)
        return np.array([one.point or (np.nan, np.nan) for one in found]).reshape(-1, 2)

    def _offer_to_place(self, lost: np.ndarray) -> None:
        busiest = lost[np.argsort(-self.ends.volumes[lost], kind="stable")][:MOST_PER_KIND]
        names = (self.ends.addresses[at].label for at in busiest)
        self.unplaced += [name for name in dict.fromkeys(names) if name]
