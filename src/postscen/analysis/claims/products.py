"""What stands out among a plan's products."""

import pandas as pd

from postscen.analysis.claims.claim import Statement, joined
from postscen.model import words

_SHARING = "Products pay their own handling, and share all other costs by volume."


def products_statement(products: pd.DataFrame, loads: pd.DataFrame) -> Statement:
    first, total = products.iloc[0], products["Cost"].sum()
    shares = [f"{words.percent(first['Share of volume'])} of the volume"]
    if "Share of items" in products:
        shares.append(f"{words.percent(first['Share of items'])} of the items")
    cost = words.percent(first["Cost"] / (total or 1))
    title = f"{first['Product']} accounts for {cost} of the cost, with {words.listing(shares)}."
    tightest = ""
    if "Fill" in loads:
        row = loads.iloc[0]
        tightest = (
            f"{row['Product']} fills {row['Hub']} to {words.percent(row['Fill'])}, the most of any."
        )
    return Statement(title, joined(tightest, _SHARING))
