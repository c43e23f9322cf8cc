"""Changes keep their meaning when others are switched off, removed or put before them."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from builders import line_scenario, with_capacities
from postscen.model import changes as c
from postscen.model.changes.breakpoints import band_ends
from postscen.model.result import ExtraCapacity, Plan
from postscen.model.scenario import Hub
from postscen.model.suggestions.presets import PRESETS
from postscen.model.tariff import Band, Tariff
from postscen.model.variants.editing import appended, new_hub_id, removed, switched, taken_hub_ids
from postscen.model.variants.reapplying import carried
from postscen.model.variants.variant import Variant

BASE = with_capacities(line_scenario(), 500, 400)
BERN, CORK = (c.AddHub(hub=Hub("NEW1", name, x=x, y=0)) for name, x in (("Bern", 1), ("Cork", 3)))
CLOSE = c.SetHubStatus(hubs=("NEW1",), status="closed")
RISE = c.ScaleTariff(factor=1.12)


def off(change):
    return change.model_copy(update={"enabled": False})


def with_trunk(*bands):
    collection, _, delivery = BASE.tariffs
    return replace(BASE, tariffs=(collection, Tariff("trunk", bands), delivery))


def trunk(variant):
    return variant.scenario.tariffs[1]


def closed(variant):
    return [hub.label for hub in variant.scenario.hubs if hub.status == "closed"]


def band_edit(band, field=None, value=None):
    """A click is a function from the variant on the screen to a change. No field deletes."""

    def click(variant):
        ends = band_ends(trunk(variant))
        position = band % len(ends)
        where = {"tariff": "trunk", "band": position, "between": ends[position]}
        return c.SetBandField(**where, field=field, value=value) if field else c.DeleteBand(**where)

    return click


def add_breakpoint(variant):
    return c.AddBreakpoint(tariff="trunk")


def add_hub(name):
    def click(variant):
        hub = Hub(new_hub_id(taken_hub_ids(variant)), name, x=50, y=9, inbound_capacity=99)
        return c.AddHub(hub=hub, usual_costs=True)

    return click


def hub_edit(name, make):
    def click(variant):
        return next((make(hub.id) for hub in variant.scenario.hubs if hub.label == name), None)

    return click


def clicked(variant, clicks, merge=False):
    for click in clicks:
        if change := click(variant) if callable(click) else click:
            changes = appended(variant.changes, change) if merge else (*variant.changes, change)
            variant = Variant(variant.base, changes)
    return variant


def without(variant, position):
    return Variant(variant.base, switched(variant, position, False))


def reapplied(source, target):
    return Variant(target.base, (*target.changes, *carried(source, target)))


def random_clicks(draw, count, prefix="Site", reshaping=True):
    """No breakpoint passes another here, so a position on the screen always means one band."""
    names, clicks = ["West", "East"], []
    for number in range(count):
        amount, name = draw.randint(1, 9), draw.choice(names[-2:])
        hub_edits = [
            lambda hub: c.SetHubStatus(hubs=(hub,), status="closed"),
            lambda hub, n=amount: c.SetCapacity(hubs=(hub,), capacity=100 * n),
            lambda hub: c.AddCapacity(extras=(ExtraCapacity(hub, "inbound", 7),)),
            lambda hub: c.SetLane(leg="trunk", start=hub, end="E", km=5),
            lambda hub: c.SetLane(leg="collection", start="A", end=hub, allowed=False),
            lambda hub: c.SetLane(leg="delivery", start=hub, end="B", km=8),
            lambda hub: c.LockOffice(office="B", inbound_hub=hub),
            lambda hub: c.AdoptPlan(plan=Plan({"A": hub}, {"A": "W"})),
        ]
        choices = [
            RISE,
            c.ScaleVolume(factor=3),
            c.SetHubCost(cost="handling", amount=amount),
            band_edit(draw.randrange(4), draw.choice(["fixed", "per_unit_km"]), amount),
            *(hub_edit(name, edit) for edit in draw.sample(hub_edits, 3)),
            new_hub := add_hub(f"{prefix} {number}"),
            new_hub,
        ]
        if reshaping:
            choices += [
                band_edit(0, "up_to", 4.0**-number),
                band_edit(draw.randrange(4)),
                add_breakpoint,
                c.UsePreset(tariff="trunk", preset=draw.choice(list(PRESETS))),
            ]
        clicks.append(draw.choice(choices))
        if clicks[-1] is new_hub:
            names.append(f"{prefix} {number}")
    return clicks


def by_name(scenario):
    """Made-up ids depend on the order of the clicks, so this names each hub by its label."""
    text = repr([scenario.hubs, scenario.lanes, scenario.current, scenario.locks])
    for hub in scenario.hubs:
        text = text.replace(repr(hub.id), repr(hub.label))
    return text, scenario.tariffs, scenario.flows.tolist()


@pytest.mark.parametrize("seed", range(60))
def test_switching_a_change_off_equals_never_having_made_it(seed):
    clicks = random_clicks(random.Random(seed), 8)
    variant = clicked(Variant(BASE), clicks)
    assert len(variant.changes) == len(clicks)
    for position, change in enumerate(variant.changes):
        if change.kind in ("add_breakpoint", "delete_band", "use_preset"):
            continue  # the same positions would mean other bands; see the next test
        never = clicked(Variant(BASE), clicks[:position] + clicks[position + 1 :])
        switched_off = without(variant, position)
        assert by_name(switched_off.scenario) == by_name(never.scenario)
        assert Variant(BASE, removed(variant, position)).scenario == switched_off.scenario
        assert switched(switched_off, position, True) == variant.changes


def test_an_edit_hits_the_band_that_was_meant_or_is_a_misfit():
    """Each band of the base has an exponent of its own, by which it is known wherever it goes."""
    base = with_trunk(*(Band(top, exponent=1 + n / 10) for n, top in enumerate([10, 20, 40, None])))
    outcomes = Counter()

    def hit(variant):
        bands = trunk(variant).bands
        (position,) = (n for n, band in enumerate(bands) if band.fixed == 777)
        volumes = bands[position - 1].top if position else 0, bands[position].top
        return position, bands[position].exponent, volumes

    for seed in range(200):
        draw = random.Random(seed)
        clicks = []
        for _ in range(3):
            move = band_edit(draw.randrange(9), "up_to", draw.choice([5, 10, 20, 30, 40, 50]))
            clicks.append(draw.choice([move, move, add_breakpoint, band_edit(draw.randrange(9))]))
        variant = clicked(Variant(base), [*clicks, band_edit(draw.randrange(9), "fixed", 777)])
        position, exponent, volumes = hit(variant)
        for earlier in range(3):
            changed = without(variant, earlier)
            if changed.steps[-1].misfit:
                assert all(band.fixed == 0 for band in trunk(changed).bands)
                outcomes["misfit"] += 1
                continue
            now_at, now_exponent, now_volumes = hit(changed)
            # After a deletion the last band may have a neighbour's rates, and is still the last.
            deleted = any(change.kind == "delete_band" for change in variant.changes)
            last = (position + 1, now_at + 1) == (
                len(trunk(variant).bands),
                len(trunk(changed).bands),
            )
            assert now_exponent == exponent or now_volumes == volumes or (deleted and last)
            outcomes["same place" if now_at == position else "followed"] += 1
    assert min(outcomes[name] for name in ("misfit", "same place", "followed")) > 20


@pytest.mark.parametrize("seed", range(60))
def test_reapplying_equals_making_the_same_edits_there(seed):
    draw = random.Random(seed)
    clicks = random_clicks(draw, 8)
    april = with_trunk(Band(60, fixed=80, per_unit_km=0.6), Band(per_unit_km=0.3))
    april = replace(april, flows=april.flows * 2)
    if seed % 2:
        april = replace(april, hubs=(*april.hubs, Hub("NEW1", "Built", x=7, y=7)))
    target = clicked(Variant(april), random_clicks(draw, 4, "Theirs", reshaping=False))
    moved = reapplied(clicked(Variant(BASE), clicks), target)
    assert by_name(moved.scenario) == by_name(clicked(target, clicks).scenario)


@pytest.mark.parametrize("seed", range(20))
def test_merging_repeated_edits_changes_nothing(seed):
    draw = random.Random(seed)
    clicks = [add_breakpoint]
    for _ in range(12):
        field = draw.choice(["up_to", "up_to", "fixed"])
        clicks.append(band_edit(draw.randrange(2), field, draw.uniform(1, 150)))
    merged, apart = (clicked(Variant(BASE), clicks, merge) for merge in (True, False))
    assert merged.scenario == apart.scenario
    assert len(merged.changes) < len(apart.changes)


def test_a_rise_goes_when_switched_off_after_a_breakpoint_has_moved():
    moves = [band_edit(0, "up_to", 50), band_edit(0, "up_to", 55)]
    variant = without(clicked(Variant(BASE), [RISE, *moves], merge=True), 0)
    assert trunk(variant).bands == (Band(55, fixed=100, per_unit_km=0.5), Band(per_unit_km=0.25))
    assert variant.descriptions == ["Tariff trunk: breakpoint 45 → 55 kg"]


def test_a_change_by_position_keeps_its_band_too():
    base = with_trunk(Band(10), Band(20), Band(40), Band())
    by_position = c.SetBandField(tariff="trunk", band=1, field="fixed", value=7)
    variant = without(clicked(Variant(base), [band_edit(0), by_position]), 0)
    assert [band.fixed for band in trunk(variant).bands] == [0, 0, 7, 0]


@pytest.mark.parametrize(
    ("tops", "fixed"),
    [((10, 45, 90), [0, 7, 0, 0]), ((12, 50), [0, 7, 0]), ((45, 90), [0, 0, 0]), ((45,), [0, 0])],
)
def test_on_other_breakpoints_an_edit_finds_its_band_or_is_a_misfit(tops, fixed):
    source = clicked(Variant(with_trunk(Band(10), Band(45), Band())), [band_edit(1, "fixed", 7)])
    moved = reapplied(source, Variant(with_trunk(*map(Band, tops), Band())))
    assert [band.fixed for band in trunk(moved).bands] == fixed
    assert bool(moved.steps[0].misfit) == (7 not in fixed)


def test_a_breakpoint_added_twice_is_two_breakpoints():
    source = clicked(Variant(BASE), [add_breakpoint, band_edit(1, "up_to", 100)])
    assert [band.up_to for band in trunk(reapplied(source, source)).bands] == [45, 100, 200, None]
    source = clicked(Variant(BASE), [add_breakpoint, band_edit(2, "fixed", 7)])
    twice = reapplied(source, Variant(BASE, source.changes[:1]))
    assert [band.fixed for band in trunk(twice).bands] == [100, 0, 0, 7]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ((BERN, CLOSE), ["Bern"]),
        ((off(BERN), CLOSE), []),
        ((CLOSE,), []),  # the addition was removed
        ((c.AddHub(hub=Hub("NEW1", lat=50, lon=9)), CLOSE), []),  # a misfit on a plane
        ((CORK, BERN, CLOSE), ["Bern"]),
        ((off(CORK), BERN, CLOSE), ["Bern"]),
    ],
)
@pytest.mark.parametrize("built", [False, True])
def test_reapplied_changes_leave_the_hub_that_has_their_id_there(changes, expected, built):
    target = Variant(BASE, (c.AddHub(hub=Hub("NEW1", "Theirs", x=2, y=2)),))
    if built:
        target = Variant(target.scenario)
    assert closed(reapplied(Variant(BASE, changes), target)) == expected


def test_a_made_up_id_in_the_base_is_matched_by_place():
    source = Variant(BERN.apply(BASE), (CLOSE,))
    assert closed(reapplied(source, Variant(BASE, (CORK,)))) == []
    both = reapplied(Variant(BASE, (BERN,)), Variant(BASE, (CORK,)))
    assert closed(reapplied(source, both)) == ["Bern"]


def test_stored_additions_that_share_an_id_are_told_apart():
    stored = Variant(BASE, (off(BERN), CORK, CLOSE))
    both = Variant(BASE, switched(stored, 0, True))
    assert (len(both.scenario.hubs), closed(both)) == (4, ["Cork"])
    no_cork = Variant(BASE, removed(stored, 1))
    assert closed(Variant(BASE, switched(no_cork, 0, True))) == []
