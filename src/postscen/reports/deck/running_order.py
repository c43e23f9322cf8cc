"""Which slides a deck has, in order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from postscen.model.scenario import Settings
from postscen.reports.deck.box import Box
from postscen.reports.deck.names import ShortNames
from postscen.reports.deck.splitting import split_to_fit
from postscen.reports.key_figures import Figure
from postscen.reports.section import APPENDIX, Section
from postscen.reports.tidying import with_own_titles

FEWEST_TOPICS = 5


class Planned(NamedTuple):
    section: Section  # as it is told
    part: Section  # as much of it as the slide shows, with short names


def planned_slides(
    sections: Sequence[Section], names: ShortNames, settings: Settings | None, area: Box
) -> list[Planned]:
    """What a slide for the decision has no room for goes on in the appendix."""
    planned = []
    for section in sections:
        first, *others = split_to_fit(names.within(section), settings, area)
        planned.append(Planned(section, first))
        planned += [Planned(section, replace(part, in_appendix=True)) for part in others]
    decision = [each for each in planned if not each.part.in_appendix]
    appendix = [each for each in planned if each.part.in_appendix]
    # The title slide and the contents come before the appendix's first slide.
    contents = _contents([each.section.topic for each in appendix], len(decision) + 3)
    planned = [*decision, *(Planned(each, each) for each in contents), *appendix]
    parts = with_own_titles([each.part for each in planned])
    return [Planned(each.section, part) for each, part in zip(planned, parts)]


def _contents(topics: Sequence[str], first: int) -> list[Section]:
    """A short appendix needs none: each of its slides is marked."""
    cards = []
    for topic, run in groupby(topics):
        last = first + len(list(run)) - 1
        cards.append(Figure(f"Slides {first}–{last}" if last > first else f"Slide {last}", topic))
        first = last + 1
    title = f"{APPENDIX}: the detail behind the decision"
    contents = Section("Contents", title, figures=cards, in_appendix=True)
    return [contents] if len(cards) >= FEWEST_TOPICS else []
