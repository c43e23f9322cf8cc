"""How slow work, such as writing a large file, says how far it is."""

from collections.abc import Callable

OnProgress = Callable[[float, str], None]  # takes the share that is done, and what is under way


def unheard(share: float, doing: str) -> None:
    """For callers that do not listen."""
