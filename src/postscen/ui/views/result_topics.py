"""The tabs of Result and Compare."""

from collections.abc import Sequence

from postscen.analysis.case import Case
from postscen.ui.views.service import service_views
from postscen.ui.widgets.tabs import Topic

ANSWER, MAP, MONEY, OPERATIONS, WHY = "Answer", "Map", "Money", "Operations", "Why"


def result_topics(case: Case) -> list[Topic]:
    return _topics("map", Topic("plan", OPERATIONS, "Plan"), [case])


def compare_topics(cases: Sequence[Case]) -> list[Topic]:
    return _topics("overview", Topic("moved", OPERATIONS, "Moved offices"), cases)


def _topics(answer: str, offices: Topic, cases: Sequence[Case]) -> list[Topic]:
    further = [
        Topic(view, MONEY if view == "products" else OPERATIONS, title)
        for view, title in service_views(cases).items()
    ]
    if any(case.investment for case in cases):
        further.insert(0, Topic("payback", MONEY, "Payback"))
    return [
        Topic(answer, ANSWER, ANSWER),
        Topic("maps", MAP, MAP),
        Topic("costs", MONEY, "Costs" if any(topic.tab == MONEY for topic in further) else MONEY),
        offices,
        Topic("hubs", OPERATIONS, "Hub loads"),
        *further,
        Topic("why", WHY, WHY),
    ]
