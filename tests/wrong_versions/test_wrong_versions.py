"""Each row of the tables of wrong versions in docs/checks.md is recomputed here."""

import re
from pathlib import Path

import pytest

from wrong_versions.catching import MISSED, conform_verdict, explored, fails, verify_verdict
from wrong_versions.versions import LIBRARY_FAULTS, VERSIONS

PAGE = Path(__file__).parents[2] / "docs" / "checks.md"
ROW = re.compile(r"^\| (.+) \| (.+) \| (caught|passes) \|$", re.MULTILINE)


@pytest.fixture(scope="module")
def table():
    return {mistake: verdicts for mistake, *verdicts in ROW.findall(PAGE.read_text("utf-8"))}


def test_the_page_lists_every_version(table):
    assert list(table) == [version.mistake for version in VERSIONS]
    assert len(table) >= 20


@pytest.mark.parametrize("version", VERSIONS, ids=lambda version: version.mistake)
def test_a_wrong_version_is_caught_as_the_page_says(version, table):
    assert [verify_verdict(version), conform_verdict(version)] == table[version.mistake]
    assert table[version.mistake][0] != MISSED


@pytest.mark.parametrize("fault", LIBRARY_FAULTS, ids=lambda fault: fault.mistake)
def test_a_fault_of_the_library_fails_the_check_that_the_page_names(fault):
    row = rf"^\| {re.escape(fault.mistake)} \| `([a-z-]+)` \|$"
    [check] = re.findall(row, PAGE.read_text("utf-8"), re.MULTILINE)
    assert fails(fault, check)


def named(mistake):
    [version] = [version for version in VERSIONS if version.mistake == mistake]
    return version


@pytest.mark.parametrize(
    "mistake", ["No re-ordering after a miss", "The update forgets what is packed"]
)
def test_four_items_show_a_wrong_update(mistake):
    with named(mistake).in_effect():
        assert explored("fast-packing", 4).witness


def test_the_false_twin_survives_if_mgreedy_is_agreedy():
    assert explored("prop-3.1", 3, twin=True).witness
    with named("MGreedy has AGreedy's rule").in_effect():
        assert not explored("prop-3.1", 3, twin=True).witness
