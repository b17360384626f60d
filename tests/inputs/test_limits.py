"""Input beyond a limit is refused before it can use up the memory."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

resource = pytest.importorskip("resource")

TABLE = '{"kind": "table", "items": [%s], "values": [%s]}'
BEYOND = {
    "exponent": (lambda: "size,value\n1e999999999,1", "100,000 digits"),
    "negative exponent": (lambda: "size,value\n1e-999999999,1", "100,000 digits"),
    "digits": (lambda: "1 5\n1 " + "9" * 5_000_000, "100,000 digits"),
    "exponent in JSON": (lambda: TABLE % ('{"size": 1e999999999}', "0, 1"), "100,000 digits"),
    "knapsack header": (lambda: "1000000000 50\n1 2\n", "10,000,000"),
    "jooken header": (lambda: "1000000000\n0 1 2\n5\n", "10,000,000"),
    "scp header": (lambda: "5 1000000000\n1 2 3 4 5\n", "10,000,000"),
    "rail header": (lambda: "1000000000 1000000000\n1 2 3 4\n", "10,000,000"),
    "header within the limit": (lambda: "9999999 9999999\n1 2 3 4 5\n", "cut off"),
    "nesting": (lambda: "[" * 1_000_000, "nested too deeply"),
    "table of many items": (lambda: TABLE % (",".join(['{"size": 1}'] * 60), 0), "at most 20"),
    "table in full": (lambda: TABLE % ("", "10," * 2**24), "at most 20"),
}


def refusal(*arguments):
    result = subprocess.run(
        [sys.executable, "-m", "subknap_cli", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    return result.stderr


@pytest.mark.parametrize(("content", "message"), BEYOND.values(), ids=BEYOND)
def test_content_beyond_a_limit(tmp_path, content, message):
    (path := tmp_path / "input").write_text(content())
    assert message in refusal("inspect", path)


def test_a_file_that_is_too_long(tmp_path):
    with (path := tmp_path / "input").open("wb") as stream:
        stream.truncate(2 * 10**9)
    assert "500,000,000 bytes" in refusal("inspect", path)


def test_arguments_beyond_a_limit():
    assert "100,000 digits" in refusal("solve", "example:table", "--capacity", "1e999999999")
    assert "at most 10,000" in refusal("inspect", "example:fibonacci-1000000000")


@pytest.mark.parametrize(
    ("module", "constant", "row"),
    [
        ("subknap.limits", "NUMBER_DIGITS", "one number, written out"),
        ("subknap.limits", "FILE_BYTES", "one file"),
        ("subknap.limits", "SHEET_CELLS", "cells of a sheet"),
        ("subknap.limits", "PROMISED_ITEMS", "a count that"),
        ("subknap.limits", "NESTING", "nesting"),
        ("subknap.limits", "TABLE_ITEMS", "items of a `table`"),
        ("subknap.limits", "EXAMPLE_ITEMS", "fibonacci"),
        ("subknap.limits", "ALPHA_DIGITS", "decimal places"),
        ("subknap_proofs.coq.digits", "MOST_PLACES", "places that Coq checks"),
        ("subknap.paper.tightness", "MAX_K", "| k |"),
        ("subknap.paper.tightness", "MAX_TOTAL_DIGITS", "all its numbers"),
        ("subknap.analysis.profiles", "PROFILE_ITEMS", "at every capacity"),
        ("subknap.analysis.profiles", "PROFILE_CAPACITIES", "--capacities"),
        ("subknap.analysis.trees", "TREE_DEPTH", "levels of the tree"),
        ("subknap.analysis.best", "BEST_POLICY_ITEMS", "[`best-policy`]"),
        ("subknap.objectives.tabulation", "SUBSET_DIGITS", "times 2^n"),
        ("subknap_proofs.user_code.worst_cases", "MOST_ITEMS", "[`worst-case`]"),
        ("subknap_proofs.user_code.worst_cases", "MOST_DIGITS", "digits of a numerator"),
        ("subknap_proofs.verifier.symbolic", "MOST_ITEMS", "--items"),
        ("subknap_proofs.verifier", "MOST_JOBS", "--jobs"),
        ("subknap_proofs.strategies", "DRAWN_TABLE_ITEMS", "a drawn table"),
    ],
)
def test_the_page_states_the_limits_of_the_code(module, constant, row):
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text("utf-8")
    [line] = [line for line in page.splitlines() if line.startswith("|") and row in line]
    assert line.split("|")[-2].split()[0] == f"{getattr(import_module(module), constant):,}"
