"""How much larger the window is than the smallest that pages are laid out for."""

import streamlit as st

from postscen.ui.session import session

PAGE_WIDTH = 1270  # pixels of content in a window 1366 wide

# Tenths keep a dragged window from redrawing the page at every pixel.
_SCRIPT = """
export default function ({ data, setStateValue }) {
  let known = data.scale, timer;
  const report = () => {
    const fit = Math.min(window.innerWidth / 1366, (window.innerHeight + 90) / 768);
    const scale = Math.min(1.4, Math.max(1, Math.floor(fit * 10) / 10));
    if (scale !== known) setStateValue("scale", (known = scale));
  };
  const later = () => { clearTimeout(timer); timer = setTimeout(report, 400); };
  report();
  window.addEventListener("resize", later);
  return () => window.removeEventListener("resize", later);
}
"""


def measure_screen() -> None:
    """A map's zoom is set on the server, which therefore has to know the window's size."""
    probe = st.components.v2.component("screen", js=_SCRIPT)
    reported = probe(key="screen", data={"scale": session().scale}, on_scale_change=lambda: None)
    if isinstance(scale := reported.get("scale"), int | float):
        session().scale = min(max(float(scale), 1.0), 1.4)


def scaled(pixels: float) -> int:
    return round(pixels * session().scale)
