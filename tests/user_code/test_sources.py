"""The analysis of a user's code gives the same verdict wherever that code comes from."""

import ast
import linecache
import subprocess
import sys

import pytest

from subknap.analysis.user_algorithms import is_users_file
from subknap_proofs.user_code import mentions
from subknap_proofs.user_code.purity import Purity, with_sources

HEAD = "import math, random\nfrom dataclasses import dataclass\nfrom typing import NamedTuple\n"
# Each defines f. The words are in the doubt, or there is no doubt.
PROGRAMS = [
    ("f = lambda v: all(x for x in v) and any(x for x in v) and tuple(x for x in v)", None),
    ("f = lambda v: [list(x for x in v), set(x for x in v), frozenset({v, 1})]", None),
    ("f = lambda v: (v is None, v is not True, [x for x in v], math.floor(1))", None),
    ("class P(NamedTuple):\n id: int\ndef f(v):\n return P(v).id", None),
    ("def f(v):\n class E:\n  def __init__(self, id): self.id = id\n return E(v).id", None),
    ("@dataclass(order=True, frozen=True)\nclass E:\n x: int\nf = lambda v: E(v) < E(v)", None),
    ("f, g = lambda v: v + 1, lambda v: v is random", None),
    ("g, f = lambda v: v + 1, lambda v: v is v", "`is`"),
    ("f = (lambda: lambda v: [lambda: hash(v)])()", "uses hash"),
    ("f = lambda v: v is v", "`is`"),
    ("f = lambda v: not (v is (v if v else None))", "`is`"),
    ("f = lambda v: [x for x in v if x is not v]", "`is`"),
    ("def f(v):\n return [type for type in v], type(v)", "uses type"),
    ("def f(v):\n def g(): return random.random()", "uses random"),
    ("def f(v):\n import os.path", "imports os.path"),
    ("def f(v):\n from operator import is_", "imports is_"),
    ("def f(v):\n return v.__class__", "uses __class__"),
    ("_C__r = random\nclass C:\n def m(self): return __r\nf = C().m", "uses _C__r"),
    ("@dataclass\nclass E:\n def __lt__(self, o): return id(o)\nf = lambda v: E()", "uses id"),
    ("def same(g): return g\n@same\ndef f(v):\n return hash(v)", "uses hash"),
]


def from_file(source, path):
    path.write_text(source)
    exec(compile(source, str(path), "exec", dont_inherit=True), names := {"__name__": "__main__"})
    return names["f"]


def from_cell(source, path):
    """As IPython runs it: statement by statement, with the text only in this process's cache."""
    linecache.cache[str(path)] = (len(source), None, source.splitlines(True), str(path))
    names = {"__name__": "__main__"}
    for statement in ast.parse(source).body:
        exec(compile(ast.Module([statement], []), str(path), "exec"), names)
    return names["f"]


def from_exec(source, path):
    exec(source, names := {"__name__": "__main__"})
    return names["f"]


def doubt_in_a_worker(function):
    parcel = with_sources(function)
    linecache.clearcache()
    return Purity(*parcel.opened()).doubt()


@pytest.mark.parametrize("load", [from_file, from_cell, from_exec])
@pytest.mark.parametrize(("source", "words"), PROGRAMS)
def test_the_verdict_is_the_same_by_every_way(load, source, words, tmp_path, monkeypatch):
    if load is not from_exec:
        monkeypatch.setattr(mentions, "NEWEST_KNOWN_BYTECODE", (3, 0))
    elif sys.version_info[:2] > mentions.NEWEST_KNOWN_BYTECODE:
        words = "no source"
    doubt = doubt_in_a_worker(load(HEAD + source + "\n", tmp_path / "mine.py"))
    assert words in doubt if words else doubt is None


def test_a_file_that_was_edited_after_its_import_is_not_believed(tmp_path, monkeypatch):
    function = from_file("f = lambda v: v is v\n", path := tmp_path / "mine.py")
    for edited in ("f = lambda v: v == v\n", "f = (", ""):
        path.write_text(edited)
        monkeypatch.setattr(mentions, "NEWEST_KNOWN_BYTECODE", sys.version_info[:2])
        assert "`is`" in doubt_in_a_worker(function)
        monkeypatch.setattr(mentions, "NEWEST_KNOWN_BYTECODE", (3, 0))
        assert "mine.py:1 has no source that matches" in doubt_in_a_worker(function)


def test_a_conjecture_from_the_command_line_is_bounded():
    source = (
        "from subknap_proofs.user_code import conjectures as c; c.SEARCHED_INSTANCES = 3\n"
        "print(c.check(lambda i, b: all(s for s in i.sizes), 1, timeout=3600, time_limit=3600))"
    )
    printed = subprocess.run([sys.executable, "-c", source], capture_output=True, check=True).stdout
    assert printed.split()[:2] == [b"status", b"bounded"]


def test_an_installed_library_is_not_the_users_code_wherever_it_lies(tmp_path):
    (tmp_path / "library-1.0.dist-info").mkdir()
    (tmp_path / "library-1.0.dist-info" / "RECORD").write_text("library/core.py,sha256=a,1\n")
    assert not is_users_file(str(tmp_path / "library" / "core.py"))
    assert not is_users_file("/usr/lib/python3/dist-packages/numpy/core.py")
    assert is_users_file(str(tmp_path / "mine.py"))
    assert is_users_file(str(tmp_path / "my-site-packages-study" / "mine.py"))
