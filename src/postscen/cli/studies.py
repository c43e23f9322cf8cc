"""The study commands."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from postscen.analysis.claims.runs import status_label
from postscen.cli.baseline import warn_of_variance
from postscen.cli.console import INFEASIBLE, NO_PLAN, interruptible, prepare_solver, say
from postscen.cli.options import ReadingOptions, ScenarioPath, TimeLimit
from postscen.cli.outputs import Outputs
from postscen.files.writing.atomic import write_file
from postscen.files.writing.guarded_csv import guarded, guarded_unless_number
from postscen.model import words
from postscen.model.errors import refusal
from postscen.model.scenario import Scenario
from postscen.solvers.methods import Options
from postscen.studies.headings import with_plain_headings

if TYPE_CHECKING:
    import pandas as pd

    from postscen.studies.design import Axis
    from postscen.studies.study import Study

Out = Annotated[Path, typer.Option(metavar="FILE.csv", help="A row per what-if.")]
Scheduler = Annotated[str, typer.Option(metavar="ADDRESS", help="A Dask scheduler to run on.")]
ListOut = Annotated[
    Path | None, typer.Option(metavar="FILE.csv", help="The offices that change or split.")
]
Step = Annotated[float, typer.Option(metavar="F", min=0.001, max=10, help="A fraction.")]

_AXIS_FORM = "INPUT[=TARGET]:LOW:HIGH:STEPS"
_AXIS_HELP = "Once or twice, as volume:0.8:1.2:5, breakpoint1=trunk:20:80:4 or late_cost:0:2:5."


def hub_outage(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
) -> None:
    """Close each open hub in turn, and rank them by the extra cost."""
    _study(_read(reading, scenario), out, time_limit, kind="hub-outage", scheduler=scheduler)


def add_capacity(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    step: Step = 0.2,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
) -> None:
    """Enlarge each hub in turn, and rank them by the saving per unit added."""
    network = _read(reading, scenario)
    _study(network, out, time_limit, kind="add-capacity", step=step, scheduler=scheduler)


def sensitivity(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    step: Step = 0.1,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
) -> None:
    """Move each main input down and up."""
    network = _read(reading, scenario)
    _study(network, out, time_limit, kind="sensitivity", step=step, scheduler=scheduler)


def moves(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
) -> None:
    """Limit the offices that may leave today's hubs, and give the saving at each limit."""
    _study(_read(reading, scenario), out, time_limit, kind="moves", scheduler=scheduler)


def hub_count(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
) -> None:
    """Limit the number of open hubs, and give the cost and the hubs chosen at each limit."""
    _study(_read(reading, scenario), out, time_limit, kind="hub-count", scheduler=scheduler)


def day_by_day(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
    list_out: ListOut = None,
) -> None:
    """Price today's plan on each day of the history, and plan each day anew."""
    network = _read(reading, scenario)
    _study(network, out, time_limit, list_out, kind="day-by-day", scheduler=scheduler)


def free_routing(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
    list_out: ListOut = None,
) -> None:
    """Let each consignment pick its own hubs, priced alone on all three legs."""
    network = _read(reading, scenario)
    _study(network, out, time_limit, list_out, kind="free-routing", scheduler=scheduler)


def business_case(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="A row per year.")],
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
    list_out: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="A row per set of hubs.")
    ] = None,
) -> None:
    """Give the cash flow, NPV and payback of the best plan found, against today's."""
    from postscen.studies.study import BASELINE

    network = _read(reading, scenario)
    study = _study(network, out, time_limit, list_out, kind="business-case", scheduler=scheduler)
    if not study.has_baseline_plan:
        raise typer.Exit(INFEASIBLE if study.cost(BASELINE).is_impossible else NO_PLAN)


def sweep(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Out,
    vary: Annotated[list[str], typer.Option(metavar=_AXIS_FORM, help=_AXIS_HELP)],
    time_limit: TimeLimit = None,
    scheduler: Scheduler = "",
) -> None:
    """Vary capacity, volume, tariff, a breakpoint, max_fill, or a price such as transfer_cost."""
    network = _read(reading, scenario)
    if len(vary) > 2:
        raise refusal("--vary", f"it is given {len(vary)} times. Sweep one input or two.")
    axes = tuple(_axis(text, network) for text in vary)
    _study(network, out, time_limit, kind="sweep", axes=axes, scheduler=scheduler)


def _axis(text: str, scenario: Scenario) -> "Axis":
    from postscen.studies.axes import TARGETS, axis_from

    what, *span = text.rsplit(":", 3)
    if axis := axis_from(what, span, scenario):
        return axis
    raise refusal("--vary", f'"{text}" cannot be used. Write {_AXIS_FORM} with {TARGETS}.')


def _study(
    scenario: Scenario,
    out: Path,
    time_limit: float | None,
    list_out: Path | None = None,
    **fields: Any,
) -> "Study":
    """Returns only if it has finished."""
    from postscen.studies.design import NOT_NEEDED, Design, Outcome
    from postscen.studies.kinds import KINDS, new_study
    from postscen.studies.running import run_study

    usual = KINDS[fields["kind"]].usual_seconds(scenario)
    seconds = Options(time_limit=time_limit).time_limit or usual
    study, outcomes = new_study(scenario, Design(time_limit=seconds, **fields)), {}
    outputs = Outputs([out, list_out])
    if not study.design.scheduler:
        prepare_solver()

    def keep(number: int, outcome: Outcome) -> None:
        is_new, outcomes[number] = number not in outcomes, outcome
        result = outcome.result
        state = status_label(result.status) if result else f"failed, {outcome.error}"
        state = "none left to solve" if outcome == NOT_NEEDED else state
        cost = f", {words.number(result.cost)}" if result and result.cost is not None else ""
        if is_new:
            say(f"{len(outcomes)}/{len(study.points)} {study.points[number].label}: {state}{cost}")
        with suppress(PermissionError):  # Excel locks a file that is opened for an early look
            write_file(out, _as_csv(study.with_outcomes(outcomes)))

    with interruptible() as cancelled:
        finished = run_study(study, keep, cancelled)
    if not finished:
        say("Stopped before the end.")
    ended = study.with_outcomes(outcomes)
    if outcomes:
        outputs.write(out, _as_csv(ended))
        for finding in (ended.statement, *ended.remarks()):
            say(finding)
    if list_out:
        (table,) = ended.lists().values()
        outputs.write(list_out, _for_scripts(table).to_csv(index=False).encode())
    outputs.exit_if_renamed()
    if not finished:
        raise typer.Exit(NO_PLAN)
    return ended


def _read(reading: ReadingOptions, path: Path) -> Scenario:
    variant = reading.read(path)
    warn_of_variance(variant)
    return variant.scenario


def _for_scripts(table: "pd.DataFrame") -> "pd.DataFrame":
    return with_plain_headings(table).rename(columns=guarded).map(guarded)


def _as_csv(study: "Study") -> bytes:
    table = _for_scripts(study.table)
    for position, (column, values) in enumerate(study.keys(list(table.index)).items()):
        table.insert(position, column, list(map(guarded_unless_number, values)))
    return table.to_csv(index=False).encode()
