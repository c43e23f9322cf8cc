import ast
import re

from postscen.paths import PACKAGE

LAYERS = [
    *("paths", "model", "geo", "files", "generate", "solvers", "analysis", "studies"),
    *("workspace", "charts", "reports", "ui", "cli", "api", "__init__", "__main__"),
]


def imports():
    for file in PACKAGE.rglob("*.py"):
        layer = file.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield file, layer, node.module
            elif isinstance(node, ast.Import):
                yield from ((file, layer, name.name) for name in node.names)


def test_imports_point_only_to_earlier_layers():
    for file, layer, module in imports():
        if match := re.match(r"postscen\.(\w+)", module):
            assert LAYERS.index(match[1]) <= LAYERS.index(layer), (file, module)


def test_only_the_dashboard_imports_streamlit():
    users = {f.name for f, layer, module in imports() if "streamlit" in module and layer != "ui"}
    assert users == {"dashboard.py"}  # the command that starts the server


def test_nothing_is_unpickled():
    assert not [module for *_, module in imports() if re.search("pickle|shelve|marshal", module)]
