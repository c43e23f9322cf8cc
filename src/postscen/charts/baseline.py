"""The model beside the actuals."""

from postscen.analysis.baseline.variance import Variance
from postscen.analysis.claims.baseline import signed_share
from postscen.analysis.parts import part_title
from postscen.charts import palette
from postscen.charts.plans import cost_axis
from postscen.charts.shapes import Bars, Series


def model_and_actual(variance: Variance) -> Bars:
    lines = variance.lines
    labels = [signed_share(line) + (" ⚠" if line.is_off else "") for line in lines]
    # On the taller bar of each pair, so that the other does not run through it.
    on_actual = [text if line.variance < 0 else "" for line, text in zip(lines, labels)]
    on_model = ["" if line.variance < 0 else text for line, text in zip(lines, labels)]
    series = [
        Series("Actual", [line.actual for line in lines], palette.GREY, on_actual),
        Series("Model", [line.model for line in lines], palette.BLUE, on_model),
    ]
    return Bars([part_title(line.part) for line in lines], series, cost_axis(variance.settings))
