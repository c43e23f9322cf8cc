"""The message for a name that its table lacks."""

import difflib
from collections.abc import Collection


def unknown(kind: str, value: str, known: Collection[str]) -> str:
    close = difflib.get_close_matches(value, known, 1, 0.75) if len(known) <= 500 else []
    hint = f' Did you mean "{close[0]}"?' if close else ""
    return f'"{value}" is not in the {kind}s table. Correct it, or add that {kind}.{hint}'
