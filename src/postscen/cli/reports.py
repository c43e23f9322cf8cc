"""The report command."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.runs import proof_sentence
from postscen.cli.console import INFEASIBLE, NO_PLAN, prepare_solver, progress_line, say, status
from postscen.cli.options import ReadingOptions, TimeLimit
from postscen.files.writing.atomic import check_writable, write_file
from postscen.model.columns import MOST_COMPARED
from postscen.model.errors import refusal
from postscen.solvers.methods import Options

if TYPE_CHECKING:
    from postscen.reports.formats import Writer


def report(
    scenarios: Annotated[list[Path], typer.Argument(help="The first is the baseline.")],
    reading: ReadingOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help=".pptx, .xlsx, .html or .geojson.")],
    time_limit: TimeLimit = None,
    template: Annotated[
        Path | None,
        typer.Option(metavar="HOUSE.pptx", help="A .pptx or .potx to take the design of."),
    ] = None,
) -> None:
    """Solve scenarios and compare them. A single one is compared with its `current` plan."""
    from postscen.analysis.case import TODAYS_PLAN, solved_case, todays_case
    from postscen.reports.formats import WRITERS
    from postscen.reports.geojson import warning_about
    from postscen.reports.report import Report
    from postscen.solvers.run import run_method

    if (writer := WRITERS.get(out.suffix.lower())) is None:
        raise refusal("--out", f'"{out.name}" cannot be written. End it in {", ".join(WRITERS)}.')
    if template:
        writer = _in_template(template, out)
    if len(scenarios) > MOST_COMPARED:
        raise refusal(
            "report", f"{len(scenarios)} scenarios is too many. Give 1 to {MOST_COMPARED}."
        )
    variants = [reading.read(path) for path in scenarios]
    offices = max(len(variant.scenario.offices) for variant in variants)
    options = Options("exact", Options(time_limit=time_limit).seconds(offices))
    check_writable(out)
    prepare_solver()
    today = todays_case(TODAYS_PLAN, variants[0]) if len(variants) == 1 else None
    cases, start = [today] if today else [], None
    for colour, variant in enumerate(variants):
        name = variant.scenario.name
        with status(f"Solving {name}") as show:
            result = run_method(variant.scenario, options, start, lambda p: show(progress_line(p)))
        settings = variant.scenario.settings
        cost = "" if result.cost is None else f"{settings.money_per_period(result.cost)}."
        say("\n".join([joined(f"{name}:", cost, proof_sentence(result)), *result.reasons]))
        if (case := solved_case(name, variant, result, colour)) is None:
            raise typer.Exit(INFEASIBLE if result.status == "infeasible" else NO_PLAN)
        cases.append(case)
        start = start or result.plan
    report = Report(cases)
    with status(f"Writing {out.name}") as show:
        write_file(out, writer(report, lambda _, doing: show(doing)))
    if out.suffix.lower() == ".geojson" and (warning := warning_about(cases[-1])):
        say(f"Warning: {warning}")
    say(f"{report.statement} Wrote {out}.")


def _in_template(path: Path, out: Path) -> "Writer":
    """Checks the template now, before any time is spent on solving."""
    from postscen.reports.deck.slides import slide_deck
    from postscen.reports.deck.template import TemplateFile, open_template

    if out.suffix.lower() != ".pptx":
        raise refusal("--template", f'it is for decks, not for "{out.name}". End --out in .pptx.')
    if not path.is_file():
        raise refusal("--template", f'there is no file "{path}". Name a .pptx or .potx file.')
    if out.exists() and out.samefile(path):
        raise refusal("--out", f'"{out.name}" is the template. Name another file.')
    open_template(file := TemplateFile(path.name, path.read_bytes()))
    return partial(slide_deck, template=file)
