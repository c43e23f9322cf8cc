"""A benchmark must not count a rival's crash as a win."""

import runpy
from pathlib import Path

import pytest

MEASURE = Path(__file__).parents[1] / "benchmarks" / "measure.py"


@pytest.fixture(scope="module")
def measure():
    return runpy.run_path(str(MEASURE))["measure"]


def test_a_command_that_fails_ends_the_benchmark(measure):
    with pytest.raises(SystemExit, match="No module named 'absent_solver'"):
        measure(["-c", "import absent_solver"], 120)


def test_a_command_that_overruns_has_no_result(measure):
    assert measure(["-c", "import time; time.sleep(120)"], 0).result == {}
