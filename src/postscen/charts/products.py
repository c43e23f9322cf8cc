"""Each product's part of the mail and of the cost."""

import pandas as pd

from postscen.charts import palette
from postscen.charts.shapes import Bars, Series


def product_shares(products: pd.DataFrame) -> Bars:
    shares = {
        "Items": (products.get("Share of items"), palette.ORANGE),
        "Volume": (products["Share of volume"], palette.GREY),
        "Cost": (products["Cost"] / (products["Cost"].sum() or 1), palette.BLUE),
    }
    series = [
        Series(name, values.tolist(), colour)
        for name, (values, colour) in shares.items()
        if values is not None
    ]
    return Bars(list(products["Product"]), series, "Share of all mail", percent=True)
