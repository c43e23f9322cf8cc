import ast
import re
from graphlib import TopologicalSorter

from postscen.paths import PACKAGE, ROOT

LAYERS = [
    *("paths", "model", "geo", "files", "generate", "solvers", "analysis", "charts"),
    *("studies", "workspace", "reports", "ui", "cli", "api", "__init__", "__main__"),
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


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions, and those for types alone, count too."""
    files = {
        ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts): file
        for file in PACKAGE.rglob("*.py")
    }
    files = {name.removesuffix(".__init__"): file for name, file in files.items()}
    needs = {name: set() for name in files}
    for name, file in files.items():
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            for alias in node.names if isinstance(node, ast.ImportFrom) else ():
                submodule = f"{node.module}.{alias.name}"
                needs[name].add(submodule if submodule in files else node.module)
    assert set(TopologicalSorter(needs).static_order()) >= files.keys()


def test_only_the_dashboard_imports_streamlit():
    users = {f.name for f, layer, module in imports() if "streamlit" in module and layer != "ui"}
    assert users == {"dashboard.py"}  # the command that starts the server


def test_nothing_is_unpickled():
    assert not [module for *_, module in imports() if re.search("pickle|shelve|marshal", module)]


def test_only_the_claims_say_what_is_proven_or_best():
    claim = re.compile(
        r"\b(prove[dn]|optimal|cheapest|fullest hubs? in|no plan exists|costs most)\b", re.I
    )
    folders = [
        PACKAGE / name for name in ("studies", "workspace", "charts", "reports", "ui", "cli")
    ]
    for file in (file for folder in (ROOT / "pages", *folders) for file in folder.rglob("*.py")):
        nodes = list(ast.walk(ast.parse(file.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and node not in docstrings and " " in str(node.value):
                assert not claim.search(str(node.value)), (file, node.value)
