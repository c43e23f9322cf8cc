"""Charts and maps of vehicles, delivery times and CO2."""

from collections.abc import Sequence

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.service import pooled_lane_table
from postscen.charts import palette
from postscen.charts.picture import Frame, Key, Link, Picture, Spot
from postscen.charts.plans import MOST_HUBS_SHOWN, hub_to_hub
from postscen.charts.shapes import Bars, Heat, Series, round_step
from postscen.model import words
from postscen.model.scenario import LEGS

HOUR_BARS = 16
STRONGEST_LATE_FLOWS = 30


def vehicles_between_hubs(case: Case, most: int = MOST_HUBS_SHOWN) -> Heat:
    """Each lane's vehicles, darker where they run emptier; its volume if it has none."""
    lanes, volumes = pooled_lane_table(case), hub_to_hub(case, most)
    if "Vehicles" not in lanes:
        return volumes
    names = list(volumes.rows)
    empty, vehicles = (
        lanes.pivot(index="From", columns="To", values=column).reindex(index=names, columns=names)
        for column in ("Load factor", "Vehicles")
    )
    labels = [
        ["" if np.isnan(count) else f"{count:,.0f}" for count in row] for row in vehicles.to_numpy()
    ]
    what = "Vehicles on each lane; bluer ones run emptier"
    return Heat(
        names, names, (1 - empty).to_numpy().tolist(), labels, volumes.x_axis, "From hub", what=what
    )


def hours_spread(case: Case) -> Bars:
    """The share of the volume by its hours. The promise ends a bar, so no bar is partly late."""
    carried, promise = case.scenario.planned_flows > 0, case.settings.promise_hours or 0.0
    hours, volume = case.priced.hours[carried], case.scenario.planned_flows[carried]
    is_late = case.priced.late[carried] > 0
    longest = max(hours.max(initial=0.0), promise, 1e-3)
    step = round_step(2 * longest / HOUR_BARS)
    step = promise / np.ceil(promise / step) if promise >= step else step
    bar = np.ceil((hours - promise) / step).astype(int)
    bar = np.where(is_late, bar.clip(1), bar.clip(max=0))
    bars = np.arange(bar.min(initial=0), bar.max(initial=0) + 1)
    shares = np.bincount(bar - bars[0], volume, len(bars)) / (volume.sum() or 1.0)
    series = [
        Series(name, (shares * ((bars > 0) == late)).tolist(), colour)
        for name, late, colour in (("On time", False, palette.BLUE), ("Late", True, palette.DEARER))
    ]
    names = [words.number(max(promise + step * end, 0.0)) for end in bars]
    return Bars(
        names,
        series,
        "Share of the volume",
        stacked=True,
        percent=True,
        category_axis="Hours, up to",
    )


def late_map(case: Case) -> Picture:
    """Where late mail starts and ends, with the largest late flows."""
    scenario, late, volume = case.scenario, case.priced.late, case.settings.volume
    frame = Frame.around(scenario.offices + scenario.hubs)
    at, sent, received = frame.place(scenario.offices).tolist(), late.sum(1), late.sum(0)
    largest, spots, links = max(sent.max(), received.max()) or 1.0, [], []
    for flow in np.argsort(-late, axis=None)[:STRONGEST_LATE_FLOWS][::-1]:
        a, b = divmod(int(flow), len(late))
        if late[a, b]:
            route = f"{case.office_names[a]} → {case.office_names[b]}"
            tip = f"{route}\n{volume(late[a, b])}, {words.number(case.priced.hours[a, b])} hours"
            links.append(
                Link(at[a], at[b], palette.GREY, 0.5, float(0.8 + 4 * late[a, b] / late.max()), tip)
            )
    for index in np.argsort(-sent - received, kind="stable"):
        office = scenario.offices[index]
        tip = (
            f"{office.label}\nLate: {volume(sent[index])} sent, {volume(received[index])} received"
        )
        plain = Spot(at[index], palette.GREY, 2, tip, "office", office.id)
        start, end = (
            3 + 13 * float(volumes_here[index] / largest) ** 0.5
            for volumes_here in (sent, received)
        )
        marks = [plain._replace(colour=palette.ORANGE, radius=start)] if sent[index] else []
        marks += (
            [plain._replace(colour=palette.BLUE, radius=end, hollow=True)]
            if received[index]
            else []
        )
        if max(sent[index], received[index]) > largest / 5:
            marks[0] = marks[0]._replace(label=office.label)
        spots += marks or [plain]
    keys = [
        Key("disc", palette.ORANGE, "Late mail starts"),
        Key("ring", palette.BLUE, "Late mail ends"),
    ]
    return Picture(
        frame, "", links, spots, [*keys, Key("line", palette.GREY, "Largest late flows")]
    )


def co2_by_leg(cases: Sequence[Case]) -> Bars:
    series, largest = [], max(case.priced.co2_kg for case in cases)
    for leg in LEGS:
        kg = [case.priced.co2.by_leg[leg] for case in cases]
        labels = [words.number(emitted) if emitted > 0.11 * largest else "" for emitted in kg]
        series.append(Series(leg.capitalize(), kg, palette.PARTS[leg], labels))
    period = cases[0].settings.period
    axis = f"CO2e, kg{f' per {period}' if period else ''}"
    return Bars([case.name for case in cases], series, axis, horizontal=True, stacked=True)
