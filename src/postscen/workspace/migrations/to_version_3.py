"""Version 3: a run has a rank in the queue, and may be an aid or part of a comparison."""

import json
import sqlite3

_NO_PLAN = '{"outbound": {}, "inbound": {}}'  # only comparisons started from it
_ONE_PRESS_SECONDS = 1.0


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute("ALTER TABLE jobs ADD COLUMN rank INTEGER NOT NULL DEFAULT 0")
    connection.execute("ALTER TABLE jobs ADD COLUMN comparison INTEGER")
    connection.execute("ALTER TABLE jobs ADD COLUMN is_aid INTEGER NOT NULL DEFAULT 0")
    query = "SELECT id, scenario, fingerprint, request, created FROM jobs WHERE start_plan = ?"
    group: dict[str, sqlite3.Row] = {}
    for run in connection.execute(f"{query} ORDER BY id", (_NO_PLAN,)).fetchall():
        method = json.loads(run["request"])["method"]
        if method in group or not all(_queued_together(run, other) for other in group.values()):
            group = {}
        group[method] = run
        first = next(iter(group.values()))
        connection.execute("UPDATE jobs SET comparison = ? WHERE id = ?", (first["id"], run["id"]))


def _queued_together(run: sqlite3.Row, other: sqlite3.Row) -> bool:
    def terms(row: sqlite3.Row) -> tuple[object, ...]:
        return row["scenario"], row["fingerprint"], json.loads(row["request"])["time_limit"]

    return terms(run) == terms(other) and run["created"] - other["created"] < _ONE_PRESS_SECONDS
