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
    series = [
        Series("Actual", [line.actual for line in lines], palette.GREY),
        Series("Model", [line.model for line in lines], palette.BLUE, labels),
    ]
    return Bars([part_title(line.part) for line in lines], series, cost_axis(variance.settings))
