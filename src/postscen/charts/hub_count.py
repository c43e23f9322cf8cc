"""The chart and the map of the study of the number of hubs."""

from collections import Counter

from postscen.analysis.case import distinct_names
from postscen.analysis.claims.sites import distinct_counts
from postscen.charts import palette
from postscen.charts.picture import Frame, Key, Picture, Spot
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Bars, Series
from postscen.model import words
from postscen.studies.kinds.hub_count import HubCountStudy

LIMITS_PAST_THE_BEST = 2


def count_bars(study: HubCountStudy, most: int) -> Bars:
    """Ends soon after a higher limit stops helping. Whiskers go down to the lower bounds."""
    table = study.table.dropna(subset="Cost")
    falling = int((table["Cost"] > table["Cost"].min()).sum())
    table = table.head(falling + 1 + LIMITS_PAST_THE_BEST).tail(2 * most)
    names = [str(study.limit(number)) for number in table.index]
    transport, fixed = table["Transport"].tolist(), table["Fixed"].tolist()
    proven = (table["Lower bound"].fillna(0.0) - table["Transport"]).tolist(), fixed
    series = [
        Series("Transport and handling", transport, palette.PARTS["trunk"]),
        Series("Fixed", fixed, palette.PARTS["fixed"], ranges=proven),
    ]
    axis = cost_axis(study.scenario.settings)
    return Bars(names, series, axis, stacked=True, category_axis="Hubs open, at most")


def chosen_sites_map(study: HubCountStudy) -> Picture | None:
    counts, scenario = distinct_counts(list(study.counted.values())), study.scenario
    if not counts:
        return None
    times = Counter(hub for point in counts for hub in point.hubs)
    frame, keys = Frame.around(scenario.offices + scenario.hubs), []
    spots = [
        Spot(at, palette.GREY, 2, office.label, "office", office.id)
        for office, at in zip(scenario.offices, frame.place(scenario.offices).tolist())
    ]
    places = zip(scenario.hubs, distinct_names(scenario.hubs), frame.place(scenario.hubs).tolist())
    for hub, name, at in sorted(places, key=lambda place: bool(times[place[1]])):
        share = times[name] / len(counts)
        key = Key("ring", palette.GREY, "Never chosen")
        if share:
            is_usual = share >= 0.5
            text = "Open in half of the plans or more" if is_usual else "Open in fewer"
            key = Key("disc", palette.BLUE if is_usual else palette.SKY, text)
        tip = f"{name}\nOpen in {times[name]} of {words.count(len(counts), 'plan')}"
        label = hub.label if share else ""
        spots.append(Spot(at, key.colour, 4 + 11 * share, tip, "hub", hub.id, label, not share))
        keys.append(key)
    return Picture(frame, "", [], spots, sorted(set(keys)))
