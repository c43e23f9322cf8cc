import pytest

import postscen
from postscen.generate.examples import examples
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
    assert (len(made[0].offices), len(made[0].hubs)) == (50, 20)
    assert "Kazan" in [hub.name for hub in made[0].hubs]
    for scenario in made:
        assert "synthetic" in scenario.settings.note
        assert postscen.evaluate(scenario).status == "feasible"
