"""Having the outside referee judge a result."""

import subprocess
import sys

import postscen


def verdict(shared, folder, scenario, result):
    """Starts with "ok", or else lists the faults."""
    postscen.save(scenario, folder)
    (file := folder.with_suffix(".json")).write_text(result.to_json(), "utf-8")
    line = [sys.executable, shared / "referee.py", folder, file]
    done = subprocess.run(line, capture_output=True, text=True)
    return done.stdout + done.stderr
