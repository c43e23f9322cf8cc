"""Tables as scripts get them."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def with_plain_headings(table: "pd.DataFrame") -> "pd.DataFrame":
    """`Lower bound` becomes `lower_bound`."""
    return table.rename(columns=lambda name: name.lower().replace(",", "").replace(" ", "_"))
