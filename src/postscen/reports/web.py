"""A report as one HTML file that needs no network."""

from base64 import b64encode

from plotly.offline import get_plotlyjs

from postscen.charts.figures import figure_of
from postscen.charts.map_layout import map_layout
from postscen.charts.still_map import png_of
from postscen.model.progress import OnProgress, unheard
from postscen.reports import markup
from postscen.reports.markup import escape
from postscen.reports.report import Report
from postscen.reports.section import APPENDIX, WIDE, Section
from postscen.reports.story import sections_of

_PAGE_STYLE = """
body { font-family: "Segoe UI", system-ui, Arial, sans-serif; color: #1B2533; background: white;
  max-width: 1180px; margin: 0 auto; padding: 1rem 1.5rem; }
section { padding: 2rem 0; border-bottom: 1px solid #D5DAE1; break-inside: avoid; }
section > * + :not(.ps-lead, .ps-headline) { margin-top: 1.2rem; }
.maps, .beside { display: flex; flex-wrap: wrap; gap: 1rem 2rem; }
.text { flex: 1 1 20rem; min-width: 0; font-size: 1.1rem; } .text > * + * { margin-top: 1.2rem; }
.text .ps-figure { flex-basis: 40%; } .text li { margin: .5rem 0; }
figure { margin: 0; } img { max-width: 100%; } figcaption { font-weight: 600; margin: 0 0 .3rem; }
summary { cursor: pointer; opacity: .7; }
h1 { margin: 2rem 0 0; padding: 1rem; background: #EEF1F4; break-before: page; }
"""
WIDTH, WIDTH_BESIDE_TEXT, MAP_HEIGHT, GAP = 1170, 720, 560, 40  # pixels
_NO_NETWORK = (
    "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
)


def web_page(report: Report, on_progress: OnProgress = unheard) -> bytes:
    sections, parts = sections_of(report), []
    for done, section in enumerate(sections):
        on_progress(done / len(sections), f"Section {done + 1} of {len(sections)}")
        if section.in_appendix and not sections[done - 1].in_appendix:
            parts.append(f"<h1>{APPENDIX}</h1>")
        parts.append(_section(section, report))
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_NO_NETWORK}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(report.title)}</title><style>{markup.STYLE}{_PAGE_STYLE}</style>"
        f"<script>{get_plotlyjs()}</script></head><body>"
        f"{''.join(parts)}</body></html>"
    ).encode()


def _section(section: Section, report: Report) -> str:
    parts = [markup.headline(section.title, section.lead, section.label)]
    if section.warning:
        parts.append(markup.notice("warning", section.warning))
    text = [markup.figures(section.figures)] if section.figures else []
    text.append(markup.bullets(section.bullets))
    if section.chart:
        figure = figure_of(section.chart).update_layout(template="plotly_white", height=440)
        config = {"displayModeBar": False, "responsive": True}
        text.append(figure.to_html(config, include_plotlyjs=False, full_html=False))
    if section.table is not None:
        text.append(markup.table(section.table.head(25), report.settings))
    if section.map_has_company and section.maps[0].frame.shape < WIDE:
        maps = _maps(section, WIDTH_BESIDE_TEXT)
        parts.append(f'<div class="beside"><div class="text">{"".join(text)}</div>{maps}</div>')
    else:
        parts += [*text, _maps(section, WIDTH)]
    if notes := list(filter(None, section.notes)):
        parts.append(f"<details><summary>Notes</summary>{markup.bullets(notes)}</details>")
    return f"<section>{''.join(parts)}</section>"


def _maps(section: Section, width: int) -> str:
    figures = []
    for picture in section.maps:
        room = (width + GAP) / len(section.maps) - GAP, MAP_HEIGHT
        caption = picture.title if len(section.maps) > 1 else section.map_caption
        shown = map_layout(picture, *room).width
        figures.append(
            f'<figure style="max-width:{shown}px"><figcaption>{escape(caption)}</figcaption>'
            f'<img alt="Map: {escape(caption or picture.title or section.title)}" '
            f'src="data:image/png;base64,{b64encode(png_of(picture, *room)).decode()}"></figure>'
        )
    return f'<div class="maps">{"".join(figures)}</div>' if figures else ""
