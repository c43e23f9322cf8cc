"""What the reader has to say: faults that stop it, questions, and notes on what it assumed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from postscen.model.errors import Fault
from postscen.model.progress import OnProgress, unheard

MOST_PER_KIND = 100  # of one sort of fault in one table, so that the others still show


@dataclass(frozen=True)
class Question:
    """A choice between readings. `--answer KEY=ANSWER` and a control on Import both settle it."""

    key: str
    text: str
    options: Mapping[str, str]  # the answers, with their words
    takes_number: bool = False  # then any number above 0 is an answer, and options are suggestions
    default: str | None = None  # with one, an open question is a warning and not a fault
    option: str = ""  # of the command line, if it has one of its own

    def accepts(self, answer: str) -> bool:
        if answer in self.options or not self.takes_number:
            return answer in self.options
        try:
            return 0 < float(answer) < math.inf
        except ValueError:
            return False

    @property
    def usage(self) -> str:
        answers = list(self.options)
        shown = "|".join(answers if len(answers) <= 5 else [*answers[:4], "…"])
        return self.option or f"--answer {self.key}={'NUMBER' if self.takes_number else shown}"

    @property
    def as_asked(self) -> str:
        """In a fault or a warning."""
        return f"{self.text} ({self.usage})"


@dataclass
class Log:
    answers: Mapping[str, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)  # by key, answered or not
    unsettled: set[str] = field(default_factory=set)  # keys of the questions that are faults
    open_choices: set[str] = field(default_factory=set)  # fields of Choices that settle a fault
    open_columns: dict[tuple[str, str], list[str]] = field(default_factory=dict)  # their headings
    rivals: dict[str, list[str]] = field(default_factory=dict)  # sheets that could be one table
    undecided_sheets: set[str] = field(default_factory=set)  # those that a fault asks about
    benchmark_hubs: int | None = None  # an Australia Post file's number of hubs; 0 if it has none
    on_progress: OnProgress = unheard

    def fault(
        self, table: str, message: str, row: int | None = None, column: str | None = None
    ) -> None:
        self.faults.append(Fault(table, message, row, column))

    def ask(self, choice: str, fault: Fault) -> None:
        self.open_choices.add(choice)
        self.faults.append(fault)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def take(self, other: "Log") -> None:
        """Adds what was said while files were unpacked."""
        self.faults += other.faults
        self.notes += other.notes
        self.warnings += other.warnings
        self.questions |= other.questions
        self.unsettled |= other.unsettled
        self.open_choices |= other.open_choices
        self.benchmark_hubs = other.benchmark_hubs

    def answer(self, question: Question) -> str | None:
        """The user's answer, if there is one that fits."""
        self.questions[question.key] = question
        given = self.answers.get(question.key)
        return given if given is not None and question.accepts(given) else None

    def decide(self, question: Question, doubt: Fault) -> str | None:
        """The answer, or else the default or None, with the doubt and the question reported."""
        if (answer := self.answer(question)) is not None:
            return answer
        message = f"{doubt.message} {question.as_asked}"
        if question.key in self.answers:
            message += f' The answer "{self.answers[question.key]}" does not fit these files.'
        fault = Fault(doubt.table, message, doubt.row, doubt.column)
        if question.default is not None and question.key not in self.answers:
            self.warn(str(fault))
            return question.default
        if question.key not in self.unsettled:  # one answer settles every place that asks
            self.unsettled.add(question.key)
            self.faults.append(fault)
        return None
