"""Covers with plain names take a shorter way through the reader, to the same result."""

import warnings

import pytest

import subknap


def read(covers, **top):
    items = [{"size": 1, "covers": cover} for cover in covers]
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        instance = subknap.from_native({"kind": "coverage", "items": items, **top})
    return instance, [str(note.message) for note in notes]


@pytest.mark.parametrize(
    "covers", [[["a", "7", "a"], ["7"]], [[" a", "7", "a"], ["7 "]], [["a", 7], ["7"]]]
)
def test_blanks_repeats_and_numbers_make_no_difference(covers):
    instance, notes = read(covers, weights={"7": 5})
    assert (instance.value(["1"]), instance.value(["1", "2"]), notes) == (6, 6, [])


@pytest.mark.parametrize("twin", ["A", "a."])
def test_lookalikes_are_still_noted(twin):
    assert "count as two elements" in read([["a"], [twin]])[1][0]


def test_a_misspelt_weight_is_still_noted():
    assert "check the spelling" in read([["a"], ["b"]], weights={"a": 2, "c": 3})[1][0]


def test_the_instance_does_not_share_the_documents_lists():
    covers = [["a"], ["b"]]
    instance, _ = read(covers)
    covers[0].append("z")
    assert instance.value(["1"]) == 1
