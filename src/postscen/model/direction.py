"""Keeping a name's direction of writing from spreading to the sentence around it."""

import re

_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_NAME_BEFORE_FIGURE = re.compile(f"(?<=[{_RIGHT_TO_LEFT}])(?=[,:;.”]\\W*[0-9]| [(+−→])")
_LEFT_TO_RIGHT_MARK = "\u200e"


def in_reading_order(text: str) -> str:
    """An override would reverse the rest of the line, and a Hebrew or Arabic name would change
    places with a figure or an arrow after it."""
    return _NAME_BEFORE_FIGURE.sub(_LEFT_TO_RIGHT_MARK, _OVERRIDES.sub("", text))
