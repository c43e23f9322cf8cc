from dataclasses import replace

import pytest

import postscen
from builders import random_scenario, with_random_rules, with_random_service, with_random_sites
from enumeration import enumerated_optimum
from highs_optimum import optimum_of
from postscen.generate.network import Recipe, generate
from postscen.model.changes import ScaleCapacity, SetOverflowCost
from postscen.solvers.milp.export import write_mps
from seeds import seeds


def with_rules(scenario, shrunk_to=None, **settings):
    """Hubs that are shrunk may overflow, at a fifth of the cost of carrying a unit."""
    if shrunk_to:
        price = 0.2 * postscen.evaluate(scenario).cost / scenario.flows.sum()
        scenario = SetOverflowCost(amount=price).apply(
            ScaleCapacity(factor=shrunk_to).apply(scenario)
        )
    return replace(scenario, settings=replace(scenario.settings, **settings))


@pytest.mark.slow
@pytest.mark.parametrize("formulation", ["paths", "origin-flows"])
def test_the_exported_model_has_the_enumerated_optimum(tmp_path, formulation):
    for seed in seeds(250):
        scenario = random_scenario(seed)
        if seed >= 60:
            scenario = with_random_rules(scenario, seed)
        if 130 <= seed < 210:
            scenario = with_random_sites(scenario, seed)
        if seed >= 190:
            scenario = with_random_service(scenario, seed)
        if any(t.pooled and band.exponent != 1 for t in scenario.tariffs for band in t.bands):
            linear = [
                replace(t, bands=[replace(b, exponent=1) for b in t.bands])
                for t in scenario.tariffs
            ]
            scenario = replace(scenario, tariffs=linear)
        if scenario.flows.any():
            write_mps(scenario, tmp_path / "model.mps", formulation)
            assert optimum_of(tmp_path / "model.mps") == pytest.approx(enumerated_optimum(scenario))


@pytest.mark.slow
@pytest.mark.parametrize(
    "scenario",
    [
        generate(Recipe("DE", 18, 5, fill=0.9, seed=1)),
        generate(Recipe("FR", 17, 6, fill=0.95, tariffs="per-vehicle", seed=2)),
        generate(Recipe("TR", 20, 4, tariffs="economies-of-scale", seed=3)),
        random_scenario(4, offices=11, hubs=4, restrictive=False),
        with_rules(generate(Recipe("DE", 18, 5, fill=0.9, seed=4)), same_hub=True, max_moves=3),
        with_rules(generate(Recipe("FR", 16, 6, seed=5)), 0.8, move_cost=30.0, max_moves=5),
        with_rules(generate(Recipe("TR", 20, 4, seed=6)), 0.7),
        generate(Recipe("FR", 14, 3, candidates=4, seed=7)),
        with_rules(
            generate(Recipe("DE", 13, 3, candidates=4, seed=8)),
            0.8,
            same_hub=True,
            max_hubs=4,
            max_moves=6,
        ),
    ],
    ids=lambda scenario: scenario.name,
)
def test_exact_agrees_with_highs_on_mid_size_networks(tmp_path, scenario):
    write_mps(scenario, tmp_path / "model.mps")
    optimum = optimum_of(tmp_path / "model.mps")
    result = postscen.solve(scenario, "exact", gap=0, time_limit=120)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize("formulation", ["paths", "origin-flows"])
@pytest.mark.parametrize(("mail", "money"), [(1e7, 1.0), (1e-3, 1e-9), (1e9, 1e5)])
def test_the_units_of_mail_and_money_do_not_change_the_exported_optimum(
    tmp_path, formulation, mail, money
):
    plain = with_rules(
        generate(Recipe("DE", 7, 3, tariffs="fixed-plus-linear", candidates=1)), shrunk_to=0.6
    )
    optimum = postscen.solve(plain, "exact", gap=0).cost
    hubs = [
        replace(
            hub,
            outbound_capacity=hub.outbound_capacity * mail,
            inbound_capacity=hub.inbound_capacity * mail,
            handling_cost=hub.handling_cost * money / mail,
            overflow_cost=hub.overflow_cost * money / mail,
            fixed_cost=hub.fixed_cost * money,
        )
        for hub in plain.hubs
    ]
    tariffs = []
    for tariff in (tariff.scaled(money) for tariff in plain.tariffs):
        (band,) = tariff.bands
        band = replace(band, per_unit=band.per_unit / mail, per_unit_km=band.per_unit_km / mail)
        tariffs.append(replace(tariff, bands=(band,)))
    scaled = replace(plain, hubs=hubs, tariffs=tariffs, flows=plain.flows * mail)
    unit = write_mps(scaled, tmp_path / "model.mps", formulation)
    assert optimum_of(tmp_path / "model.mps") * unit == pytest.approx(
        optimum * money, rel=1e-6, abs=0
    )
