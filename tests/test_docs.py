"""Run the examples of the README and the manual, each page in a folder of its own."""

import re
import shlex
from pathlib import Path

import pytest

import facilitylab as fl
from facilitylab import exercises
from facilitylab.cli import COMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?:`([\w.-]+)`:\n\n)?```(\w+)\n(.*?)```", re.S)  # perhaps after a file's name


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/formats.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for file, language, text in BLOCK.findall((ROOT / page).read_text("utf-8")):
        if file:
            Path(file).write_text(text)
        elif language == "python":
            exec(text, names)
        elif language == "sh":
            for command in re.findall(r"^facilitylab (.*)", text, re.M):
                assert main(shlex.split(command)) == 0, command
    assert names["result"].layout.is_valid


def test_no_other_page_has_an_example_that_is_never_run():
    having = {p.name for p in PAGES if re.search("```(python|sh)\n", p.read_text("utf-8"))}
    assert having == {"README.md", "api.md", "formats.md"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^):#]+)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        assert (path := page.parent / target).stat().st_size < 1e6
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in path.read_text("utf-8").lower()


def test_the_api_page_and_the_public_names_agree():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert set(re.findall(r"\bfl\.(\w+)", text)) == set(fl.__all__)
    assert all(callable(getattr(fl, name)) for name in fl.__all__)
    assert all(f"`{name}" in text for name in [*exercises.__all__, *COMMANDS, *fl.examples()])
