"""Pieces of HTML for the dashboard and the web report. All text is escaped here."""

import html
from collections.abc import Sequence

import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.parts import part_title
from postscen.charts.palette import PARTS
from postscen.charts.picture import Key
from postscen.model.direction import in_reading_order
from postscen.model.scenario import Settings
from postscen.model.words import whole_percent
from postscen.reports.columns import as_texts
from postscen.reports.key_figures import Figure

# Greys are translucent and text inherits its colour, so the same rules suit light and dark.
STYLE = """
.ps-headline { font-size: 1.75rem; font-weight: 650; line-height: 1.22; margin: 0; padding: 0;
  text-wrap: balance; }
.ps-lead { font-size: 1.05rem; opacity: .78; margin: .3rem 0 0; }
.ps-topic { font-size: .85rem; font-weight: 600; letter-spacing: .06em; text-transform: uppercase;
  opacity: .65; margin: 0 0 .2rem; }
.ps-figures { display: flex; flex-wrap: wrap; gap: .6rem; }
.ps-figure { flex: 1 1 auto; padding: .5rem .9rem; border-radius: .5rem;
  background: rgba(140,150,163,.13); }
.ps-figure span { display: block; font-size: .85rem; opacity: .78; }
.ps-figure b { font-size: 1.4rem; font-weight: 650; white-space: nowrap; }
.ps-figure i { font-style: normal; font-size: .95rem; opacity: .85; margin-left: .5rem; }
.ps-legend { display: flex; flex-wrap: wrap; gap: .1rem 1.1rem; font-size: .85rem; opacity: .9; }
.ps-legend.upright { flex-direction: column; gap: .35rem; }
.ps-legend i { display: inline-block; vertical-align: middle; margin-right: .35rem;
  border-radius: 50%; background: currentColor; width: 9px; height: 9px; }
.ps-legend .disc { width: 15px; height: 15px; }
.ps-legend .ring { width: 15px; height: 15px; background: none;
  border: 3px solid; box-sizing: border-box; }
.ps-legend .area { width: 15px; height: 15px; border-radius: 2px; opacity: .6; }
.ps-legend .line { width: 22px; height: 3px; border-radius: 2px; }
.ps-shares div { display: grid; grid-template-columns: 1fr auto; gap: .25rem; margin: 0 0 1.1rem;
  font-size: 1.1rem; }
.ps-shares small { opacity: .7; margin-left: .3rem; }
.ps-shares i { grid-column: 1 / 3; height: 1.15rem; border-radius: .2rem; }
.ps-list { margin: 0; padding-left: 1.2rem; }
.ps-list li { margin: .15rem 0; font-size: inherit; }
.ps-table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
.ps-table th, .ps-table td { padding: .35rem .7rem; text-align: left;
  border-bottom: 1px solid rgba(140,150,163,.35); }
.ps-table th { font-weight: 600; opacity: .78; font-size: .9em; }
.ps-table .number { text-align: right; }
.ps-table .number + .text { padding-left: 1.6rem; }
.ps-table td.number { white-space: nowrap; }
.ps-notice { padding: .6rem .9rem; border-radius: .5rem; border-left: 4px solid #0072B2;
  background: rgba(0,114,178,.11); overflow-wrap: anywhere; }
.ps-notice.warning { border-color: #E69F00; background: rgba(230,159,0,.14); }
.ps-notice.error { border-color: #D55E00; background: rgba(213,94,0,.13); }
"""


def escape(text: str) -> str:
    return html.escape(in_reading_order(text))


def headline(title: str, lead: str = "", topic: str = "") -> str:
    above = f'<p class="ps-topic">{escape(topic)}</p>' if topic else ""
    below = f'<p class="ps-lead">{escape(lead)}</p>' if lead else ""
    return f'{above}<h2 class="ps-headline">{escape(title)}</h2>{below}'


def figures(items: Sequence[Figure]) -> str:
    cards = (
        f'<div class="ps-figure"><span>{escape(figure.label)}</span><b>{escape(figure.value)}</b>'
        f"<i>{escape(figure.remark)}</i></div>"
        for figure in items
    )
    return f'<div class="ps-figures">{"".join(cards)}</div>'


def cost_shares(case: Case) -> str:
    parts = {part: cost for part, cost in vars(case.priced.breakdown).items() if cost}
    rows = (
        f"<div><span>{part_title(part)} <small>{whole_percent(cost / case.cost)}</small></span>"
        f"<b>{escape(case.settings.money(cost))}</b>"
        f'<i style="width:{cost / max(parts.values()):.1%};background:{PARTS[part]}"></i></div>'
        for part, cost in parts.items()
    )
    return f'<div class="ps-shares">{"".join(rows)}</div>'


def bullets(texts: Sequence[str]) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f'<ul class="ps-list">{items}</ul>' if texts else ""


def legend(keys: Sequence[Key], upright: bool = False) -> str:
    items = (
        f'<span><i class="{key.mark}" style="color:{key.colour}"></i>{escape(key.text)}</span>'
        for key in keys
    )
    return f'<div class="ps-legend{" upright" * upright}">{"".join(items)}</div>'


def notice(kind: str, text: str, items: Sequence[str] = ()) -> str:
    role = "alert" if kind == "error" else "status"
    return f'<div class="ps-notice {kind}" role="{role}">{escape(text)}{bullets(items)}</div>'


def table(content: pd.DataFrame, settings: Settings | None) -> str:
    shown, rows = as_texts(content, settings)

    def row(tag: str, cells: Sequence[str]) -> str:
        kinds = ("number" if column.numeric else "text" for column in shown)
        tagged = (f'<{tag} class="{k}">{escape(cell)}</{tag}>' for k, cell in zip(kinds, cells))
        return f"<tr>{''.join(tagged)}</tr>"

    body = "".join(row("td", cells) for cells in rows)
    return (
        f'<table class="ps-table">{row("th", [column.heading for column in shown])}{body}</table>'
    )
