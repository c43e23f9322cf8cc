"""As much of a text as can be read across a room. The rest is for the notes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from postscen.analysis.claims.brief import KEPT_ON_SLIDES
from postscen.analysis.claims.claim import joined
from postscen.reports.report import Report
from postscen.reports.section import Section

LONGEST_TITLE, LONGEST_LEAD = 160, 230  # characters, where the sentences allow it
_END = re.compile(r"(?<=\.) (?=[^\sa-z])")
_QUOTED = "“[^“”]*”"


class Brevity:
    def __init__(self, report: Report) -> None:
        dotted = {name for name in report.names if "." in name}
        longest_first = map(re.escape, sorted(dotted, key=len, reverse=True))
        self._names = re.compile("|".join([_QUOTED, *longest_first]))

    def sentences(self, text: str) -> list[str]:
        """A full stop within a name, as in "St. Gallen", ends none."""
        masked = self._names.sub(lambda name: "X" * len(name[0]), text)
        ends = [found.start() for found in _END.finditer(masked)]
        starts = [0, *(end + 1 for end in ends)]
        return [text[start:end] for start, end in zip(starts, [*ends, len(text)]) if text]

    def title_and_rest(self, text: str, longest: int = LONGEST_TITLE) -> tuple[str, list[str]]:
        title, *rest = self.sentences(text) or [""]
        while rest and len(joined(title, rest[0])) <= longest:
            title = joined(title, rest.pop(0))
        return title, rest

    def in_parts(self, text: str) -> list[str]:
        """Each of whole sentences, and about as long as a title."""
        parts = []
        while text:
            part, rest = self.title_and_rest(text)
            parts.append(part)
            text = joined(*rest)
        return parts

    def shortened(self, section: Section) -> Section:
        title, rest = self.title_and_rest(section.title)
        lead = joined(*rest, *fitting(self.sentences(section.lead), LONGEST_LEAD))
        if (title, lead) == (section.title, section.lead):
            return section
        is_whole = lead.endswith(section.lead)
        notes = section.notes if is_whole else [section.lead, *section.notes]
        return replace(section, title=title, lead=lead, notes=notes)


def fitting(sentences: Sequence[str], room: int) -> list[str]:
    """The first, every caveat, and then the others in order until one has no room."""
    kept = {n for n, sentence in enumerate(sentences) if not n or KEPT_ON_SLIDES.search(sentence)}
    for number in range(len(sentences)):
        if sum(len(sentences[n]) + 1 for n in kept | {number}) > room:
            break
        kept.add(number)
    return [sentences[number] for number in sorted(kept)]
