"""The answers given to past imports, for the next files with the same headings."""

import json

from postscen.files.choices import Choices
from postscen.files.remembered import Remembered
from postscen.workspace.database import Database

MOST_KEPT = 50
_KEY = "import answers"


class Answers:
    def __init__(self, database: Database) -> None:
        self.database = database

    def all(self) -> list[Remembered]:
        """Newest first."""
        return [Remembered.from_json(text) for text in json.loads(self.database.fact(_KEY) or "[]")]

    def keep(self, remembered: Remembered) -> None:
        """Replaces the answers for the same headings, even if none were given this time."""
        shapes = set(remembered.shapes.values())
        kept = [other for other in self.all() if set(other.shapes.values()) != shapes]
        if remembered.choices != Choices():
            kept.insert(0, remembered)
        self.database.set_fact(_KEY, json.dumps([one.to_json() for one in kept[:MOST_KEPT]]))
