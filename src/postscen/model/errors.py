"""What is wrong with an input, said as place, value and remedy."""

from collections.abc import Iterable
from dataclasses import dataclass

MOST_FAULTS_SHOWN = 200


@dataclass(frozen=True)
class Fault:
    """One problem. `row` counts as a spreadsheet does, so the heading is usually row 1."""

    table: str
    message: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = [self.table, f"row {self.row}" if self.row else None, self.column]
        return f"{', '.join(part for part in place if part)}: {self.message}"


class ScenarioError(ValueError):
    """Bad input. `faults` lists every problem found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(dict.fromkeys(faults))
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MOST_FAULTS_SHOWN]]
        if (more := len(self.faults) - len(lines)) > 0:
            lines.append(f"… and {more:,} more.")
        return "\n".join(lines)


def check_fields(record: object, *checks: tuple[str, object, str]) -> None:
    """Each check is a field's name, whether its value will do, and the remedy if not."""
    if faults := [
        Fault(name.replace("_", " "), f'"{getattr(record, name)}" cannot be used. {remedy}')
        for name, is_valid, remedy in checks
        if not is_valid
    ]:
        raise ScenarioError(faults)


def refusal(place: str, message: str) -> ScenarioError:
    return ScenarioError([Fault(place, message)])
