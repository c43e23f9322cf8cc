"""What the reader has to say: faults that stop it, and notes on what it assumed."""

from dataclasses import dataclass, field

from postscen.model.errors import Fault

MOST_PER_KIND = 100  # of one sort of fault in one table, so that the others still show


@dataclass
class Log:
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: set[str] = field(default_factory=set)  # names of Choices that would settle a fault
    rivals: dict[str, list[str]] = field(default_factory=dict)  # sheets that could be one table

    def fault(
        self, table: str, message: str, row: int | None = None, column: str | None = None
    ) -> None:
        self.faults.append(Fault(table, message, row, column))

    def ask(self, choice: str, fault: Fault) -> None:
        self.questions.add(choice)
        self.faults.append(fault)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
