import csv
import subprocess
import sys
import time

import pytest

import postscen
from builders import random_scenario
from highs_optimum import optimum_of
from postscen.files.writing.writer import write_variant
from postscen.generate.network import Recipe, generate
from postscen.model.variants.variant import Variant
from postscen.solvers.milp.export import write_mps

CASES = [
    *("ru-12x4", "ru-50x20-a", "ru-50x20-b", "de-50x20-trunk-heavy"),
    *("tr-81x12", "ap-200x20", "ru-300x40", "ru-500x100"),
]


def expected(folder):
    rows = csv.DictReader((folder / "expected.csv").read_text().splitlines())
    return {row["case"]: row for row in rows}


def assert_referee_accepts(shared, folder, result, tmp_path):
    (tmp_path / "result.json").write_text(result.to_json(), "utf-8")
    line = [sys.executable, shared / "referee.py", folder, tmp_path / "result.json"]
    verdict = subprocess.run(line, capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stdout + verdict.stderr


@pytest.mark.parametrize("method", ["heuristic", "decomposition"])
@pytest.mark.parametrize("case", CASES)
def test_the_referee_accepts_results(shared, tmp_path, case, method):
    folder, reference = shared / "cases" / case, expected(shared / "cases")[case]
    known = []
    result = postscen.solve(
        postscen.load(folder),
        method,
        time_limit=120,
        on_progress=lambda p: p.cost and p.lower_bound and known.append(time.monotonic()),
        cancelled=lambda: bool(known) and time.monotonic() > known[0] + 2,
    )
    assert_referee_accepts(shared, folder, result, tmp_path)
    assert 0 < result.lower_bound <= float(reference["best_known"]) * (1 + 1e-9)


@pytest.mark.parametrize("case", ["ru-12x4", "ru-50x20-a", "ru-50x20-b", "tr-81x12"])
def test_exact_proves_the_known_optimum(shared, case):
    result = postscen.solve(postscen.load(shared / "cases" / case), "exact", time_limit=300)
    best = float(expected(shared / "cases")[case]["best_known"])
    assert result.status == "optimal"
    assert result.lower_bound <= best * (1 + 1e-9)
    assert result.cost == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("case", ["ru-12x4", "ru-50x20-a", "tr-81x12"])
def test_the_decomposition_matches_the_reference_round_and_bound(shared, case):
    reference = expected(shared / "cases")[case]
    result = postscen.solve(
        postscen.load(shared / "cases" / case), "decomposition", gap=10, time_limit=300
    )
    assert result.lower_bound == pytest.approx(float(reference["paper_bound"]), rel=1e-9)
    assert result.details["first_round_cost"] == pytest.approx(
        float(reference["decomposition"]), rel=5e-4
    )


def test_our_optimum_is_never_above_a_published_plan(shared):
    folder = shared / "cases" / "published"
    for case, row in expected(folder).items():
        scenario = postscen.load(folder / case)
        result = postscen.solve(
            scenario, "exact", gap=1e-8, time_limit=300, start=postscen.Plan({}, {})
        )
        assert result.status == "optimal"
        assert result.cost <= float(row["published_cost"]) + 0.02


def test_the_referee_reads_what_we_write(shared, tmp_path):
    scenarios = [
        generate(Recipe("NZ", 15, 4)),
        *(random_scenario(n, restrictive=False) for n in range(6)),
    ]
    for scenario in scenarios:
        write_variant(Variant(scenario), tmp_path / "case")
        assert_referee_accepts(
            shared, tmp_path / "case", postscen.solve(scenario, "exact"), tmp_path
        )


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("formulation", ["paths", "origin-flows"])
@pytest.mark.parametrize("case", ["mps-large-volumes", "mps-tiny-money"])
def test_highs_finds_the_optimum_of_a_model_in_odd_units(shared, tmp_path, case, formulation):
    scenario = postscen.load(shared / "cases" / "hard" / case)
    unit = write_mps(scenario, tmp_path / "model.mps", formulation)
    optimum = postscen.solve(scenario, "exact", gap=0).cost
    assert optimum_of(tmp_path / "model.mps") * unit == pytest.approx(optimum, rel=1e-6, abs=0)
