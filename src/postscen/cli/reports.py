"""The report command."""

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
    out: Annotated[list[Path] | None, typer.Option(metavar="FILE", help=_OUT_HELP)] = None,
    time_limit: TimeLimit = None,
    template: Annotated[
        Path | None,
        typer.Option(metavar="HOUSE.pptx", help="A .pptx or .potx to take the design of."),
    ] = None,
    hand_over: Annotated[
        Path | None,
        typer.Option(metavar="FILE.xlsx", help="A sheet for each hub, for the last scenario."),
    ] = None,
) -> None:
    """Solve scenarios and compare them, with each other and with the `current` plan."""
    from postscen.reports.solving import solved_report
    from postscen.reports.wanted_files import LAST_HAS_NO_PLAN, writers_for

    writers = writers_for(out or [], hand_over, template, are_options=True)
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
    if report and hand_over and report.cases[-1].variant is not variants[-1]:
        del writers[hand_over]
        say(f"{hand_over} is not written: {LAST_HAS_NO_PLAN}")
    if report and writers:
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
