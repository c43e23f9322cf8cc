"""Correcting today in a network and in all its variants at once.

Were one of them left out, or could Undo on What if take a correction from one alone, the
difference between the two would be shown as a saving or a cost.
"""

from collections.abc import Sequence

from postscen.model.changes import CHANGES, Change
from postscen.model.variants.corrections import Era
from postscen.workspace.scenarios import ConflictError, Entry, Scenarios


def correct_today(
    scenarios: Scenarios, entry: Entry, era: Era, corrections: Sequence[Change]
) -> None:
    """Gives this era of the entry these corrections in place of its own. Raises ConflictError
    unless `entry` is the latest revision."""

    def corrected(changes: str) -> str:
        listed = era.in_list(CHANGES.validate_json(changes), corrections)
        return CHANGES.dump_json(tuple(listed)).decode()

    updates = []
    for member in [entry, *relatives(scenarios, entry)]:
        changes = corrected(member.changes)
        fingerprint = scenarios.variant(member.network, changes).scenario.fingerprint
        updates.append((changes, fingerprint, member.id, member.revision))
    with scenarios.database.writing() as connection:
        for update in updates:
            statement = (
                "UPDATE scenarios SET changes = ?, fingerprint = ?, revision = revision + 1 "
                "WHERE id = ? AND revision = ?"
            )
            if not connection.execute(statement, update).rowcount:
                raise ConflictError("This network was changed in another tab. Try again.")
            query = "SELECT number, changes FROM history WHERE scenario = ? AND network = ?"
            for number, changes in connection.execute(query, (update[2], entry.network)).fetchall():
                earlier = corrected(changes), number
                connection.execute("UPDATE history SET changes = ? WHERE number = ?", earlier)


def relatives(scenarios: Scenarios, entry: Entry) -> list[Entry]:
    """The other scenarios on the same network that descend from the same one."""
    entries, roots = scenarios.all(), dict[str, str]()
    for each in entries:  # a parent comes before its variants
        roots[each.id] = roots[each.parent] if each.parent else each.id
    return [
        each
        for each in entries
        if each.id != entry.id
        if (roots[each.id], each.network) == (roots.get(entry.id), entry.network)
    ]
