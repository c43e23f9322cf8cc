"""The map of a study whose points are hubs."""

import numpy as np

from postscen.analysis.claims.claim import Claim
from postscen.analysis.claims.labels import (
    NO_PLAN_EXISTS,
    TOO_CLOSE,
    UNSETTLED,
)
from postscen.charts import palette
from postscen.charts.picture import Frame, Key, Picture, Spot
from postscen.charts.plans import signed
from postscen.studies.study import Study


def hub_effects_map(study: Study) -> Picture | None:
    """Hubs sized by what losing or enlarging them does to the cost."""
    if study.table.empty or not study.has_baseline_plan:
        return None
    scenario = study.scenario
    frame, keys = Frame.around(scenario.offices + scenario.hubs), []
    spots = [
        Spot(at, palette.GREY, 2, office.label, "office", office.id)
        for office, at in zip(scenario.offices, frame.place(scenario.offices).tolist())
    ]
    largest = np.nan_to_num(study.table["Difference"].abs().max()) or 1.0
    for number in study.numbers:
        hub = scenario.hubs[scenario.hub_index[study.points[number].subject]]
        extra = study.extra(number)
        if extra.is_impossible:
            key, radius = Key("ring", palette.RED, NO_PLAN_EXISTS), 14.0
        elif extra.figure is None:
            key, radius = Key("ring", palette.GREY, UNSETTLED), 7.0
        else:
            key, radius = _effect(extra), 4 + 14 * (abs(extra.figure) / largest) ** 0.5
        amount = f"{signed(extra.figure or 0.0)} {scenario.settings.currency}"
        tip = f"{hub.label}\n{key.text if extra.figure is None else amount}"
        at, hollow = frame.place([hub])[0].tolist(), key.mark == "ring"
        spots.append(Spot(at, key.colour, radius, tip, "hub", hub.id, hub.label, hollow))
        keys.append(key)
    return Picture(frame, "", [], spots, sorted(set(keys)))


def _effect(extra: Claim) -> Key:
    """Only what is proven gets a colour."""
    if extra.low > 0:
        return Key("disc", palette.DEARER, "Costs more")
    if extra.high < 0:
        return Key("disc", palette.CHEAPER, "Saves")
    if extra.is_exact:
        return Key("disc", palette.BLUE, "Costs the same")
    return Key("disc", palette.GREY, TOO_CLOSE)
