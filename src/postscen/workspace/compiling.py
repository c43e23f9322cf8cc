"""Telling when kernels are being compiled, which may take far longer than a run's time limit."""

from collections.abc import Callable

from numba.core import event


class _Listener(event.Listener):
    """Numba compiles under one lock, and a kernel's callees within its own compilation."""

    def __init__(self, report: Callable[[bool], None]) -> None:
        self._report, self._depth = report, 0

    def on_start(self, _: event.Event) -> None:
        self._depth += 1
        if self._depth == 1:
            self._report(True)

    def on_end(self, _: event.Event) -> None:
        self._depth -= 1
        if not self._depth:
            self._report(False)


def watch_compiling(report: Callable[[bool], None]) -> None:
    """`report` hears when each compilation starts and ends. Loading compiled code is none."""
    event.register("numba:compile", _Listener(report))
