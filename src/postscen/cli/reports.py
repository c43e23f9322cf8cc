"""The report command."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.runs import proof_sentence
from postscen.cli.console import INFEASIBLE, NO_PLAN, prepare_solver, progress_line, say, status
from postscen.cli.options import ReadingOptions, TimeLimit
from postscen.cli.outputs import Outputs
from postscen.model import words
from postscen.model.errors import refusal
from postscen.model.result import Plan, Result
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import MOST_COMPARED
from postscen.solvers.methods import Options

if TYPE_CHECKING:
    from postscen.reports.formats import Writer
    from postscen.reports.report import Report

_OUT_HELP = ".pptx, .xlsx, .html, .json or .geojson. Repeat it for several files from one solve."


def report(
    scenarios: Annotated[list[Path], typer.Argument(help="The first is the baseline.")],
    reading: ReadingOptions,
    out: Annotated[list[Path], typer.Option(metavar="FILE", help=_OUT_HELP)],
    time_limit: TimeLimit = None,
    template: Annotated[
        Path | None,
        typer.Option(metavar="HOUSE.pptx", help="A .pptx or .potx to take the design of."),
    ] = None,
) -> None:
    """Solve scenarios and compare them, with each other and with the `current` plan."""
    from postscen.reports.solving import solved_report

    writers = _writers(out, template)
    if len(scenarios) > MOST_COMPARED:
        raise refusal(
            "report", f"{len(scenarios)} scenarios is too many. Give 1 to {MOST_COMPARED}."
        )
    variants = [reading.read(path) for path in scenarios]
    offices = max(len(variant.scenario.offices) for variant in variants)
    options = Options("exact", Options(time_limit=time_limit).seconds(offices))
    outputs = Outputs(writers)
    prepare_solver()
    report, without_plan = solved_report(variants, partial(_solve, options))
    if report:
        _write(report, writers, outputs)
    outputs.exit_if_renamed()
    if without_plan:
        result = without_plan[0].result
        raise typer.Exit(INFEASIBLE if result and result.status == "infeasible" else NO_PLAN)


def _write(report: "Report", writers: dict[Path, "Writer"], outputs: Outputs) -> None:
    from postscen.reports.geojson import warning_about

    written = []
    for path, writer in writers.items():
        with status(f"Writing {path.name}") as show:
            content = writer(report, lambda _, doing: show(doing))
        written.append(outputs.write(path, content))
        if path.suffix.lower() == ".geojson" and (warning := warning_about(report.cases[-1])):
            say(f"Warning: {warning}")
    say("\n".join([str(report.statement), *report.advice, *report.remarks]))
    say(f"Wrote {', '.join(map(str, written))}.")


def _solve(options: Options, name: str, scenario: Scenario, start: Plan | None) -> Result:
    from postscen.solvers.run import run_method

    with status(f"Solving {name}") as show:
        result = run_method(scenario, options, start, lambda point: show(progress_line(point)))
    cost = "" if result.cost is None else f"{scenario.settings.money_per_period(result.cost)}."
    if result.breakdown and (share := result.breakdown.one_off):
        cost = f"{cost[:-1]}, of which {words.number(share)} is the share of one-off costs."
    say("\n".join([joined(f"{name}:", cost, proof_sentence(result)), *result.reasons]))
    return result


def _writers(paths: Sequence[Path], template: Path | None) -> dict[Path, "Writer"]:
    from postscen.reports.formats import WRITERS

    writers = dict(WRITERS)
    for path in paths:
        if path.suffix.lower() not in writers:
            message = f'"{path.name}" cannot be written. End it in {", ".join(writers)}.'
            raise refusal("--out", message)
    if template:
        writers[".pptx"] = _in_template(template, paths)
    return {path: writers[path.suffix.lower()] for path in paths}


def _in_template(path: Path, outs: Sequence[Path]) -> "Writer":
    """Checks the template now, before any time is spent on solving."""
    from postscen.reports.deck.slides import slide_deck
    from postscen.reports.deck.template import TemplateFile, open_template

    if all(out.suffix.lower() != ".pptx" for out in outs):
        message = f'it is for decks, not for "{outs[0].name}". End --out in .pptx.'
        raise refusal("--template", message)
    if not path.is_file():
        raise refusal("--template", f'there is no file "{path}". Name a .pptx or .potx file.')
    for out in outs:
        if out.exists() and out.samefile(path):
            raise refusal("--out", f'"{out.name}" is the template. Name another file.')
    open_template(file := TemplateFile(path.name, path.read_bytes()))
    return partial(slide_deck, template=file)
