"""The dashboard: `streamlit run app.py`. Every page imports `page` from here first.

Streamlit imports this file once to find the server, then runs it for every page.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

if find_spec("postscen") is None:  # a checkout with only its requirements installed
    sys.path.insert(0, str(Path(__file__).resolve().parent / "src"))

import streamlit as st
from starlette.middleware import Middleware

from postscen.ui.access import Gate
from postscen.ui.navigation import turn_off_page_discovery
from postscen.ui.shell import page, run

__all__ = ["page"]

app = st.App(Path(__file__).resolve(), middleware=[Middleware(Gate)])
turn_off_page_discovery()

if __name__ == "__main__":
    run()
