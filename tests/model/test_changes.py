import typing
from dataclasses import replace

import pytest

import postscen
from builders import line_scenario, with_capacities
from linehaul_what_ifs import EVERY_LINEHAUL_KIND
from postscen.files.reader import read_path
from postscen.files.writing.writer import write_variant
from postscen.model import changes as c
from postscen.model.changes.bands import BandField
from postscen.model.history import History
from postscen.model.result import ExtraCapacity, Plan
from postscen.model.routes import Route
from postscen.model.scenario import Actual, Assignment, Hub, Lane, Lock
from postscen.model.tariff import Band
from postscen.model.variants.variant import Variant

WEST, EAST = with_capacities(line_scenario(), 40_000, None).hubs
BASE = line_scenario(hubs=(replace(WEST, handling_cost=3, fixed_cost=5), EAST))
BASE = replace(
    c.SetSpeed(speed=60).apply(BASE), history=History.of({"7": BASE.flows.T, "8": BASE.flows})
)
EVERY_KIND = [
    (
        c.SetCapacity(hubs=("W",), role="outbound", capacity=30_000),
        "West: outbound capacity 40,000 → 30,000 kg",
        lambda s: (s.hubs[0].outbound_capacity, s.hubs[0].inbound_capacity) == (30_000, 40_000),
    ),
    (
        c.ScaleCapacity(factor=0.5),
        "All hubs: capacity −50%",
        lambda s: [hub.inbound_capacity for hub in s.hubs] == [20_000, None],
    ),
    (
        c.AddCapacity(extras=(ExtraCapacity("W", "inbound", 5),)),
        "Extra capacity: West +5 kg inbound",
        lambda s: (s.hubs[0].outbound_capacity, s.hubs[0].inbound_capacity) == (40_000, 40_005),
    ),
    (
        c.SetHubStatus(hubs=("E",), status="closed"),
        "East closed",
        lambda s: [hub.status for hub in s.hubs] == ["open", "closed"],
    ),
    (
        c.SetHubCost(cost="fixed", amount=7),
        "All hubs: fixed cost → 7 EUR",
        lambda s: postscen.evaluate(s).breakdown.fixed == 14,
    ),
    (
        c.ScaleHubCost(cost="handling", factor=2),
        "All hubs: handling cost +100%",
        lambda s: [(hub.handling_cost, hub.fixed_cost) for hub in s.hubs] == [(6, 5), (0, 0)],
    ),
    (
        c.AddHub(hub=Hub("M", "Mid way", x=1, y=2)),
        "New hub at Mid way: unlimited outbound, unlimited inbound",
        lambda s: s.hubs[2:] == (Hub("M", "Mid way", x=1, y=2, open_today=False),),
    ),
    (
        c.ScaleVolume(factor=2, offices=("A",), direction="to"),
        "Volumes to Aden +100%",
        lambda s: s.flows.tolist() == [[0, 10, 20], [60, 0, 40], [100, 60, 0]],
    ),
    (
        c.ScaleTariff(factor=1.12, per_km_only=True),
        "Per-km rates +12%",
        lambda s: s.tariffs[1].bands[0] == Band(45, fixed=100, per_unit_km=0.56),
    ),
    (
        c.SetTariff(
            tariff="trunk", bands=(Band(55, fixed=100, per_unit_km=0.5), Band(per_unit_km=0.25))
        ),
        "Tariff trunk: breakpoint 45 → 55 kg",
        lambda s: s.tariffs[1].bands[0].up_to == 55,
    ),
    (
        c.SetBandField(tariff="trunk", band=1, field="per_unit_km", value=0.3),
        "Tariff trunk: band 2 per unit km 0.25 → 0.3",
        lambda s: s.tariffs[1].bands == (BASE.tariffs[1].bands[0], Band(per_unit_km=0.3)),
    ),
    (
        c.AddBreakpoint(tariff="trunk"),
        "Tariff trunk: new breakpoint at 90 kg",
        lambda s: s.tariffs[1].bands[1:] == (Band(90, per_unit_km=0.25), Band(per_unit_km=0.25)),
    ),
    (
        c.DeleteBand(tariff="trunk", band=1),
        "Tariff trunk: band 2 deleted",
        lambda s: s.tariffs[1].bands == (Band(fixed=100, per_unit_km=0.5),),
    ),
    (
        c.UsePreset(tariff="delivery", preset="per-vehicle"),
        "Tariff delivery: preset “Per vehicle”",
        lambda s: s.tariffs[2].bands == (Band(per_km=0.8 * 70 * 3, vehicle_size=70),),
    ),
    (
        c.SetLane(leg="collection", start="B", end="E", allowed=False),
        "Collection lane Bern → East: forbidden",
        lambda s: s.lanes == (Lane("collection", "B", "E", allowed=False),),
    ),
    (
        c.CapLegLength(leg="trunk", km=900),
        "Trunk lanes at most 900 km",
        lambda s: s.settings.max_trunk_km == 900,
    ),
    (
        c.LockOffice(office="B", outbound_hub="E", inbound_hub="E"),
        "Bern: locked to East",
        lambda s: (s.locks, s.current) == ((Lock("B", "E", "E"),), BASE.current),
    ),
    (
        c.AdoptPlan(plan=Plan({"A": "E"}, {"A": "W"})),
        "A solved plan adopted as today's plan",
        lambda s: s.current == (Assignment("A", "E", "W"),),
    ),
    (c.SetSameHub(same_hub=True), "One hub for both directions", lambda s: s.settings.same_hub),
    (
        c.SetPooled(tariffs=("trunk",), pooled=True),
        "Tariff trunk: pooled by lane",
        lambda s: [tariff.pooled for tariff in s.tariffs] == [False, True, False],
    ),
    (c.SetSpeed(speed=50), "All tariffs: 50 km an hour", lambda s: s.tariffs[2].speed == 50),
    (
        c.UseVehicle(tariffs=("delivery",), vehicle="van"),
        "Tariff delivery: CO2 as for van",
        lambda s: s.tariffs[2].bands == (Band(per_unit_km=3, co2_per_unit_km=0.000782),),
    ),
    (c.SetDwell(hours=2), "All hubs: mail stays 2 h", lambda s: s.hubs[1].dwell_hours == 2),
    (c.SetPromise(hours=9), "Delivery promised in 9 h", lambda s: s.settings.promise_hours == 9),
    (c.SetLateCost(amount=2), "Late mail costs 2 EUR per kg", lambda s: s.settings.late_cost == 2),
    (c.SetCarbonPrice(amount=80), "Carbon at 80 EUR a tonne", lambda s: s.settings.carbon_price),
    (c.UseDay(day="7"), "The flows of day 7", lambda s: s.flows[0, 1] == 30),
    (
        c.SetPeriodsPerYear(periods=250),
        "250 days a year",
        lambda s: s.settings.periods_per_year == 250,
    ),
    (c.SetPlanFor(plan_for="days"), "Planned for every day", lambda s: s.planned_days),
    (c.LeaveOutDays(days=("8",)), "Without 8", lambda s: "8" not in s.history.days),
    (c.SetMaxFill(fill=0.9), "Hubs at most 90% full", lambda s: s.settings.max_fill == 0.9),
    (c.LimitHubs(most=1), "At most 1 hub", lambda s: s.settings.max_hubs == 1),
    (
        c.SetHubStatus(status="optional"),
        "All hubs left to the solver",
        lambda s: {hub.status for hub in s.hubs} == {"optional"},
    ),
    (
        c.AddSites(offices=("B",), capacity=90, fixed_cost=4),
        "Candidate site at Bern: 90 kg, fixed cost 4 EUR",
        lambda s: (
            s.hubs[2:]
            == (
                Hub(
                    "SITE-B", "Bern", None, None, 100, 0, 90, 90, 0, 4, "optional", home_office="B"
                ),
            )
        ),
    ),
    (c.LimitMoves(most=2), "At most 2 moves", lambda s: s.settings.max_moves == 2),
    (c.SetMoveCost(amount=9), "A move costs 9 EUR per day", lambda s: s.settings.move_cost == 9),
    (
        c.SetOverflowCost(hubs=("W",), amount=2),
        "West: overflow at 2 EUR per kg",
        lambda s: [hub.overflow_cost for hub in s.hubs] == [2, None],
    ),
    (
        c.SetOneOffCost(hubs=("W",), cost="closing", amount=9000),
        "West: closing cost 9,000 EUR, spread over 10 years of 250 days",
        lambda s: [hub.closing_cost for hub in s.hubs] == [9000, 0],
    ),
    (
        c.SetActuals(actuals=(Actual("trunk", 700), Actual("not_modelled", 5))),
        "Actuals: 700 EUR per day on 1 line",
        lambda s: Actual("trunk", 700) in s.actuals,
    ),
    (
        c.SetTodaysRoutes(routes=(Route("W", "E", tariff="trunk"),)),
        "Today's routes: 1 on a named tariff",
        lambda s: len(s.current_routes) == 1,
    ),
    (
        c.SetDetour(detour=1.25),
        "Roads are 1.25 times the straight line",
        lambda s: s.settings.detour == 1.25,
    ),
    (c.LimitOpened(most=1), "At most 1 new hub", lambda s: s.settings.max_opened == 1),
    (c.LimitClosed(most=0), "No closures", lambda s: s.settings.max_closed == 0),
    (c.SetYears(years=7), "A business case over 7 years", lambda s: s.settings.years == 7),
    (
        c.SetDiscountRate(rate=0.075),
        "Discount rate 7.5%",
        lambda s: s.settings.discount_rate == 0.075,
    ),
    (
        c.SetGrowth(rate=-0.02),
        "All volumes shrink by 2% a year",
        lambda s: s.settings.growth == -0.02,
    ),
]


def test_every_kind_is_listed_here():
    listed = {type(change) for change, *_ in (*EVERY_KIND, *EVERY_LINEHAUL_KIND)}
    assert listed == set(typing.get_args(c.Change))


@pytest.mark.parametrize(
    ("change", "words", "holds"), EVERY_KIND, ids=lambda v: getattr(v, "kind", "")
)
def test_a_change_does_what_it_says(change, words, holds):
    variant = Variant(BASE, (change,))
    assert [step.description for step in variant.steps_in_force] == [words]
    assert holds(variant.scenario)
    assert not holds(BASE)
    assert Variant(BASE, (change.model_copy(update={"enabled": False}),)).scenario == BASE


def test_changes_that_do_not_fit_are_named_and_left_out():
    twice = c.SetTariff(tariff="trunk", bands=(Band(5), Band(5)))
    variant = Variant(
        BASE, (c.SetHubStatus(hubs=("X",), status="closed"), twice, c.ScaleVolume(factor=2))
    )
    assert variant.steps[0].misfit == 'there is no hub "X"'
    assert "two bands" in variant.steps[1].misfit
    assert variant.descriptions == ["All volumes +100%"]
    assert variant.scenario.tariffs == BASE.tariffs


@pytest.mark.parametrize(
    ("change", "misfit"),
    [
        (c.SetBandField(tariff="trunk", band=2, field="fixed", value=1), "has no band 3"),
        (c.SetBandField(tariff="trunk", band=1, field="up_to", value=45), "would end at 45"),
        (c.SetBandField(tariff="trunk", band=0, field="up_to", value=None), "would have no end"),
        (c.SetBandField(tariff="trunk", band=0, field="exponent", value=5), "out of range"),
        (c.DeleteBand(tariff="delivery", band=0), "only one band"),
        (c.AddBreakpoint(tariff="air"), 'no tariff "air"'),
        (c.UsePreset(tariff="trunk", preset="free"), 'no preset "free"'),
    ],
)
def test_band_changes_say_why_they_do_not_fit(change, misfit):
    variant = Variant(BASE, (change,))
    assert misfit in variant.steps[0].misfit
    assert variant.scenario == BASE


def test_every_field_of_a_band_can_be_set():
    of_a_whole_zone = "up_to_km"  # MoveZone sets it
    assert (*typing.get_args(BandField), of_a_whole_zone) == tuple(vars(Band()))


@pytest.mark.parametrize("name", ["folder", "v.zip", "v.xlsx"])
def test_variants_survive_export_and_import(tmp_path, name):
    off = c.ScaleVolume(factor=9, enabled=False)
    variant = Variant(BASE.named("Mine", "A note"), (*(change for change, *_ in EVERY_KIND), off))
    assert len(variant.steps_in_force) == len(EVERY_KIND)
    write_variant(variant, tmp_path / name)
    assert read_path(tmp_path / name).checked() == variant
    assert postscen.load(tmp_path / name) == variant.scenario


def test_tables_edited_after_export_win_over_the_changes(tmp_path):
    write_variant(Variant(BASE, (c.ScaleVolume(factor=2),)), tmp_path)
    flows = tmp_path / "flows.csv"
    flows.write_text(flows.read_text().replace("120", "121"))
    reading = read_path(tmp_path)
    assert (reading.variant.scenario.flows[2, 1], reading.variant.changes) == (121, ())
    assert "no longer match" in reading.log.warnings[0]


def test_only_edits_that_affect_plans_change_the_fingerprint():
    (adoption,) = (change for change, *_ in EVERY_KIND if isinstance(change, c.AdoptPlan))
    same = Variant(BASE.named("Other"), (adoption,)).scenario
    assert same.current != BASE.current
    assert same.fingerprint == BASE.fingerprint
    for change, *_ in EVERY_KIND:
        is_only_shown = isinstance(change, c.AdoptPlan | c.SetPeriodsPerYear | c.LeaveOutDays)
        is_only_shown |= isinstance(change, c.SetYears | c.SetDiscountRate | c.SetGrowth)
        is_only_shown |= isinstance(change, c.SetActuals | c.SetTodaysRoutes)
        assert (change.apply(BASE).fingerprint == BASE.fingerprint) == is_only_shown
