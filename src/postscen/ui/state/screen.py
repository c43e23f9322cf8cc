"""What the browser has to draw with: the size of its window, and WebGL or not."""

import streamlit as st

from postscen.ui.state.session import session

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
  if (window.postscenWebGL === undefined) {
    const context = document.createElement("canvas").getContext("webgl2");
    window.postscenWebGL = Boolean(context);
    context?.getExtension("WEBGL_lose_context")?.loseContext();
  }
  if (window.postscenWebGL !== data.webgl) setStateValue("webgl", window.postscenWebGL);
  const later = () => { clearTimeout(timer); timer = setTimeout(report, 400); };
  report();
  window.addEventListener("resize", later);
  return () => window.removeEventListener("resize", later);
}
"""


def measure_screen() -> None:
    """A map's zoom is set on the server, which therefore has to know the window's size."""
    probe = st.components.v2.component("screen", js=_SCRIPT)
    reported = probe(
        key="screen",
        data={"scale": session().scale, "webgl": session().webgl},
        on_scale_change=lambda: None,
        on_webgl_change=lambda: None,
    )
    if isinstance(webgl := reported.get("webgl"), bool):
        session().webgl = webgl
    if isinstance(scale := reported.get("scale"), int | float):
        session().scale = min(max(float(scale), 1.0), 1.4)


def scaled(pixels: float) -> int:
    return round(pixels * session().scale)
