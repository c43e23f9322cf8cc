"""A long statement cut down for a screen: the answer, what is done, and how sure that is.

Only the sentences listed here as details go into the notes, so a new caveat stays in sight.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from postscen.analysis.case import Case
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.comparisons import against_today
from postscen.analysis.claims.differences import cost_phrase, hubs_phrase, moves_phrase
from postscen.analysis.claims.labels import SAVING_IS_CERTAIN
from postscen.analysis.claims.linehaul import changes_sentence
from postscen.analysis.claims.real_days import overload_sentence
from postscen.analysis.claims.runs import proof_sentence
from postscen.analysis.claims.split import replanning_sentence, why_whole
from postscen.analysis.comparison import Difference
from postscen.analysis.today import Today

LONGEST_TITLE, LONGEST_LEAD = 110, 185  # the characters on one line of a window 1366 wide

_DETAIL = re.compile(
    r"In the linehaul, |The lanes and routes are those|Against today's plan, \d+ (lane|route)"
    r"|Fitting every day costs |The plan found for the average day fits every day"
    r"|(Without growth, the|The) NPV over (?!.*[−-]\d)"
    r"|Against today, the (two together cost|plan costs) [^(]* less"
    rf"|{re.escape(SAVING_IS_CERTAIN)}"
)
_SPREAD = re.compile(r"(Against re-planning, with|With) one-off costs spread ")
_DIRECTION = re.compile(r"\bcosts? [\d,.]+ [^,.(]*?\b(more|less)\b")
_DOUBT = re.compile(r"is not proven|is not yet certain")
_CAVEAT = re.compile(
    rf"{_DOUBT.pattern}|\b[Pp]roven |no proof|not known yet|[Tt]he exact difference|is exact"
    r"|runs out of room|limit on fill in|on time falls|breaks a rule|too close to call|wide gaps"
)
# A slide that dropped these would claim more than is known, or hide whose figures it shows.
KEPT_ON_SLIDES = re.compile(
    "not proven|no proof|not known yet|[Nn]ot yet certain|too close to call|could reverse|may exist"
    "|may beat|breaks a rule|overload|cannot carry|counts only|does not pay back|no NPV"
    "|not subtracted|out of room|on time falls|include the one-off|limit on fill"
    "|^(This is|For|In) “|^The plan: "
)
_REASON = re.compile(r"(?<=is not proven): .*")
_UNFIT_DAYS = re.compile(r" (overloads .* on|cannot carry the mail of) [\d,]+ of [\d,]+ days\.$")


@dataclass(frozen=True)
class Brief:
    title: str
    lines: Sequence[str]  # at most two
    notes: Sequence[str] = ()

    def with_notes(self, sentences: Sequence[str]) -> "Brief":
        """The sentences that it does not show become its notes."""
        shown = joined(self.title, *self.lines)
        return replace(self, notes=[sentence for sentence in sentences if sentence not in shown])

    @property
    def admits_doubt(self) -> bool:
        return bool(_DOUBT.search(joined(self.title, *self.lines)))


def briefly(statement: Statement, cases: Sequence[Case], remark: str = "") -> Brief:
    """`cases` are those that it speaks of. `remark` is people's text, and ends the last line."""
    title, lead = statement
    whole = joined(lead, remark)
    if len(title) <= LONGEST_TITLE and len(whole) <= LONGEST_LEAD:
        return Brief(title, [whole] if whole else [])
    heading, below = _sentences(title, cases), _sentences(lead, cases)
    every = [*heading, *below, remark]
    if len(title) > LONGEST_TITLE:
        first, *rest = heading
        title = joined(first, *filter(_UNFIT_DAYS.search, rest))
        below = [*(sentence for sentence in rest if not _UNFIT_DAYS.search(sentence)), *below]
    kept = [_REASON.sub(".", sentence) for sentence in below if not _is_detail(sentence, every)]
    facts = joined(*(sentence for sentence in kept if not _CAVEAT.search(sentence)))
    caveats = joined(*filter(_CAVEAT.search, kept))
    lines = [facts, joined(caveats, remark if len(remark) <= LONGEST_LEAD / 2 else "")]
    if max(map(len, lines)) > LONGEST_LEAD:  # as one paragraph they take a line less
        lines = [joined(*lines)]
    return Brief(title, list(filter(None, lines))).with_notes(every)


def _is_detail(sentence: str, every: Sequence[str]) -> bool:
    """A difference after one-off costs is a detail only if it points as the running one does."""
    if _SPREAD.match(sentence):
        running = _DIRECTION.findall(joined(*every[: every.index(sentence)]))
        return bool(running) and running[-1:] == _DIRECTION.findall(sentence)
    if sentence.startswith("The plan differs for "):
        return any(re.fullmatch(r"[\d,]+ offices? moves?\.", other) for other in every)
    return bool(_DETAIL.match(sentence))


def plan_brief(case: Case, today: Today | None, idle_hubs: str = "") -> Brief:
    """One solved plan against today's."""
    title, lead = against_today(case, today)
    statement, note = Statement(title, joined(lead, idle_hubs)), case.settings.note
    cases = [case, today.plan] if today else [case]
    if today and _leads_with_the_whole(difference := Difference(today.plan, case, today)):
        title, lead = _whole_saving(difference)
        brief = briefly(Statement(title, joined(lead, idle_hubs)), cases, note)
        return brief.with_notes([*_sentences(str(statement), cases), note])
    return briefly(statement, cases, note)


def _leads_with_the_whole(difference: Difference) -> bool:
    """While the part due to other hubs is open, the sure answer is the saving against today."""
    if not (difference.is_split and difference.is_choice and hubs_phrase(difference)):
        return False
    if difference.baseline.breaks_rules or difference.amount >= 0:
        return False
    if (change := difference.change) is None:
        return difference.is_hub_choice
    return change.amount < 0 and not change.sign_is_certain


def _whole_saving(difference: Difference) -> Statement:
    case, replanning = difference.case, difference.replanning
    assert case.result is not None
    share = why_whole(difference)
    if replanning:
        share = f"{replanning_sentence(replanning)} The saving against re-planning is not proven."
    return Statement(
        joined(f"Against today, this plan {cost_phrase(difference)}.", overload_sentence(case)),
        joined(
            f"It would {hubs_phrase(difference)}. {moves_phrase(difference)}.",
            proof_sentence(case.result),
            share,
            changes_sentence(difference),
        ),
    )


def _sentences(text: str, cases: Sequence[Case]) -> list[str]:
    """A full stop within quotes or a name, as in St. Gallen, ends no sentence."""
    names = {name for case in cases for name in (*case.hub_names, *case.office_names)}
    dotted = sorted((name for name in names if ". " in name), key=len, reverse=True)
    unbroken = "|".join(["“[^”]*”", *map(re.escape, dotted)])
    ends = [match.end() for match in re.finditer(rf"{unbroken}|(\. )", text) if match[1]]
    parts = (text[start:end].strip() for start, end in zip([0, *ends], [*ends, len(text)]))
    return list(filter(None, parts))
