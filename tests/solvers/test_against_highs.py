import math

import highspy
import pytest

import postscen
from builders import enumerated_optimum, random_scenario
from postscen.generate.network import Recipe, generate
from postscen.solvers.milp.export import write_mps


def optimum_of(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 1e-7)
    highs.readModel(str(path))
    highs.run()
    no_lane_at_all = highs.getNumCol() == 0 and highs.getNumRow() > 0
    if no_lane_at_all or highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getInfo().objective_function_value


@pytest.mark.slow
@pytest.mark.parametrize("formulation", ["paths", "origin-flows"])
def test_the_exported_model_has_the_enumerated_optimum(tmp_path, formulation):
    for seed in range(60):
        scenario = random_scenario(seed)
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
    ],
    ids=lambda scenario: scenario.name,
)
def test_exact_agrees_with_highs_on_mid_size_networks(tmp_path, scenario):
    write_mps(scenario, tmp_path / "model.mps")
    optimum = optimum_of(tmp_path / "model.mps")
    result = postscen.solve(scenario, "exact", gap=0, time_limit=120)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(optimum, rel=1e-6)
