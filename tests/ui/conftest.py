from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from postscen.paths import ROOT
from postscen.ui.state import services


@pytest.fixture
def open_page(workspace, monkeypatch):
    """The dashboard without a browser or a worker. `solve_queue` stands in for the worker."""
    idle = SimpleNamespace(trouble="", is_ready=True)
    monkeypatch.setattr(services, "_start", lambda: services.Services(workspace, idle))

    def opened(page, **query):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        app.switch_page(f"pages/{page}.py")
        app.query_params.update(query)
        return app.run()

    return opened
