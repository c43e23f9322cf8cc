"""Running one command in a process of its own, for its output, time and peak memory.

Peak memory includes about 260 MB of libraries.
"""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

import postscen


@dataclass(frozen=True)
class Measured:
    result: dict[str, Any]  # empty if the command was killed or wrote nothing
    wall_seconds: float
    megabytes: float


def measure(arguments: list[object], kill_after: float) -> Measured:
    """Runs Python with these arguments and `--out FILE`, and reads that JSON file.

    A command that fails ends the benchmark, so that it is not taken for one that found no plan.
    """
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as errors:
        out, began, peak = Path(folder, "result.json"), time.perf_counter(), 0
        command = [sys.executable, *map(str, arguments), "--out", str(out)]
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        was_killed = False
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            if time.perf_counter() - began > kill_after:
                process.kill()
                was_killed = True
            time.sleep(0.02)
        if process.returncode and not (was_killed or out.exists()):
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode(errors='replace')}")
        result = json.loads(out.read_text("utf-8")) if out.exists() else {}
        return Measured(result, time.perf_counter() - began, peak / 2**20)


def solve(scenario: Path, method: str, limit: float) -> Measured:
    options = ["--method", method, "--time-limit", limit]
    return measure(["-m", "postscen", "solve", scenario, *options], 2 * limit + 120)


def exact_outcome(scenario: postscen.Scenario, seconds: float) -> str:
    """In this process: the proven gap, or else how the run was settled and when."""
    result = postscen.solve(scenario, "exact", time_limit=seconds)
    if result.status == "feasible" and result.gap is not None:
        return f"{result.gap:.2%}"
    return f"{result.status}, {result.seconds:.1f} s"


def print_row(*cells: object, heading: bool = False) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
    if heading:
        print("|---" * len(cells) + "|")


def percent(fraction: float | None) -> str:
    return "none" if fraction is None else f"{round(fraction * 100, 3) + 0.0:.3f}%"
