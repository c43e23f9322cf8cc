"""Stored scenarios: a base network, kept once however many use it, and a list of changes."""

import hashlib
import sqlite3
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, count

from postscen.files.writing.packed import pack, unpack
from postscen.model.changes import CHANGES, Change
from postscen.model.scenario import Scenario
from postscen.model.variants.reapplying import carried
from postscen.model.variants.variant import Variant
from postscen.workspace.database import Database, WorkspaceError, damaged, new_id
from postscen.workspace.names import short_name


class ConflictError(WorkspaceError):
    """The scenario was edited elsewhere after it was last shown."""


@dataclass(frozen=True)
class Entry:
    """One revision of a stored scenario."""

    number: int
    id: str
    parent: str | None
    name: str
    named: bool  # by the user; otherwise the name follows the changes
    note: str
    network: str
    changes: str
    fingerprint: str
    offices: int
    hubs: int
    revision: int


class Scenarios:
    def __init__(self, database: Database) -> None:
        self.database = database
        self._network = lru_cache(maxsize=6)(self._load_network)
        self._variant = lru_cache(maxsize=12)(self._load_variant)

    def all(self) -> list[Entry]:
        """In the order of their making, with each variant after its parent."""
        rows = self.database.rows("SELECT * FROM scenarios ORDER BY number DESC")
        children: dict[str | None, list[Entry]] = {}
        for row in rows:
            children.setdefault(row["parent"], []).append(Entry(**row))
        ordered, stack = [], children.get(None, [])
        while stack:
            ordered.append(stack.pop())
            stack += children.get(ordered[-1].id, [])
        return ordered

    def get(self, scenario: str | None) -> Entry | None:
        rows = self.database.rows("SELECT * FROM scenarios WHERE id = ?", scenario)
        return Entry(**rows[0]) if rows else None

    def variant(self, network: str, changes: str) -> Variant:
        return self._variant(network, changes)

    def open(self, entry: Entry) -> Variant:
        return self._variant(entry.network, entry.changes)

    def export(self, entry: Entry) -> Variant:
        variant = self.open(entry)
        return Variant(variant.base.named(entry.name, entry.note), variant.changes)

    def add(self, variant: Variant) -> Entry:
        content, settings = pack(variant.base), variant.base.settings
        with self.database.writing() as connection:
            network = _keep_network(connection, content)
            return _insert(connection, None, settings.name, True, settings.note, network, variant)

    def add_once(self, networks: Sequence[Scenario], fact: str) -> None:
        """Unless the workspace has this fact, which it then gets. Two servers may try at once."""
        made = [(Variant(network), pack(network)) for network in networks]
        with self.database.writing() as connection:
            if connection.execute("INSERT OR IGNORE INTO facts VALUES (?, '1')", (fact,)).rowcount:
                for variant, content in made:
                    settings, network = variant.base.settings, _keep_network(connection, content)
                    _insert(connection, None, settings.name, True, settings.note, network, variant)

    def branch(self, parent: Entry, changes: Sequence[Change], network: str | None = None) -> Entry:
        """A variant with its own copy of the changes, so later edits of either leave the other."""
        network = network or parent.network
        variant = self._variant(network, _as_json(changes))
        name = self.made_up_name(parent, variant)
        with self.database.writing() as connection:
            return _insert(connection, parent.id, name, False, "", network, variant)

    def duplicate(self, entry: Entry) -> Entry:
        name, variant = f"{entry.name} (copy)", self.open(entry)
        with self.database.writing() as connection:
            return _insert(connection, entry.parent, name, True, entry.note, entry.network, variant)

    def describe(self, entry: Entry, name: str, note: str) -> None:
        with self.database.writing() as connection:
            edits = (("name", name.strip() or entry.name, entry.name), ("note", note, entry.note))
            for column, new, old in edits:
                query = f"UPDATE scenarios SET {column} = ? WHERE id = ? AND {column} = ?"
                if new != old and not connection.execute(query, (new, entry.id, old)).rowcount:
                    raise ConflictError(f"The {column} was changed in another tab. Look again.")
            if edits[0][1] != entry.name:
                connection.execute("UPDATE scenarios SET named = 1 WHERE id = ?", (entry.id,))

    def edit(self, entry: Entry, changes: Sequence[Change]) -> Entry:
        """Raises ConflictError unless `entry` is the latest revision."""
        return self._revise(entry, entry.network, _as_json(changes), None)

    def can_undo(self, entry: Entry) -> bool:
        return bool(self.database.rows("SELECT 1 FROM history WHERE scenario = ?", entry.id))

    def undo(self, entry: Entry) -> Entry:
        query = "SELECT * FROM history WHERE scenario = ? ORDER BY number DESC LIMIT 1"
        for row in self.database.rows(query, entry.id):
            return self._revise(entry, row["network"], row["changes"], row["number"])
        return entry

    def reapply(self, entry: Entry, base: Entry) -> Entry:
        """A variant of `base` with the changes of `entry` after its own.

        Only a change that came by branching, and that `base` has too, is not made again. It comes
        from the nearest scenario that both descend from, or else from the parent of `entry`.
        """
        of_base = {ancestor.id for ancestor in self._lineage(base)}
        common = (ancestor for ancestor in self._lineage(entry) if ancestor.id in of_base)
        origin = next(common, None) or self.get(entry.parent)
        target = self.open(base)
        changes = carried(self.open(entry), target, self.open(origin).changes if origin else ())
        return self.branch(base, [*target.changes, *changes])

    def made_up_name(self, parent: Entry | None, variant: Variant) -> str:
        """The changes in force that the variant does not have from its parent."""
        inherited = [step.change for step in self.open(parent).steps_in_force] if parent else []
        added = []
        for step in variant.steps_in_force:
            if step.change in inherited:
                inherited.remove(step.change)
            elif not step.change.corrects_today:
                added.append(step)
        return short_name(added, parent.name if parent else variant.base.name)

    def delete(self, entry: Entry) -> None:
        """Its runs and studies go with it. Its variants stay whole, under its own parent."""
        with self.database.writing() as connection:
            move = "UPDATE scenarios SET parent = (SELECT parent FROM scenarios WHERE id = :id)"
            connection.execute(f"{move}, named = 1 WHERE parent = :id", {"id": entry.id})
            connection.execute("DELETE FROM scenarios WHERE id = ?", (entry.id,))
            connection.execute(
                "DELETE FROM networks WHERE digest NOT IN (SELECT network FROM scenarios "
                "UNION SELECT network FROM history UNION SELECT network FROM jobs)"
            )

    def _lineage(self, entry: Entry | None) -> Iterator[Entry]:
        """The entry, its parent, and so on."""
        while entry:
            yield entry
            entry = self.get(entry.parent)

    def _revise(self, entry: Entry, network: str, changes: str, undone: int | None) -> Entry:
        variant = self._variant(network, changes)
        name = self.made_up_name(self.get(entry.parent), variant) if entry.parent else entry.name
        with self.database.writing() as connection:
            updated = connection.execute(
                "UPDATE scenarios SET name = CASE WHEN named THEN name ELSE ? END, network = ?, "
                "changes = ?, fingerprint = ?, offices = ?, hubs = ?, revision = revision + 1 "
                "WHERE id = ? AND revision = ?",
                (name, network, changes, *_summary(variant), entry.id, entry.revision),
            )
            if not updated.rowcount:
                raise ConflictError(
                    "This scenario was changed or deleted in another tab, so that was not done. "
                    "Look at it, and try again."
                )
            if undone is None:
                before = entry.id, entry.network, entry.changes
                connection.execute("INSERT INTO history VALUES (NULL, ?, ?, ?)", before)
            else:
                connection.execute("DELETE FROM history WHERE number = ?", (undone,))
            return _entry(connection, entry.id)

    def _load_network(self, digest: str) -> Scenario:
        rows = self.database.rows("SELECT content FROM networks WHERE digest = ?", digest)
        if not rows:
            raise ConflictError("This scenario was deleted in another tab.")
        try:
            return unpack(rows[0]["content"])
        except (zipfile.BadZipFile, zlib.error, KeyError, ValueError) as error:
            raise damaged(self.database.path) from error

    def _load_variant(self, network: str, changes: str) -> Variant:
        return Variant(self._network(network), CHANGES.validate_json(changes))


def _as_json(changes: Sequence[Change]) -> str:
    return CHANGES.dump_json(tuple(changes)).decode()


def _summary(variant: Variant) -> tuple[str, int, int]:
    scenario = variant.scenario
    return scenario.fingerprint, len(scenario.offices), len(scenario.hubs)


def _keep_network(connection: sqlite3.Connection, content: bytes) -> str:
    digest = hashlib.sha256(content).hexdigest()
    connection.execute("INSERT OR IGNORE INTO networks VALUES (?, ?)", (digest, content))
    return digest


def _insert(
    connection: sqlite3.Connection,
    parent: str | None,
    name: str,
    named: bool,
    note: str,
    network: str,
    variant: Variant,
) -> Entry:
    taken = {row["name"] for row in connection.execute("SELECT name FROM scenarios")}
    if named:
        name = next(n for n in chain([name], (f"{name} ({n})" for n in count(2))) if n not in taken)
    values = new_id(), parent, name, named, note, network, _as_json(variant.changes)
    try:
        statement = "INSERT INTO scenarios VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 1)"
        connection.execute(statement, (*values, *_summary(variant)))
    except sqlite3.IntegrityError as error:
        raise ConflictError("This scenario was deleted in another tab.") from error
    return _entry(connection, values[0])


def _entry(connection: sqlite3.Connection, scenario: str) -> Entry:
    return Entry(
        **connection.execute("SELECT * FROM scenarios WHERE id = ?", (scenario,)).fetchone()
    )
