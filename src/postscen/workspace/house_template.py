"""The company's PowerPoint template, kept in the workspace so that backups have it too."""

from base64 import b64decode, b64encode

from postscen.workspace.database import Database

_NAME, _CONTENT = "deck template name", "deck template"


def template_name(database: Database) -> str:
    """Empty if there is none."""
    return database.fact(_NAME)


def template_content(database: Database) -> bytes:
    return b64decode(database.fact(_CONTENT))


def keep_template(database: Database, name: str, content: bytes) -> None:
    with database.writing() as connection:
        facts = (_NAME, name), (_CONTENT, b64encode(content).decode())
        connection.executemany("REPLACE INTO facts VALUES (?, ?)", facts)


def forget_template(database: Database) -> None:
    database.change("DELETE FROM facts WHERE key IN (?, ?)", _NAME, _CONTENT)
