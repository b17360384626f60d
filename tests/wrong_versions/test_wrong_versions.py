"""Every wrong version fails a check of `verify`, and `conform` sees each that changes a result."""

import pytest

from wrong_versions.catching import conforms, explored, fails_its_check
from wrong_versions.versions import ENGINE_VERSIONS, LIBRARY_FAULTS, VERSIONS

FOR_VERIFY = [one for one in (*VERSIONS, *ENGINE_VERSIONS, *LIBRARY_FAULTS) if one.check]


@pytest.mark.parametrize("version", FOR_VERIFY, ids=lambda version: version.mistake)
def test_verify_catches_it(version):
    assert fails_its_check(version)


@pytest.mark.parametrize("version", VERSIONS, ids=lambda version: version.mistake)
def test_conform_catches_it_unless_it_only_asks_more_questions(version):
    assert conforms(version) == (version.mistake == "A miss discards only that item")


def named(mistake):
    [version] = [version for version in VERSIONS if version.mistake == mistake]
    return version


def test_four_items_show_a_wrong_update():
    with named("The update forgets what is packed").in_effect():
        assert explored("fast-packing", 4).witness


def test_the_false_twin_survives_if_mgreedy_is_agreedy():
    assert explored("prop-3.1", 3, twin=True).witness
    with named("MGreedy has AGreedy's rule").in_effect():
        assert not explored("prop-3.1", 3, twin=True).witness
