"""How commands talk to their user: exit codes, and messages and progress on standard error."""

import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from postscen.model import words
from postscen.model.result import Progress
from postscen.model.scenario import Scenario

BAD_INPUT, INFEASIBLE, NO_PLAN = 2, 3, 4


def redirect_in_utf_8() -> None:
    """Windows would write to a file or pipe in its code page, which lacks many names' letters."""
    if "PYTHONIOENCODING" in os.environ:
        return
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors=stream.errors)


def say(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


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
    parts = {"cost": progress.cost, "bound": words.rounded_down(progress.lower_bound or 0.0)}
    figures = [f"{name} {words.number(value)}" for name, value in parts.items() if value]
    gap = [] if progress.gap is None else [f"gap {words.proven_percent(progress.gap)}"]
    return "  ".join([f"{progress.seconds:.1f} s", *figures, *gap])


def prepare_solver(scenario: Scenario | None = None) -> None:
    from postscen.solvers.kernels.jit import is_cached
    from postscen.solvers.warm_up import compile_kernels

    with status("Loading the solver" if is_cached() else "Compiling the solver, this once"):
        compile_kernels(scenario)
