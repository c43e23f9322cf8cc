"""A small network with a fleet, zones, a mode and transfers, and each kind of change to those."""

from dataclasses import replace

from builders import line_scenario
from postscen.model import changes as c
from postscen.model.changes.breakpoints import band_ends, zones_of
from postscen.model.fleet import Vehicle
from postscen.model.routes import Mode, Route
from postscen.model.scenario import Assignment, Hub
from postscen.model.tariff import Band, Tariff

VAN, TRUCK = Vehicle("Van", 25, 10, 0.5, 80, 0.3), Vehicle("Truck", 200, 40, 1, 60, 1)
ZONES = (
    Band(50, per_unit=1, up_to_km=120),
    Band(per_unit=0.5, up_to_km=120),
    Band(50, per_unit=3),
    Band(per_unit=2),
)


def three_hubs(**edits):
    """The line, with a hub at each office. Today each office uses its own, and all goes direct."""
    scenario = line_scenario(
        hubs=[
            Hub("W", "West", x=0, y=0),
            Hub("M", "Mid", x=100, y=0, transfer_cost=0.1),
            Hub("E", "East", x=300, y=0),
        ],
        tariffs=[
            Tariff("collection", [Band(per_unit_km=2)], speed=50),
            Tariff("trunk", vehicles=(VAN, TRUCK)),
            Tariff("delivery", ZONES, speed=50),
            Tariff("rail", [Band(per_unit=9)], speed=40),
        ],
        current=[Assignment(office, hub, hub) for office, hub in zip("ABC", "WME", strict=True)],
        modes=[Mode("W", "E", "rail")],
    )
    return replace(scenario, **edits)


def tariff_of(scenario, name):
    return next(tariff for tariff in scenario.tariffs if tariff.name == name)


FIXED = three_hubs(route_locks=[Route("E", "W", "M")])
LORRY = Vehicle("Lorry", 70, 20, 0.6)
EVERY_LINEHAUL_KIND = [
    (
        c.AddZone(tariff="delivery", km=40),
        "Tariff delivery: new zone up to 40 km",
        lambda s: list(tariff_of(s, "delivery").zones)[:2] == [40, 120],
    ),
    (
        c.MoveZone(tariff="delivery", zone="120.0 km", km=250),
        "Tariff delivery: end of a zone 120 km → 250 km",
        lambda s: tariff_of(s, "delivery").cost(10, [250, 251]).tolist() == [10, 30],
    ),
    (
        c.DeleteZone(tariff="delivery", zone="inf km"),
        "Tariff delivery: zone over 120 km deleted",
        lambda s: tariff_of(s, "delivery").bands == (Band(50, per_unit=1), Band(per_unit=0.5)),
    ),
    (
        c.SetFleet(tariff="collection", vehicles=(LORRY,)),
        "Tariff collection: now a fleet of Lorry (70 kg, 20 EUR a trip, 0.6 EUR a km)",
        lambda s: tariff_of(s, "collection").cost(71, 100) == 160,
    ),
    (
        c.AddVehicle(tariff="trunk", vehicle=LORRY),
        "Fleet trunk gains Lorry (70 kg, 20 EUR a trip, 0.6 EUR a km)",
        lambda s: tariff_of(s, "trunk").cost(70, 100) == 80,
    ),
    (
        c.SetVehicleField(tariff="trunk", vehicle="Van", field="size", value=30),
        "Fleet trunk: Van, payload 25 → 30",
        lambda s: tariff_of(s, "trunk").cost(30, 100) == 60,
    ),
    (
        c.WithdrawVehicle(tariff="trunk", vehicle="Truck"),
        "Fleet trunk: Truck withdrawn",
        lambda s: (tariff_of(s, "trunk").vehicles, tariff_of(s, "trunk").speed) == ((VAN,), 80),
    ),
    (
        c.OfferMode(tariff="rail", start="M", end="E", both_ways=True, hours=3),
        "Mode rail offered on Mid ↔ East, 3 h",
        lambda s: s.modes[1:] == (Mode("M", "E", "rail", None, 3), Mode("E", "M", "rail", None, 3)),
    ),
    (
        c.WithdrawMode(tariff="rail"),
        "Mode rail withdrawn from every trunk lane",
        lambda s: not s.modes,
    ),
    (
        c.SetTransferCost(hubs=("W",), amount=0),
        "West: transfers at 0 EUR per kg",
        lambda s: [hub.transfers for hub in s.hubs] == [True, True, False],
    ),
    (
        c.LimitTransfers(hubs=("M",), capacity=60),
        "Mid: transfers of at most 60 kg",
        lambda s: s.hubs[1].transfer_capacity == 60,
    ),
    (
        c.FixRoute(start="W", end="E", tariff="rail"),
        "Route West → East fixed: direct on rail",
        lambda s: s.route_locks[1:] == (Route("W", "E", "", "rail"),),
    ),
    (
        c.FreeRoute(start="W", end="E", both_ways=True),
        "Route West ↔ East freed",
        lambda s: not s.route_locks,
    ),
]


def linehaul_change(scenario, random):
    """`random` is numpy's. Some do not fit the scenario, as in real lists of changes."""

    def one_of(options):
        options = list(options)
        return options[random.integers(len(options))]

    hubs, tariff = list(scenario.hub_index), one_of(scenario.tariffs)
    start, end, via = (hubs[n] for n in random.permutation(len(hubs))[:3])
    lane = {"start": start, "end": end, "both_ways": one_of([True, False])}
    name, vehicle = tariff.name, one_of([VAN, TRUCK, LORRY])
    zone = one_of([zone.key for zone in zones_of(tariff) if zone.key] or ["none"])
    band = {"band": 0, "between": one_of(band_ends(tariff) or [None])}
    return one_of(
        [
            c.AddZone(tariff=name, km=one_of([50, 150, 250])),
            c.MoveZone(tariff=name, zone=zone, km=one_of([None, 80, 200])),
            c.DeleteZone(tariff=name, zone=zone),
            c.AddBreakpoint(tariff=name, zone=one_of(["", zone])),
            c.SetBandField(tariff=name, **band, field="fixed", value=one_of([0, 7])),
            c.DeleteBand(tariff=name, **band),
            c.SetFleet(tariff=one_of(["trunk", "collection", "air"]), vehicles=(vehicle,)),
            c.AddVehicle(tariff="trunk", vehicle=vehicle),
            c.SetVehicleField(tariff="trunk", vehicle=vehicle.name, field="fixed", value=33),
            c.WithdrawVehicle(tariff="trunk", vehicle=vehicle.name),
            c.OfferMode(tariff=name, **one_of([lane, {}])),
            c.WithdrawMode(tariff=name, **one_of([lane, {}])),
            c.SetTransferCost(hubs=one_of([(), (via,)]), amount=one_of([None, 0, 0.5])),
            c.LimitTransfers(hubs=(via,), capacity=one_of([None, 30])),
            c.FixRoute(**lane, via=one_of(["", via])),
            c.FreeRoute(**one_of([lane, {}])),
            c.SetLane(leg="trunk", **lane, allowed=False),
        ]
    )
