"""Having the outside referee judge a result."""

import json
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


def stored_plan(shared, folder):
    """The plan that is stored beside a case, and what the referee says that it costs."""
    stored = folder.with_suffix(".json")
    line = [sys.executable, shared / "referee.py", folder, stored]
    cost = float(subprocess.run(line, capture_output=True, check=True).stdout.split()[-1])
    return postscen.Plan(**json.loads(stored.read_text("utf-8"))["plan"]), cost
