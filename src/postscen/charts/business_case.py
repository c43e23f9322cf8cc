"""The NPV of a business case as the years go by."""

from postscen.analysis.business_case import BusinessCase
from postscen.analysis.claims.business_case import against, labelled_flows, shown_flows
from postscen.charts import palette
from postscen.charts.shapes import Curve, Lines, round_step


def npv_chart(case: BusinessCase) -> Lines:
    """A curve ends at the last year that both its plans can carry."""
    years, flows = case.outlook.years, shown_flows(case)
    every_year = list(range(years + 1))
    is_large = max(abs(npv) for flow in labelled_flows(case).values() for npv in flow.npvs) >= 2e6
    scale, multiple = (1e6, "million") if is_large else (1, "")
    curves = [Curve("Break-even", every_year, [0] * len(every_year), palette.GREY, "dashed")]
    for flow, colour in zip(flows, (palette.BLUE, palette.ORANGE)):
        npvs = [npv / scale for npv in flow.npvs]
        curves.append(Curve(against(flow), list(range(len(npvs))), npvs, colour))
        if flow.is_cut_short:
            steady = [npv / scale for npv in flow.without_growth().npvs]
            name = f"{against(flow)}, without growth"
            curves.append(Curve(name, every_year, steady, colour, "dashed"))
    if cut := [flow for flow in flows if not flow.is_whole]:
        ends = [flow.reach for flow in cut], [flow.npv / scale for flow in cut]
        curves.append(Curve("Last year with room", *ends, palette.RED, "crosses"))
    unit = f"{multiple} {case.chosen.settings.currency}".strip()
    axis = f"NPV so far, {unit}" if unit else "NPV so far"
    return Lines(curves, "Year", axis, x_step=round_step(max(years / 6, 1)))
