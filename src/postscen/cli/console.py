"""What commands share: messages and progress on standard error, and reading with options."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console
from rich.text import Text

from postscen.model import words
from postscen.model.errors import refusal
from postscen.model.presets import PRESETS
from postscen.model.result import Progress
from postscen.model.variant import Variant

if TYPE_CHECKING:
    from postscen.files.choices import Choices

BAD_INPUT, INFEASIBLE, NO_PLAN = 2, 3, 4

_PANEL = "Reading other people's spreadsheets"

ScenarioPath = Annotated[
    Path, typer.Argument(metavar="SCENARIO", help="A folder, zip or workbook.")
]
TimeLimit = Annotated[float | None, typer.Option(metavar="S", help="Seconds for each solve.")]


def say(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def _option(metavar: str, text: str) -> typer.models.OptionInfo:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=_PANEL)


@dataclass(frozen=True)
class ReadingOptions:
    """These become options of every command that reads a scenario."""

    encoding: Annotated[str | None, _option("NAME", "For text that is not Unicode.")] = None
    decimal: Annotated[str | None, _option("MARK", 'Settles 1,234: "." or ",".')] = None
    sheet: Annotated[list[str] | None, _option("NAME=TABLE", "What a sheet or file holds.")] = None
    column: Annotated[list[str] | None, _option("TABLE.HEADING=COLUMN", "Maps a heading.")] = None
    hubs: Annotated[str | None, _option("A,B", "Offices to use as hubs, with no hubs table.")] = (
        None
    )
    tariffs: Annotated[str | None, _option("PRESET", "With no tariffs table.")] = None
    country: Annotated[str | None, _option("CC", "For places without coordinates.")] = None
    accept_places: Annotated[
        bool,
        typer.Option("--accept-places", help="Take the likeliest city.", rich_help_panel=_PANEL),
    ] = False

    def choices(self) -> "Choices":
        from postscen.files.choices import IGNORE, Choices
        from postscen.files.headings import COLUMN_NAMES, columns_of
        from postscen.geo.cities import country_code

        _one_of("--decimal", self.decimal, [".", ","])
        _one_of("--tariffs", self.tariffs, list(PRESETS))
        if self.country and not country_code(self.country):
            raise refusal("--country", f'"{self.country}" is not known. Enter a code such as DE.')
        tables, columns = {}, dict[str, dict[str, str]]()
        for text in self.sheet or ():
            name, _, table = text.rpartition("=")
            tables[name] = _one_of("--sheet", table, [*COLUMN_NAMES, IGNORE])
        for text in self.column or ():
            place, _, column = text.rpartition("=")
            table, _, heading = place.partition(".")
            known = [*columns_of(_one_of("--column", table, list(COLUMN_NAMES))), IGNORE]
            columns.setdefault(table, {})[heading] = _one_of("--column", column, known)
        return Choices(
            encoding=self.encoding,
            decimal=self.decimal,
            tables=tables,
            columns=columns,
            hubs=dict.fromkeys(filter(None, map(str.strip, (self.hubs or "").split(",")))),
            tariff_preset=self.tariffs,
            country=self.country,
            accept_places=self.accept_places,
        )

    def read(self, path: Path) -> Variant:
        from postscen.files.reader import read_path

        with status(f"Reading {path.name}"):
            reading = read_path(path, self.choices())
        for note in reading.log.notes:
            say(f"Note: {note}")
        for warning in reading.log.warnings:
            say(f"Warning: {warning}")
        return reading.checked()


def _one_of(option: str, value: str | None, known: list[str]) -> str:
    if value is not None and value not in known:
        listed = " or ".join(f'"{name}"' for name in known)
        raise refusal(option, f'"{value}" is not known. Use {listed}.')
    return value or ""


@contextmanager
def status(message: str) -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal. In a log, the latest message every few seconds."""
    console = Console(stderr=True)
    if console.is_terminal:
        with console.status(Text(message)) as spinner:
            yield lambda text: spinner.update(Text(text))
        return
    latest, done = [message], threading.Event()

    def repeat() -> None:
        while not done.wait(2):
            if latest:
                say(latest.pop())

    threading.Thread(target=repeat, daemon=True).start()
    try:
        yield lambda text: latest.__setitem__(slice(None), [text])
    finally:
        done.set()


@contextmanager
def interruptible() -> Iterator[Callable[[], bool]]:
    """The first Ctrl+C asks the work to stop and keep what it has; a second ends it."""
    asked, usual = threading.Event(), signal.getsignal(signal.SIGINT)

    def ask(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, ask)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, usual)


def progress_line(progress: Progress) -> str:
    parts = {"cost": progress.cost, "bound": progress.lower_bound}
    figures = [f"{name} {words.number(value)}" for name, value in parts.items() if value]
    gap = [] if progress.gap is None else [f"gap {words.proven_percent(progress.gap)}"]
    return "  ".join([f"{progress.seconds:.1f} s", *figures, *gap])


def prepare_solver() -> None:
    from postscen.solvers.kernels.jit import is_cached
    from postscen.solvers.warm_up import compile_kernels

    with status("Loading the solver" if is_cached() else "Compiling the solver, this once"):
        compile_kernels()
