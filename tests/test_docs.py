import re
import shlex
import subprocess
import sys

import pytest

import postscen
from dashboard import ENVIRONMENT
from postscen.model.schema.columns import SETTINGS, TABLES
from postscen.model.suggestions.presets import PRESETS
from postscen.paths import ROOT
from postscen.solvers.methods import METHODS

PAGES = {file.name: file for file in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}
MOST_WORDS = 14_000


def text_of(name):
    return PAGES[name].read_text("utf-8")


def samples(name):
    return re.findall(r"```(sh|python)\n(.*?)```", text_of(name), re.DOTALL)


def anchors(file):
    headings = re.findall(r"^#+ (.+)", file.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def format_section(table):
    return text_of("format.md").split(f"\n## {table}\n")[1].split("\n## ")[0]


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
    for table, columns in (TABLES | {"settings": SETTINGS}).items():
        for column in columns:
            is_shared = table == "hubs" and column in TABLES["offices"]
            section = format_section("offices" if is_shared else table)
            assert f"| `{column.name}` | {column.meaning} |" in section, table
    for page, names in (("costs-and-rules.md", PRESETS), ("methods.md", METHODS)):
        assert all(f"| `{name}` |" in text_of(page) for name in names)


def test_every_public_name_is_documented():
    for name in postscen.__all__:
        assert re.search(rf"`{name}[`(]", text_of("commands-and-api.md")), name


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for name, file in PAGES.items():
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(name)):
            target = file.parent / path if path else file
            assert target.exists(), (name, path)
            assert not anchor or anchor in anchors(target), (name, path, anchor)
        assert name == "README.md" or f"(docs/{name})" in text_of("README.md")


def test_pages_that_the_source_names_exist():
    folders = (ROOT / folder for folder in ("src", "pages", "benchmarks", "scripts"))
    for file in (*ROOT.glob("*.py"), *(file for one in folders for file in one.rglob("*.py"))):
        for name in re.findall(r"docs/([\w-]+\.md)", file.read_text("utf-8")):
            assert name in PAGES, file


def test_the_manual_stays_short():
    words = {name: len(text_of(name).split()) for name in PAGES}
    assert sum(words.values()) <= MOST_WORDS, words
