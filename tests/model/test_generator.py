import pytest

import postscen
from postscen.generate.examples import example_named, examples
from postscen.generate.network import Recipe, generate
from postscen.model.suggestions.presets import PRESETS


@pytest.mark.parametrize(
    "recipe",
    [
        *(Recipe("PL", 30, 6, tariffs=preset, seed=n) for n, preset in enumerate(PRESETS)),
        Recipe("ES", 20, 5, rail=True, days=3),
        Recipe("NA", 2, 1, rail=True),
        Recipe("DE", 40, 40, fill=1.0),
        Recipe("FJ", 60, 5, fill=0.97),
        Recipe("MC", 25, 3, volume=0.5),
        Recipe("NA", 2, 1, fill=0.2),
    ],
    ids=str,
)
def test_networks_are_repeatable_feasible_and_as_asked(recipe):
    scenario = generate(recipe)
    assert scenario == generate(recipe)
    assert (len(scenario.offices), len(scenario.hubs)) == (recipe.offices, recipe.hubs)
    assert postscen.evaluate(scenario).status == "feasible"
    total = scenario.flows.sum()
    assert total == pytest.approx(recipe.volume or 5000 * recipe.offices, rel=0.01)
    assert total / sum(h.outbound_capacity for h in scenario.hubs) == pytest.approx(
        recipe.fill, rel=0.02
    )


def test_a_fleet_has_real_payloads_whatever_the_volume(tmp_path):
    for volume in (1e3, 1e7):
        made = generate(Recipe("ES", 20, 5, volume=volume, trucks=True, fleet=True, candidates=2))
        assert [vehicle.size for vehicle in made.tariffs[-1].vehicles] == [1200, 9000, 24_000]
        assert all(hub.transfers for hub in made.hubs) and not made.modes
    made = generate(Recipe("ES", 20, 5, rail=True))
    lanes = {(mode.start, mode.end) for mode in made.modes}
    assert len(lanes) == 6 and lanes == {lane[::-1] for lane in lanes}
    postscen.save(made, tmp_path)
    assert postscen.load(tmp_path).fingerprint == made.fingerprint


def test_the_seed_matters():
    assert generate(Recipe(seed=1)) != generate(Recipe(seed=2))


def test_every_bad_setting_is_named():
    with pytest.raises(postscen.ScenarioError) as error:
        Recipe("XX", 10, 11, fill=1.2)
    assert [fault.table for fault in error.value.faults] == ["country", "hubs", "fill"]


def test_examples_are_labelled_and_have_a_plan_for_today():
    made = examples()
    assert [scenario.name for scenario in made[:2]] == ["Italy", "Russia"]
    assert (len(made[1].offices), len(made[1].hubs)) == (50, 20)
    assert "Kazan" in [hub.name for hub in made[1].hubs]
    for scenario in made:
        assert "synthetic" in scenario.settings.note
        assert postscen.evaluate(scenario).status == "feasible"


@pytest.fixture(scope="module")
def italy():
    return example_named("italy")


def test_the_first_example_has_all_that_a_decision_needs(italy):
    settings = italy.settings
    assert (settings.same_hub, settings.plan_for, len(italy.history.days)) == (True, "days", 20)
    assert (settings.max_closed, settings.max_opened) == (2, 1)
    assert {bool(route.via) for route in italy.current_routes} == {True, False}
    assert all(hub.opening_cost or hub.closing_cost for hub in italy.hubs)
    assert all(product.growth for product in italy.products)


def test_the_first_examples_ledger_is_near_the_model_and_said_to_be_made_up(italy):
    parts = {name: cost for name, cost in vars(postscen.evaluate(italy).breakdown).items() if cost}
    assert {row.item: row.cost for row in italy.actuals} == pytest.approx(parts, rel=0.04)
    assert "synthetic" in italy.settings.note and "ledger" in italy.settings.note


def test_every_depot_of_the_first_example_has_real_postcodes(italy):
    served = {
        row.postcode: italy.offices[italy.office_index[row.office]] for row in italy.postcodes
    }
    assert set(served.values()) == set(italy.offices)
    assert (served["0018"].name, served["2012"].name) == ("Rome", "Milan")
    assert "0912" not in served  # Cagliari, which no road reaches


def test_the_command_writes_an_example(command, italy, tmp_path):
    assert command("generate", tmp_path / "it.zip", "--example", "Italy").returncode == 0
    assert postscen.load(tmp_path / "it.zip").differing_tables(italy) == []
    assert (
        "--seed" in command("generate", tmp_path / "a", "--example", "Italy", "--seed", "2").stderr
    )
    assert "Enter Italy, Russia" in command("generate", tmp_path / "a", "--example", "Itly").stderr
