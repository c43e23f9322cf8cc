"""What a sheet of the hand-over holds, before it is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Block:
    title: str
    note: str = ""
    lines: Sequence[str] = ()
    table: pd.DataFrame | None = None
    links: Sequence[int] = ()  # by row of the table: the position of the page that it opens


@dataclass(frozen=True)
class Page:
    name: str  # for its tab, which may have to shorten it
    title: str
    lead: str
    blocks: Sequence[Block]
    colour: str = ""  # of its tab
    is_list: bool = False  # one long table, to be filtered and searched


def table_block(title: str, table: pd.DataFrame, note: str = "") -> list[Block]:
    """None for an empty table. Blank columns are left out."""
    is_filled = (table.notna() & table.ne("")).any()
    return [Block(title, note, table=table.loc[:, is_filled])] if len(table) else []
