"""The command line: its commands, and the exit code for bad input."""

import inspect
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

from postscen.cli import backups, dashboard, reports, scenarios, studies
from postscen.cli.console import BAD_INPUT, NO_PLAN, redirect_in_utf_8, say
from postscen.cli.options import ReadingOptions
from postscen.model.errors import ScenarioError
from postscen.model.result import ProofError
from postscen.workspace.database import WorkspaceError


def _with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Spreads a command's `reading` argument into an option for each of its fields."""
    declared = inspect.signature(command).parameters
    shared = inspect.signature(ReadingOptions).parameters
    if "reading" not in declared:
        return command

    @wraps(command)
    def run(**arguments: Any) -> None:
        reading = ReadingOptions(**{name: arguments.pop(name) for name in shared})
        command(reading=reading, **arguments)

    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for parameter in (*declared.values(), *shared.values())
        if parameter.name != "reading"
    ]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


cli = typer.Typer(
    help="What-if analysis of a postal network. With no command, opens the dashboard.",
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_study = typer.Typer(help="Solve many what-ifs in one go.", no_args_is_help=True)
cli.add_typer(_study, name="study")
for _group, _commands in (
    (cli, (dashboard.app, scenarios.solve, scenarios.evaluate, scenarios.check, scenarios.convert)),
    (cli, (scenarios.generate, reports.report, backups.backup, backups.restore)),
    (_study, (studies.hub_outage, studies.add_capacity, studies.sweep, studies.sensitivity)),
    (_study, (studies.moves, studies.hub_count, studies.day_by_day, studies.free_routing)),
    (_study, (studies.business_case,)),
):
    for _command in _commands:
        _group.command()(_with_reading_options(_command))


def main() -> None:
    redirect_in_utf_8()
    arguments = sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
        arguments.insert(0, "app")
    try:
        cli(arguments, prog_name="postscen")
    except (ScenarioError, WorkspaceError) as error:
        say(error)
        sys.exit(BAD_INPUT)
    except ProofError as error:
        say(error)
        sys.exit(1)
    except MemoryError:
        say("Out of memory. Close other programs, or use fewer offices or hubs.")
        sys.exit(NO_PLAN)
    except OSError as error:
        remedy = "Check the path and the free space, and close the file in other programs."
        say(f"{error.filename or 'A file'}: {error.strerror}. {remedy}")
        sys.exit(BAD_INPUT)
