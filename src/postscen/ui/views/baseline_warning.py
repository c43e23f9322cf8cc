"""The line that stands under every saving where the model is off the actuals."""

import streamlit as st

from postscen.analysis.claims.baseline import variance_warning
from postscen.model.variants.variant import Variant
from postscen.ui.state.session import go_to
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed


def baseline_warning(*variants: Variant) -> None:
    """For the variants that are compared."""
    if warning := variance_warning(*variants):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            show.notice("warning", warning)
            if pressed("See the baseline", type="tertiary"):
                go_to("baseline")
