"""The defaults of records' fields. A later field at its default is neither stored nor hashed."""

from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from typing import Any


def field_defaults(record: Any) -> dict[str, object]:
    """Every field of a dataclass or named tuple, with its default or else MISSING."""
    return _defaults_of_class(record.__class__)


@cache
def _defaults_of_class(kind: Any) -> dict[str, object]:
    if is_dataclass(kind):
        return {field.name: field.default for field in fields(kind)}
    return {name: kind._field_defaults.get(name, MISSING) for name in kind._fields}
