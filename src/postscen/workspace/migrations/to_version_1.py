"""Version 1: scenarios with their networks and history, and jobs with what they found."""

import sqlite3

_TABLES = """
CREATE TABLE facts (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE networks (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
CREATE TABLE scenarios (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    parent TEXT REFERENCES scenarios (id) ON DELETE SET NULL,
    name TEXT NOT NULL,
    named INTEGER NOT NULL,
    note TEXT NOT NULL,
    network TEXT NOT NULL REFERENCES networks,
    changes TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    offices INTEGER NOT NULL,
    hubs INTEGER NOT NULL,
    revision INTEGER NOT NULL
);
CREATE TABLE history (
    number INTEGER PRIMARY KEY,
    scenario TEXT NOT NULL REFERENCES scenarios (id) ON DELETE CASCADE,
    network TEXT NOT NULL REFERENCES networks,
    changes TEXT NOT NULL
);
CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    scenario TEXT NOT NULL REFERENCES scenarios (id) ON DELETE CASCADE,
    network TEXT NOT NULL REFERENCES networks,
    changes TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    request TEXT NOT NULL,
    state TEXT NOT NULL,
    message TEXT NOT NULL DEFAULT '',
    created REAL NOT NULL,
    started REAL,
    cost REAL,
    lower_bound REAL,
    status TEXT,
    seconds REAL,
    start_plan TEXT,
    result TEXT
);
CREATE INDEX jobs_by_scenario ON jobs (scenario);
CREATE TABLE progress (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    seconds REAL NOT NULL,
    cost REAL,
    lower_bound REAL
);
CREATE INDEX progress_by_job ON progress (job);
CREATE TABLE points (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    number INTEGER NOT NULL,
    finished REAL NOT NULL,
    error TEXT NOT NULL,
    result TEXT,
    PRIMARY KEY (job, number)
)
"""


def migrate(connection: sqlite3.Connection) -> None:
    for statement in _TABLES.split(";"):  # executescript would end the transaction
        connection.execute(statement)
