"""The workspace's schema. Step n takes it from version n to n + 1; released steps never change."""

import sqlite3
from collections.abc import Callable

from postscen.workspace.migrations import to_version_1, to_version_2, to_version_3

MIGRATIONS: tuple[Callable[[sqlite3.Connection], None], ...] = (
    to_version_1.migrate,
    to_version_2.migrate,
    to_version_3.migrate,
)
