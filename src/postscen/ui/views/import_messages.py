"""The reader's messages, as Import shows them."""

import re
from collections.abc import Sequence

from postscen.files.log import Log, Question
from postscen.model import words


def for_the_page(messages: Sequence[object], log: Log) -> list[str]:
    """Options of the command line mean nothing here, and each question has its own control."""
    texts = [str(message) for message in messages]
    for question in log.questions.values():
        texts = [text.replace(f" {question.as_asked}", "") for text in texts]
    return [re.sub(r" \(--[^)]*\)", "", text) for text in texts]


def doubts_behind(question: Question, log: Log) -> list[str]:
    """The warnings that stand under this question."""
    asking = [warning for warning in log.warnings if question.as_asked in warning]
    texts = [text.removeprefix("settings: ") for text in for_the_page(asking, log)]
    return [text[:1].upper() + text[1:] for text in texts]


def other_warnings(log: Log) -> list[str]:
    asked = [question.as_asked for question in log.questions.values()]
    others = [text for text in log.warnings if not any(each in text for each in asked)]
    return for_the_page(others, log)


def doubts_sentence(log: Log) -> str:
    """Save stands at the top of the page, and some of these are below its end."""
    doubted = [each for each in log.questions.values() if doubts_behind(each, log)]
    if not doubted:
        return ""
    return f"First check the {words.count(len(doubted), 'assumption')} marked in orange."
