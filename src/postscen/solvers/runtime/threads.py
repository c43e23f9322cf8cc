"""A run's threads, which work in rounds."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Outcome = TypeVar("Outcome")


class Threads:
    def __init__(self, count: int) -> None:
        self.count = count
        self._pool = ThreadPoolExecutor(max(1, count - 1))  # the calling thread works too

    def run(self, tasks: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
        """Runs the tasks side by side. Methods merge the outcomes in order, never as they come,
        so that a seed gives the same plan whenever the clock does not cut a run short."""
        if self.count == 1 or len(tasks) <= 1:
            return [task() for task in tasks]
        if len(tasks) > self.count:
            return [*self.run(tasks[: self.count]), *self.run(tasks[self.count :])]
        futures = [self._pool.submit(task) for task in tasks[1:]]
        return [tasks[0](), *(future.result() for future in futures)]

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
