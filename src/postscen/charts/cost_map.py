"""Cost to serve on a map."""

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.tables import office_table
from postscen.charts import palette
from postscen.charts.maps import dot_radius, frame_around
from postscen.charts.picture import Area, Key, Picture, Spot
from postscen.charts.territories import NO_GROUP, territories
from postscen.model import words

MOST_NAMED = 5  # of the dearest offices, and of the largest
SHADING = 0.6  # opacity


def cost_to_serve_map(case: Case) -> Picture:
    """Offices in up to five classes of cost per unit, with about as many in each."""
    offices, settings, frame = case.scenario.offices, case.settings, frame_around([case])
    table, positions = office_table(case)[: len(offices)], frame.place(offices)
    rates, volumes = table["Cost per unit"].to_numpy(), table["Volume"].to_numpy()
    served = np.flatnonzero(volumes > 0)
    if not served.size:
        return Picture(frame)
    shares = np.linspace(0, 1, len(palette.LOW_TO_HIGH) + 1)[1:]
    tops = np.unique(np.quantile(rates[served], shares, method="higher"))
    classes = np.where(volumes > 0, np.searchsorted(tops, rates), NO_GROUP)
    named = {
        o for ranking in (rates, volumes) for o in served[np.argsort(-ranking[served])][:MOST_NAMED]
    }
    unit, spots, least = f"per {settings.unit or 'unit'}", [], 0.5 * dot_radius(len(offices))
    for office in served[np.argsort(-volumes[served], kind="stable")]:
        name, cost = case.office_names[office], settings.money(table["Cost"][office])
        tip = f"{name}\n{settings.money(rates[office])} {unit}, {cost} in all"
        radius = least + 6 * float(volumes[office] / volumes.max()) ** 0.5
        at, label = positions[office].tolist(), name if office in named else ""
        spots.append(Spot(at, palette.BLUE, radius, tip, "office", offices[office].id, label))
    areas = [
        Area(rings, palette.LOW_TO_HIGH[group], SHADING)
        for group, outlines in territories(frame, positions, classes).outlines.items()
        for rings in outlines
    ]
    keys = [
        Key("area", colour, f"Up to {words.number(words.rounded_up(top))}")
        for colour, top in zip(palette.LOW_TO_HIGH, tops)
    ]
    keys[-1] = keys[-1]._replace(
        text=" ".join(f"{keys[-1].text} {settings.currency} {unit}".split())
    )
    keys.append(Key("dot", palette.BLUE, "Office, sized by volume"))
    return Picture(frame, "Cost to serve", [], spots, keys, areas)
