"""The public functions. Each loads its machinery when called, so importing stays quick."""

import os
import warnings
from collections.abc import Callable
from pathlib import Path

from postscen.model.costs import pricing
from postscen.model.result import OPTIMAL_GAP, Plan, Progress, Result
from postscen.model.scenario import Scenario
from postscen.model.schema.validation import validate
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options


def load(
    path: str | os.PathLike[str],
    *,
    on_note: Callable[[str], None] | None = None,
    answers: str | os.PathLike[str] | None = None,
) -> Scenario:
    """Reads a folder, zip or workbook. Raises ScenarioError with every problem found.

    `on_note` gets each note on what was assumed or left out, and then the control totals.
    `answers` is a file that a command's `--answers` wrote.
    """
    from postscen.files.reader import read_path

    reading = read_path(Path(path), answers_file=Path(answers) if answers else None)
    if on_note:
        for note in (*reading.log.notes, *(f"{k}: {v}." for k, v in reading.totals.items())):
            on_note(note)
    scenario = reading.checked().scenario
    for warning in reading.log.warnings:
        warnings.warn(warning, stacklevel=2)
    return scenario


def save(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Writes a .zip, an .xlsx or, for any other name, a folder of CSV files."""
    from postscen.files.writing.writer import write_variant

    write_variant(Variant(validate(scenario)), Path(path))


def evaluate(scenario: Scenario, plan: Plan | None = None) -> Result:
    """Prices a plan, by default the scenario's `current` one."""
    return pricing.evaluate(validate(scenario), plan)


def solve(
    scenario: Scenario,
    method: str = "heuristic",
    *,
    time_limit: float | None = None,
    gap: float = OPTIMAL_GAP,
    seed: int = 0,
    threads: int | None = None,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    capacity_price: float | None = None,
) -> Result:
    """Finds a plan and a lower bound.

    `start` defaults to the `current` plan. `on_progress` gets each better plan, and better
    bounds. The run ends with its best plan soon after `cancelled()` turns true. Both may be
    called from other threads. Where no plan exists, a `capacity_price` gives the result `fixes`.
    """
    from postscen.solvers.run import run_method

    options = Options(method, time_limit, gap, seed, threads, capacity_price)
    return run_method(validate(scenario), options, start, on_progress, cancelled or (lambda: False))
