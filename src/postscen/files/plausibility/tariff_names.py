"""Tariffs whose names look like two spellings of one."""

from collections.abc import Iterator, Mapping

from postscen.files.recognition.headings import word_for
from postscen.model.scenario import LEGS


def rival_spellings(first_rows: Mapping[str, int], table: str = "tariffs") -> Iterator[str]:
    """`first_rows` gives each tariff's first row in the file."""
    spellings: dict[str, str] = {}
    for name, row in first_rows.items():
        first = spellings.setdefault(word_for(name, LEGS) or name.casefold().strip(" .,;:"), name)
        if first != name:
            message = f'"{first}" and "{name}" are two different tariffs. If not, spell them alike.'
            yield f"{table}, row {row}: {message}"
