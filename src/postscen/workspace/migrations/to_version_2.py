"""Version 2: a job keeps its scenario's name and a study its points, and locks have a table."""

import sqlite3
import zipfile
import zlib
from functools import lru_cache

from postscen.files.writing.packed import unpack
from postscen.model.changes import CHANGES
from postscen.model.result import Result
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant


def migrate(connection: sqlite3.Connection) -> None:
    @lru_cache(maxsize=2)
    def network_of(digest: str) -> Scenario | None:
        query = "SELECT content FROM networks WHERE digest = ?"
        try:
            return unpack(connection.execute(query, (digest,)).fetchone()[0])
        except (zipfile.BadZipFile, zlib.error, KeyError, ValueError):
            return None  # reported when it is opened; the other scenarios stay usable

    def scenario_of(row: sqlite3.Row) -> Scenario | None:
        base = network_of(row["network"])
        return base and Variant(base, CHANGES.validate_json(row["changes"])).scenario

    connection.execute("ALTER TABLE jobs ADD COLUMN name TEXT NOT NULL DEFAULT ''")
    connection.execute("ALTER TABLE jobs ADD COLUMN what_ifs TEXT")
    # These two changes once reordered the locks, which the fingerprint holds in order.
    reordered = "changes LIKE '%lock_office%' OR changes LIKE '%adopt_plan%'"
    for table in ("scenarios", "jobs"):
        query = f"SELECT DISTINCT network, changes FROM {table} WHERE {reordered} ORDER BY network"
        for row in connection.execute(query).fetchall():
            if scenario := scenario_of(row):
                update = f"UPDATE {table} SET fingerprint = ? WHERE network = ? AND changes = ?"
                connection.execute(update, (scenario.fingerprint, *row))
    query = "SELECT id, network, changes, request FROM jobs WHERE kind = 'study' ORDER BY network"
    for row in connection.execute(query).fetchall():
        if scenario := scenario_of(row):
            _keep_points(connection, row, scenario)


def _keep_points(connection: sqlite3.Connection, job: sqlite3.Row, scenario: Scenario) -> None:
    from postscen.studies.design import POINTS, Design  # slow to import, and seldom needed
    from postscen.studies.kinds import new_study
    from postscen.workspace.migrations.version_1_points import points_of

    design = Design.model_validate_json(job["request"])
    query = "SELECT result FROM points WHERE job = ? AND number = 0"
    if baseline := connection.execute(query, (job["id"],)).fetchone():
        plan = Result.from_json(baseline[0]).plan if baseline[0] else None
        points = tuple(points_of(design, scenario, plan))
    else:  # nothing has been solved, so no outcome depends on the old list
        points = tuple(new_study(scenario, design).points)
    update = "UPDATE jobs SET what_ifs = ? WHERE id = ?"
    connection.execute(update, (POINTS.dump_json(points).decode(), job["id"]))
