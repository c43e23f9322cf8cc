import re
import shlex
import subprocess
import sys

import pytest

from dashboard import ENVIRONMENT
from postscen.model.schema.columns import SETTINGS, TABLES
from postscen.model.suggestions.presets import PRESETS
from postscen.paths import ROOT
from postscen.solvers.methods import METHODS

PAGES = {file.name: file for file in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def text_of(name):
    return PAGES[name].read_text("utf-8")


def samples(name):
    return re.findall(r"```(sh|python)\n(.*?)```", text_of(name), re.DOTALL)


@pytest.mark.parametrize("name", [name for name in PAGES if samples(name)])
def test_commands_and_code_samples_run(name, command, tmp_path):
    for language, sample in samples(name):
        if language == "python":
            line = [sys.executable, "-c", sample]
            subprocess.run(line, cwd=tmp_path, env=ENVIRONMENT, check=True, capture_output=True)
        for line in sample.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line)
            done = command(*arguments, cwd=tmp_path)
            assert (program, done.returncode) == ("postscen", 0), done.stderr
            if "--out" in arguments:
                assert (tmp_path / arguments[arguments.index("--out") + 1]).stat().st_size


def test_every_column_preset_and_method_is_documented():
    columns = [*SETTINGS, *(c for table in TABLES if table != "settings" for c in TABLES[table])]
    for column in columns:
        assert f"| `{column.name}` | {column.meaning} |" in text_of("format.md")
    for page, names in (("tariffs.md", PRESETS), ("methods.md", METHODS)):
        assert all(f"| `{name}` |" in text_of(page) for name in names)


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for name, file in PAGES.items():
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", text_of(name)):
            assert (file.parent / target).exists(), (name, target)
        assert name == "README.md" or f"(docs/{name})" in text_of("README.md")
