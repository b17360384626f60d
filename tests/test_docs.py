"""Runs the examples of the README, docs/ and the public docstrings, and holds them to the code.

A `pycon` block is a doctest. In a `console` block each `$ ` line runs in a shell and must print
what follows it, where `...` stands for anything. A block whose fence says `file=NAME` is saved
under that name first. `sh` blocks are for set-up and long runs, and are not run.
"""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from subknap_cli.main import cli

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PUBLIC = ["subknap", "subknap_proofs", "subknap_proofs.strategies", "subknap_proofs.plots"]
# A page that adds a file here gets a copy of the folder, which its commands then import.
EXTENDED = "proofs_check"


def blocks(page):
    return BLOCK.findall(page.read_text("utf-8"))


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def has_examples(page):
    return any(kind in ("pycon", "console") for kind, _, _ in blocks(page))


def printed_by(command):
    """A plain `subknap` command runs in this process, which saves the second of a new one."""
    is_plain = re.fullmatch(r"subknap [\w\-./:=, ]*", command) and ".py" not in command
    if is_plain and not Path(EXTENDED).exists():
        return CliRunner().invoke(cli, command.split()[1:], env={"COLUMNS": "100"}).output
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "COLUMNS": "100"}
    if Path(EXTENDED).exists():
        environment["PYTHONPATH"] = str(Path(EXTENDED).resolve())
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, shell=True, env=environment, encoding="utf-8", **streams).stdout


def check_console(block):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        # conform waits by the clock, and the machine may be slow.
        printed = printed_by(command.replace("subknap conform ", "subknap conform --timeout 3600 "))
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), (
            f"$ {command}\n{printed}"
        )


def passes(test):
    return not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_examples_print_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    names = {}
    for kind, options, block in blocks(page):
        if saved := re.search(r"file=(\S+)", options):
            if saved[1].startswith(EXTENDED) and not Path(EXTENDED).exists():
                shutil.copytree(ROOT / EXTENDED, EXTENDED)
            Path(saved[1]).write_text(block, "utf-8")
        elif kind == "console":
            check_console(block)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert passes(test)
            names = test.globs


@pytest.mark.parametrize("name", PUBLIC)
def test_examples_print_what_the_docstring_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = import_module(name)
    members = [getattr(module, public) for public in module.__all__]
    assert [each for each in members if callable(each) and not each.__doc__] == []
    tests = [
        test
        for member in filter(callable, members)
        for test in doctest.DocTestFinder().find(member, module=False, globs={})
        if test.examples
    ]
    assert tests
    assert [test.name for test in tests if not passes(test)] == []


def anchors(page):
    """As GitHub and MyST make them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        target = page.parent / file if file else page
        assert target.is_file(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    readme = prose(ROOT / "README.md")
    pages = {page.relative_to(ROOT).as_posix() for page in PAGES} - {"README.md", "docs/index.md"}
    assert {page for page in pages if f"]({page})" not in readme} == set()


def test_the_readme_shows_the_tries_that_the_policy_makes(tmp_path, monkeypatch):
    def labels(picture):
        # matplotlib keeps each text in a comment beside its outline.
        return re.findall(r"<!-- (.*[a-z].*) -->", picture.read_text("utf-8"))

    monkeypatch.setattr(sys, "argv", ["", str(tmp_path / "fresh.svg")])
    runpy.run_path(str(ROOT / "examples" / "policy_at_work.py"), run_name="__main__")
    assert "roof: no" in labels(tmp_path / "fresh.svg")
    assert labels(tmp_path / "fresh.svg") == labels(DOCS / "images" / "policy-at-work.svg")


def test_the_readme_quotes_the_statement_that_coq_proves():
    statements = ROOT / "proofs_check/subknap_proofs/coq/theories/Statements.v"
    [quoted] = [block for kind, _, block in blocks(ROOT / "README.md") if kind == "coq"]
    definitions = quoted.strip().split("\n\n")
    assert [text.split()[1] for text in definitions] == ["reaches_alpha", "theorem_4_5"]
    for text in definitions:
        assert text.endswith(".")
        assert f"\n{text}\n" in statements.read_text("utf-8")


@pytest.mark.parametrize("name", PUBLIC)
def test_the_api_page_has_every_public_name(name):
    page = prose(DOCS / "api.md")
    missing = [n for n in import_module(name).__all__ if not re.search(rf"`{n}[`(]", page)]
    assert missing == []


@pytest.mark.parametrize("name", cli.list_commands(click.Context(cli)))
def test_each_command_has_a_section_and_explains_each_flag(name):
    assert f"\n### {name}\n" in prose(DOCS / "cli.md")
    command = cli.get_command(click.Context(cli), name)
    options = [one for one in command.params if isinstance(one, click.Option)]
    assert [option.name for option in options if not option.help] == []
