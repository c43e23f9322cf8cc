"""The widgets that run in the browser, whose scripts and styles are in `browser/`."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


def component(name: str, html: str | None = None) -> Any:
    css, script = source(f"{name}.css"), source(f"{name}.js")
    return st.components.v2.component(name, html=html, css=css, js=script)


@cache
def source(name: str) -> str | None:
    file = Path(__file__).with_name("browser") / name
    return file.read_text("utf-8") if file.exists() else None
