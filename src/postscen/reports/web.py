"""A report as one HTML file that needs no network."""

from base64 import b64encode

from plotly.offline import get_plotlyjs

from postscen.charts.figures import figure_of
from postscen.charts.still_map import png_of
from postscen.model.progress import OnProgress, unheard
from postscen.reports import markup
from postscen.reports.markup import escape
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.story import sections_of

_PAGE_STYLE = """
body { font-family: "Segoe UI", system-ui, Arial, sans-serif; color: #1B2533; background: white;
  max-width: 1180px; margin: 0 auto; padding: 1rem 1.5rem; }
section { padding: 2rem 0; border-bottom: 1px solid #D5DAE1; break-inside: avoid; }
section > * + :not(.ps-lead, .ps-headline) { margin-top: 1.2rem; }
.maps { display: flex; gap: 1rem; }
figure { margin: 0; flex: 1; } img { max-width: 100%; max-height: 520px; }
figcaption { font-weight: 600; }
"""
_NO_NETWORK = (
    "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
)


def web_page(report: Report, on_progress: OnProgress = unheard) -> bytes:
    sections, parts = sections_of(report), []
    for done, section in enumerate(sections):
        on_progress(done / len(sections), f"Section {done + 1} of {len(sections)}")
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
    parts = [markup.headline(section.title, section.lead, section.topic)]
    parts += [markup.figures(section.figures)] if section.figures else []
    parts.append(markup.bullets(section.bullets))
    if section.chart:
        figure = figure_of(section.chart).update_layout(template="plotly_white", height=440)
        parts.append(
            figure.to_html({"displayModeBar": False}, include_plotlyjs=False, full_html=False)
        )
    if section.maps:
        pictures = (
            f"<figure><figcaption>{escape(picture.title)}</figcaption>"
            f'<img alt="Map: {escape(picture.title or section.title)}" src="data:image/png;base64,'
            f'{b64encode(png_of(picture, 1100 // len(section.maps), 520)).decode()}"></figure>'
            for picture in section.maps
        )
        parts.append(f'<div class="maps">{"".join(pictures)}</div>')
    if section.table is not None:
        parts.append(markup.table(section.table.head(25), report.settings))
    return f"<section>{''.join(parts)}</section>"
