"""The queue of runs and studies, and what they found.

A job keeps the exact content that it solves, so editing its scenario puts it out of date but
never makes it wrong.
"""

import json
import sqlite3
import time
from collections.abc import Sequence
from dataclasses import asdict, fields, replace

from postscen.model.result import Plan, Progress, Result, best_bound, status_of
from postscen.solvers.methods import Options
from postscen.studies.design import POINTS, Outcome, Point
from postscen.studies.study import Study
from postscen.workspace.database import Database
from postscen.workspace.job import Job, Rank, State
from postscen.workspace.scenarios import ConflictError, Entry

_COLUMNS = ", ".join(field.name for field in fields(Job))
_UNDER_WAY = "state IN ('running', 'stopping')"
_BORROWED = "Its plan was found for another scenario, and is better here too."
_TURN = "ORDER BY kind, rank DESC, id"
_HAS_ANSWER = "(cost NOT NULL OR status = 'infeasible')"
_BEST_FIRST = "ORDER BY cost IS NULL, round(cost, 6), lower_bound DESC, id DESC"


class Jobs:
    def __init__(self, database: Database) -> None:
        self.database = database

    def get(self, job: int | None) -> Job | None:
        return next(iter(self._where("id = ?", job)), None)

    def of(self, entry: Entry, kind: str = "run") -> list[Job]:
        """Newest first."""
        of_scenario = "scenario = ? AND kind = ? AND NOT is_aid"
        return self._where(f"{of_scenario} ORDER BY id DESC", entry.id, kind)

    def on_inputs(self, fingerprint: str) -> list[Job]:
        """The runs of every scenario."""
        return self._where("kind = 'run' AND fingerprint = ?", fingerprint)

    def live(self) -> list[Job]:
        """In the order of their turn: single runs go before studies."""
        return self._where(f"state = 'queued' OR {_UNDER_WAY} {_TURN}")

    def is_outranked(self, job: Job) -> bool:
        """Whether a run is waiting that this one has to pause for."""
        return bool(self._where("state = 'queued' AND kind = 'run' AND rank > ?", job.rank))

    def best(self, entry: Entry) -> Job | None:
        """The up-to-date run with the cheapest plan, or else one that proved there is none."""
        fresh = f"scenario = ? AND fingerprint = ? AND NOT is_aid AND {_HAS_ANSWER}"
        found = self._where(f"{fresh} {_BEST_FIRST} LIMIT 1", entry.id, entry.fingerprint)
        return self.with_best_bound(found[0]) if found else None

    def best_anywhere(self, fingerprint: str) -> Job | None:
        found = self._where(f"fingerprint = ? AND {_HAS_ANSWER} {_BEST_FIRST} LIMIT 1", fingerprint)
        return self.with_best_bound(found[0]) if found else None

    def best_finished(self, fingerprint: str) -> Job | None:
        """Among the whole runs of every scenario with these inputs."""
        whole = f"fingerprint = ? AND state = 'done' AND {_HAS_ANSWER}"
        return next(iter(self._where(f"{whole} {_BEST_FIRST} LIMIT 1", fingerprint)), None)

    def with_best_bound(self, job: Job) -> Job:
        """A bound is a fact about the inputs, whichever of the scenario's runs proved it."""
        if job.cost is None:
            return job
        query = "SELECT lower_bound FROM jobs WHERE scenario = ? AND fingerprint = ?"
        rows = self.database.rows(query, job.scenario, job.fingerprint)
        bound = best_bound((row[0] for row in rows), job.cost)
        return replace(job, lower_bound=bound, status=status_of(job.cost, bound))

    def result(self, job: Job) -> Result | None:
        """The final result or, until there is one, the best so far."""
        rows = self.database.rows("SELECT result FROM jobs WHERE id = ?", job.id)
        return Result.from_json(rows[0][0]) if rows and rows[0][0] else None

    def start_plan(self, job: Job) -> Plan | None:
        rows = self.database.rows("SELECT start_plan FROM jobs WHERE id = ?", job.id)
        return Plan(**json.loads(rows[0][0])) if rows and rows[0][0] else None

    def progress(self, job: Job) -> list[Progress]:
        query = "SELECT seconds, cost, lower_bound FROM progress WHERE job = ? ORDER BY rowid"
        return [Progress(*row) for row in self.database.rows(query, job.id)]

    def points(self, job: Job) -> tuple[Point, ...]:
        """As they were listed when the study was queued, which is what its outcomes are about."""
        rows = self.database.rows("SELECT what_ifs FROM jobs WHERE id = ?", job.id)
        if not rows:
            raise ConflictError("This scenario was deleted in another tab.")
        return POINTS.validate_json(rows[0][0])

    def outcomes(self, job: Job) -> dict[int, Outcome]:
        return {
            row["number"]: Outcome(row["result"] and Result.from_json(row["result"]), row["error"])
            for row in self.database.rows("SELECT * FROM points WHERE job = ?", job.id)
        }

    def finishing_times(self, job: Job) -> list[float]:
        query = "SELECT finished FROM points WHERE job = ? ORDER BY finished"
        return [row[0] for row in self.database.rows(query, job.id)]

    def queue_run(
        self,
        entry: Entry,
        options: Options,
        start: Plan | None = None,
        rank: Rank = Rank.CHOSEN,
        is_aid: bool = False,
    ) -> int:
        with self.database.writing() as connection:
            job = _insert(connection, "run", entry, _request(options), start, "queued", rank)
            connection.execute("UPDATE jobs SET is_aid = ? WHERE id = ?", (is_aid, job))
            return job

    def queue_together(self, entry: Entry, runs: Sequence[Options], start: Plan) -> None:
        """As one comparison of methods."""
        with self.database.writing() as connection:
            ids = [
                _insert(connection, "run", entry, _request(run), start, "queued") for run in runs
            ]
            update = "UPDATE jobs SET comparison = ? WHERE id = ?"
            connection.executemany(update, [(ids[0], job) for job in ids])

    def queue_study(self, entry: Entry, study: Study) -> int:
        design, points = study.design.model_dump_json(), POINTS.dump_json(tuple(study.points))
        with self.database.writing() as connection:
            job = _insert(connection, "study", entry, design, None, "queued")
            connection.execute("UPDATE jobs SET what_ifs = ? WHERE id = ?", (points.decode(), job))
            return job

    def record(
        self, entry: Entry, options: Options, result: Result, rank: Rank = Rank.CHOSEN
    ) -> None:
        """Files a result found elsewhere, such as a study's point, as a finished run."""
        with self.database.writing() as connection:
            job = _insert(connection, "run", entry, _request(options), None, "done", rank)
            _set_result(connection, job, result)

    def record_beside(self, job: Job, result: Result) -> None:
        """Files a better result for a run's inputs as a further run."""
        copied = "kind, scenario, name, network, changes, fingerprint, request, rank, is_aid"
        with self.database.writing() as connection:
            cursor = connection.execute(
                f"INSERT INTO jobs ({copied}, state, created, message) "
                f"SELECT {copied}, 'done', ?, ? FROM jobs WHERE id = ?",
                (time.time(), _BORROWED, job.id),
            )
            if cursor.rowcount and cursor.lastrowid:
                _set_result(connection, cursor.lastrowid, result)

    def delete_study(self, job: int) -> None:
        """One that is under way stops."""
        self.database.change("DELETE FROM jobs WHERE id = ? AND kind = 'study'", job)

    def stop(self, job: int) -> None:
        self.database.change(
            "UPDATE jobs SET state = CASE state WHEN 'queued' THEN 'stopped' ELSE 'stopping' END "
            "WHERE id = ? AND state IN ('queued', 'running')",
            job,
        )

    def resume(self, job: int) -> None:
        """Queues a study again. Its failed points get another try."""
        with self.database.writing() as connection:
            queue = "UPDATE jobs SET state = 'queued', message = '' WHERE id = ? AND kind = 'study'"
            if connection.execute(f"{queue} AND NOT {_UNDER_WAY}", (job,)).rowcount:
                connection.execute("DELETE FROM points WHERE job = ? AND result IS NULL", (job,))

    def claim(self) -> Job | None:
        if not self.database.rows("SELECT 1 FROM jobs WHERE state = 'queued' LIMIT 1"):
            return None
        with self.database.writing() as connection:
            first = f"SELECT id FROM jobs WHERE state = 'queued' {_TURN} LIMIT 1"
            if (found := connection.execute(first).fetchone()) is None:
                return None
            start = "UPDATE jobs SET state = 'running', started = ? WHERE id = ?"
            connection.execute(start, (time.time(), found["id"]))
            query = f"SELECT {_COLUMNS} FROM jobs WHERE id = ?"
            return Job(**connection.execute(query, (found["id"],)).fetchone())

    def save_progress(self, job: Job, points: Sequence[Progress], result: Result | None) -> None:
        with self.database.writing() as connection:
            query = f"SELECT 1 FROM jobs WHERE id = ? AND {_UNDER_WAY}"
            if connection.execute(query, (job.id,)).fetchone():
                rows = [(job.id, p.seconds, p.cost, p.lower_bound) for p in points]
                connection.executemany("INSERT INTO progress VALUES (?, ?, ?, ?)", rows)
                if result:
                    _set_result(connection, job.id, result)

    def forget_progress(self, job: Job) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM progress WHERE job = ?", (job.id,))
            cleared = (
                "cost = NULL, lower_bound = NULL, status = NULL, seconds = NULL, result = NULL"
            )
            connection.execute(f"UPDATE jobs SET {cleared} WHERE id = ?", (job.id,))

    def save_outcome(self, job: Job, number: int, outcome: Outcome) -> None:
        result = outcome.result and outcome.result.to_json()
        with self.database.writing() as connection:
            statement = "REPLACE INTO points SELECT id, ?, ?, ?, ? FROM jobs WHERE id = ?"
            connection.execute(statement, (number, time.time(), outcome.error, result, job.id))
            connection.execute("UPDATE jobs SET message = '' WHERE id = ?", (job.id,))

    def end(self, job: Job, state: State, message: str = "") -> None:
        """`queued` puts a job back in line, unless it has been told to stop meanwhile."""
        self.database.change(
            "UPDATE jobs SET message = ?, state = CASE WHEN state = 'stopping' AND ? != 'done' "
            f"THEN 'stopped' ELSE ? END WHERE id = ? AND {_UNDER_WAY}",
            *(message, state, state, job.id),
        )

    def _where(self, condition: str, *values: object) -> list[Job]:
        rows = self.database.rows(f"SELECT {_COLUMNS} FROM jobs WHERE {condition}", *values)
        return [Job(**row) for row in rows]


def _request(options: Options) -> str:
    return json.dumps(asdict(options))


def _insert(
    connection: sqlite3.Connection,
    kind: str,
    entry: Entry,
    request: str,
    start: Plan | None,
    state: State,
    rank: Rank = Rank.CHOSEN,
) -> int:
    content = entry.id, entry.name, entry.network, entry.changes, entry.fingerprint
    plan = start and json.dumps(start.stored())
    try:
        cursor = connection.execute(
            "INSERT INTO jobs (kind, scenario, name, network, changes, fingerprint, request, "
            "state, created, start_plan, rank) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (kind, *content, request, state, time.time(), plan, int(rank)),
        )
    except sqlite3.IntegrityError as error:
        raise ConflictError("This scenario was deleted in another tab.") from error
    return int(cursor.lastrowid or 0)


def _set_result(connection: sqlite3.Connection, job: int, result: Result) -> None:
    connection.execute(
        "UPDATE jobs SET cost = ?, lower_bound = ?, status = ?, seconds = ?, result = ? "
        "WHERE id = ?",
        (result.cost, result.lower_bound, result.status, result.seconds, result.to_json(), job),
    )
