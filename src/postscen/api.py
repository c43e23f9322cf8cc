"""The public functions. Each loads its machinery when called, so importing stays quick."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from postscen.model.costs import pricing
from postscen.model.errors import refusal
from postscen.model.result import OPTIMAL_GAP, Plan, Progress, Result
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import MOST_COMPARED
from postscen.model.schema.validation import validate
from postscen.model.variants.variant import Variant
from postscen.reports.findings import Comparison, Study, with_studies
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
    scenario = (variant := reading.checked()).scenario
    if any(change.corrects_today for change in variant.changes):
        from postscen.analysis.claims.baseline import calibrated_sentence

        # A scenario has no list of changes, so its reports could not tell otherwise.
        note = f"{scenario.settings.note} {calibrated_sentence(variant)}"
        scenario = scenario.with_settings(note=note.strip())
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


def compare(
    *scenarios: Scenario,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Comparison:
    """Solves the scenarios and compares them, with each other and with the `current` plan.

    The first is the baseline, and must have a plan. `time_limit` is for each of them, and for
    today's network, which is re-planned too.
    """
    from postscen.analysis.claims.runs import without_plan_sentence
    from postscen.reports.solving import solved_report
    from postscen.solvers.run import run_method

    if not 1 <= len(scenarios) <= MOST_COMPARED:
        raise refusal(
            "compare", f"it was given {len(scenarios)} scenarios. Give 1 to {MOST_COMPARED}."
        )
    checked = [_checked(scenario, "compare") for scenario in scenarios]
    variants = list(map(Variant, _named_apart(checked)))
    seconds = Options(time_limit=time_limit).seconds(max(len(one.offices) for one in checked))
    options = Options("exact", seconds, seed=seed, threads=threads)
    solved, without_plan = solved_report(
        variants, lambda _, one, start: run_method(one, options, start, None, lambda: False)
    )
    if solved is None:
        name, result = without_plan[0]
        why = "None was found in time. Raise time_limit."
        if result and result.status == "infeasible":
            why = f"{without_plan_sentence(name, result)} `solve` says what would make room."
        raise refusal("compare", f"the baseline needs a plan. {why}")
    return Comparison(solved, variants)


def study(
    scenario: Scenario,
    kind: str,
    *,
    time_limit: float | None = None,
    step: float | None = None,
    vary: Mapping[str, Sequence[float]] | None = None,
) -> Study:
    """Runs one of the `study` commands, such as "business-case". `time_limit` is for each what-if.

    `step` is the fraction for "add-capacity" and "sensitivity". `vary` gives a "sweep" one or two
    inputs, each with its low, high and steps: {"volume": (0.8, 1.2, 5)}.
    """
    from postscen.studies.asked import finished_study

    return Study(finished_study(_checked(scenario, "study"), kind, time_limit, step, vary))


def report(
    comparison: Comparison,
    *out: str | os.PathLike[str],
    hand_over: str | os.PathLike[str] | None = None,
    studies: Sequence[Study] = (),
    template: str | os.PathLike[str] | None = None,
) -> None:
    """Writes a .pptx, .xlsx, .html, .json or .geojson file for each `out`. Nothing is solved again.

    `hand_over` is a workbook with a sheet for each hub, for the last scenario. `studies` are of
    the scenarios compared. `template` is a .pptx or .potx file to take a deck's design from.
    """
    from postscen.files.writing.atomic import check_writable, write_file
    from postscen.reports.geojson import warning_about
    from postscen.reports.wanted_files import LAST_HAS_NO_PLAN, writers_for

    if not isinstance(comparison, Comparison):
        raise refusal(
            "report", f"it was given {_kind_of(comparison)}. Give what `compare` returns."
        )
    if hand_over and comparison.results[-1].plan is None:
        raise refusal("hand_over", LAST_HAS_NO_PLAN)
    contents = with_studies(comparison, studies)
    book, house = (_path(path) if path else None for path in (hand_over, template))
    writers = writers_for([_path(path) for path in out], book, house)
    for path in writers:
        check_writable(path)
    for path, writer in writers.items():
        write_file(path, writer(contents))
        if path.suffix.lower() == ".geojson" and (warning := warning_about(contents.cases[-1])):
            warnings.warn(warning, stacklevel=2)


def _checked(scenario: object, place: str) -> Scenario:
    if not isinstance(scenario, Scenario):
        message = (
            f"it was given {_kind_of(scenario)}. Give each as a Scenario, such as from `load`."
        )
        raise refusal(place, message)
    return validate(scenario)


def _named_apart(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """A copy made with `replace` bears the name of its original."""
    from postscen.analysis.case import distinct

    names = distinct([scenario.name or "Scenario" for scenario in scenarios])
    return [scenario.named(name) for scenario, name in zip(scenarios, names)]


def _path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise refusal("report", f"it was given {_kind_of(path)}. Give each file as an argument.")
    return Path(path)


def _kind_of(value: object) -> str:
    return f"a value of type {type(value).__name__}"
