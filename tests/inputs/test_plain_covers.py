"""Covers with tidy names take a shorter way through the reader, to the same result."""

import warnings

import pytest

import subknap
from subknap.objectives import coverage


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


@pytest.mark.parametrize("written", ["São Paulo", " São Paulo", "São Paulo\u00a0"])
@pytest.mark.parametrize("seven", ["7", 7])
def test_capitals_and_accents_make_no_difference(written, seven):
    instance, notes = read([["São Paulo", seven], [written]], weights={"São Paulo": 5})
    assert (instance.value(["2"]), instance.value(["1", "2"]), notes) == (5, 6, [])


@pytest.mark.parametrize("cover", ["Oslo", {"Oslo": 1}, [["Oslo"]], [True]])
def test_what_is_no_list_of_names_is_refused_at_its_item(cover):
    with pytest.raises(subknap.InputError, match=r"item 2 .*covers"):
        read([["Bern"], cover])


def test_the_first_lookalikes_of_the_file_are_the_ones_noted():
    covers = [[f"Town {number}", f"TOWN {number}"] for number in range(200)]
    [note] = read(covers)[1]
    assert "'Town 0' and 'TOWN 0'" in note


@pytest.mark.parametrize("twin", ["A", "a."])
def test_lookalikes_are_still_noted(twin):
    assert "count as two elements" in read([["a"], [twin]])[1][0]


@pytest.mark.parametrize("name", ["b", "B", " B"])
@pytest.mark.parametrize("fewest_in_arrays", [0, coverage.FEWEST_IN_ARRAYS])
def test_a_misspelt_weight_is_still_noted(name, fewest_in_arrays, monkeypatch):
    monkeypatch.setattr(coverage, "FEWEST_IN_ARRAYS", fewest_in_arrays)
    monkeypatch.setattr(coverage, "MANY_WEIGHTS", 0)
    assert read([["a"], [name]], weights={"a": 2})[1] == []
    assert read([["a"]], weights={"a": 2, "c": 3})[1] == []
    assert "check the spelling" in read([["a"], [name]], weights={"a": 2, "c": 3})[1][0]


def test_a_misspelt_weight_of_a_target_is_noted():
    items = [{"size": 1, "reaches": {"door": 1}}]
    with pytest.warns(UserWarning, match="'dor' matches no element, while 'door' has no"):
        subknap.from_native({"kind": "influence", "items": items, "weights": {"dor": 2}})


def test_the_instance_does_not_share_the_documents_lists():
    covers = [["a"], ["b"]]
    instance, _ = read(covers)
    covers[0].append("z")
    assert instance.value(["1"]) == 1
