"""What differs between two scenarios' fleets, modes and fixed routes, in plain words."""

from collections.abc import Iterator

from postscen.model import words
from postscen.model.changes import AddVehicle, SetFleet, WithdrawVehicle
from postscen.model.changes.hub_pairs import lane_names
from postscen.model.changes.vehicles import FIELD_WORDS, vehicle_edit
from postscen.model.routes import Mode
from postscen.model.scenario import Scenario
from postscen.model.tariff import Tariff


def fleet_differences(old: Scenario, was: Tariff, now: Tariff) -> Iterator[str]:
    """The order of the vehicles is none."""
    if not was.is_fleet:
        yield SetFleet(tariff=now.name, vehicles=now.vehicles).describe(old)
        return
    before, edits = {vehicle.name: vehicle for vehicle in was.vehicles}, list[str]()
    for vehicle in now.vehicles:
        if (earlier := before.pop(vehicle.name, None)) is None:
            yield AddVehicle(tariff=now.name, vehicle=vehicle).describe(old)
            continue
        unlike = (f for f in FIELD_WORDS if getattr(earlier, f) != getattr(vehicle, f))
        edits += (vehicle_edit(earlier, vehicle, field) for field in unlike)
    for name in before:
        yield WithdrawVehicle(tariff=now.name, vehicle=name).describe(old)
    if edits:
        yield f"Fleet {now.name}: {words.listing(edits, 3)}"


def mode_and_route_differences(old: Scenario, new: Scenario) -> Iterator[str]:
    for name in sorted({mode.tariff for mode in set(old.modes) ^ set(new.modes)}):
        yield from _one_mode(old, new, name)
    unlike = set(old.route_locks) ^ set(new.route_locks)
    if pairs := {(lock.start, lock.end) for lock in unlike}:
        yield f"Fixed routes differ for {words.count(len(pairs), 'pair')} of hubs"


def _one_mode(old: Scenario, new: Scenario, name: str) -> Iterator[str]:
    before, after = _rows(old, name), _rows(new, name)
    if not (before and after):
        verb, scenario = ("offered on", new) if after else ("withdrawn from", old)
        yield f"Mode {name} {verb} {lanes_of_mode(scenario, name)}"
    elif ("", "") in before or ("", "") in after:  # a lane's own row then only overrides that one
        yield f"Mode {name}: its lanes, km or hours differ"
    else:
        altered = [pair for pair in after if before.get(pair, after[pair]) != after[pair]]
        for verb, scenario, pairs in (
            ("offered on", new, [pair for pair in after if pair not in before]),
            ("withdrawn from", old, [pair for pair in before if pair not in after]),
            ("has other km or hours on", new, altered),
        ):
            if pairs:
                yield f"Mode {name} {verb} {_lanes(scenario, pairs)}"


def lanes_of_mode(scenario: Scenario, name: str) -> str:
    return _lanes(scenario, list(_rows(scenario, name)))


def _rows(scenario: Scenario, name: str) -> dict[tuple[str, str], Mode]:
    return {(mode.start, mode.end): mode for mode in scenario.modes if mode.tariff == name}


def _lanes(scenario: Scenario, pairs: list[tuple[str, str]]) -> str:
    if ("", "") in pairs:
        return "every trunk lane"
    return words.listing(lane_names(scenario, pairs), 3)
