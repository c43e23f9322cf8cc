"""Shows one slide at a time. All are on the page, so paging needs no answer from the server."""

import streamlit as st

STYLE = """
[class*="st-key-slide-"] { position: fixed; top: 0; left: 0; width: 100vw; max-width: 100vw;
  min-height: calc(100vh - 3.4rem); padding: 2rem 4rem .5rem; visibility: hidden; opacity: 0;
  transform-origin: top center; pointer-events: none; }
"""
_HTML = """<nav aria-label="Slides">
<button id="leave">Back to Compare</button><span></span>
<button id="back" aria-label="Previous slide">←</button>
<output aria-live="polite"></output>
<button id="on" aria-label="Next slide">→</button>
</nav>"""
_CSS = """
nav { position: fixed; inset: auto 4rem .6rem; display: flex; align-items: center; gap: .8rem;
  z-index: 9; font: 1.1rem var(--st-font); color: var(--st-text-color); }
span { flex: 1; }
button { font: inherit; color: inherit; background: none; cursor: pointer; padding: .3rem .9rem;
  border: 1px solid rgba(140,150,163,.5); border-radius: .5rem; }
button:disabled { opacity: .3; cursor: default; }
"""
_SCRIPT = """
export default function ({ data: count, parentElement, setTriggerValue }) {
  const part = (selector) => parentElement.querySelector(selector);
  const style = document.head.appendChild(document.createElement("style"));
  const memory = `postscen slide ${location.search}`;
  let at = 0;
  const fit = () => {
    const slide = document.querySelector(`.st-key-slide-${at}`);
    const room = part("nav").getBoundingClientRect().top;
    const scale = Math.min(1, room / (slide?.offsetHeight || room));
    const rule = `.st-key-slide-${at}[class] { visibility: visible; opacity: 1;
      pointer-events: auto; transform: scale(${scale}); }`;
    if (style.textContent !== rule) style.textContent = rule;
  };
  const show = (slide) => {
    at = Math.max(0, Math.min(count - 1, slide));
    sessionStorage.setItem(memory, at);
    part("output").textContent = `${at + 1} of ${count}`;
    part("#back").disabled = at === 0;
    part("#on").disabled = at === count - 1;
    fit();
  };
  const leave = () => { sessionStorage.removeItem(memory); setTriggerValue("left", true); };
  const steps = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, End: count,
                  ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -count };
  const press = (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") leave();
    if (event.key in steps) { event.preventDefault(); show(at + steps[event.key]); }
  };
  part("#back").onclick = () => show(at - 1);
  part("#on").onclick = () => show(at + 1);
  part("#leave").onclick = leave;
  document.addEventListener("keydown", press);
  const refit = setInterval(fit, 300);  // pictures arrive late, and the window may change
  show(Number(sessionStorage.getItem(memory)));
  return () => {
    document.removeEventListener("keydown", press);
    clearInterval(refit);
    style.remove();
  };
}
"""


def slide_key(number: int) -> str:
    return f"slide-{number}"


def pager(slides: int) -> bool:
    """Whether the user has asked to leave."""
    controls = st.components.v2.component("pager", html=_HTML, css=_CSS, js=_SCRIPT)
    return bool(controls(key="pager", data=slides, on_left_change=lambda: None).get("left"))
