"""The float mode, tried on programs that really compute in doubles."""

import json
from collections import Counter
from functools import cache, partial
from itertools import tee
from pathlib import Path

import pytest

import subknap
from subknap_proofs import assert_conforms
from subknap_proofs.drawing.instances import KINDS
from subknap_proofs.user_code.conformance.checking import Plan
from wrong_versions.catching import _packed
from wrong_versions.versions import VERSIONS

UNSEEN = (
    "Densities are floats",
    "Ties go to the smaller item",
    "A miss discards only that item",  # packs the same items, so no mode can tell
)
DENSER = {
    "quotient": lambda gain, size, best, its_size: gain / size > best / its_size,
    "reciprocal": lambda gain, size, best, its_size: gain * (1 / size) > best * (1 / its_size),
    "crosswise": lambda gain, size, best, its_size: gain * its_size > best * size,
}


def in_floats(algorithm, formula, instance, capacity):
    """The three algorithms with rounded sizes and values, and gains as their differences."""
    size = dict(zip(instance.names, map(float, instance.sizes), strict=True))
    room = float(capacity)

    def f(items):
        return float(instance.value(items))

    def order(items, packed=()):
        items, chosen = list(items), list(packed)
        while items:
            before = f(chosen)
            gains = {item: f([*chosen, item]) - before for item in items}
            best = items[0]
            for item in items:
                if DENSER[formula](gains[item], size[item], gains[best], size[best]):
                    best = item
            yield best, gains[best], before
            items.remove(best)
            chosen.append(best)

    left, packed = [item for item in instance.names if f([item]) > 0], []
    if algorithm != "policy":
        for item, gain, before in order(i for i in left if size[i] <= room):
            if size[item] > room:
                rival = gain if algorithm == "agreedy" else f([item])
                return packed if before >= rival else [item]
            packed.append(item)
            room -= size[item]
        return packed
    while left:
        steps = list(order(left, packed))
        queue = [item for item, _, _ in steps]
        if not packed:
            leader = [item for item, gain, before in steps if gain > before][-1]
            queue.sort(key=lambda item: item != leader)
        for item in queue:
            if size[item] > room:
                left = [other for other in left if size[other] < size[item]]
                break
            packed.append(item)
            left.remove(item)
            room -= size[item]
    return packed


def message(solve, *arguments, **options):
    with pytest.raises(AssertionError) as caught:
        assert_conforms(solve, *arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize("kind", KINDS)
def test_right_programs_in_floats_pass(kind):
    for algorithm, formula in zip(["policy", "agreedy", "mgreedy"], DENSER, strict=True):
        solve = partial(in_floats, algorithm, formula)
        assert_conforms(
            solve, algorithm, floats=True, kind=kind, fractions=True, ordered=True, cases=22
        )


@pytest.mark.parametrize("fractions", [False, True])
def test_without_it_rounding_is_named_as_the_cause(fractions):
    said = message(partial(in_floats, "agreedy", "quotient"), "agreedy", fractions=fractions)
    assert "Rounding is the likely cause" in said
    assert "floats=True" in said


def test_rounding_is_not_blamed_for_another_fault():
    def strict(instance, capacity):
        return subknap.agreedy(instance, max(capacity - 1, 0))

    for fractions in (False, True):
        assert "floats" not in message(strict, "agreedy", fractions=fractions)


def test_exact_fits_and_ties_between_like_items_stay_in():
    met = Counter()
    for case in Plan(["policy"], cases=150, floats=True).draw():
        met["exact fit"] += case.instance.size(case.expected) == case.capacity
        met["tie"] += case.has_ties
    assert min(met.values()) >= 15, met


@cache
def drawn(algorithm):
    """All versions read copies of one stream, so that each case is drawn only once."""
    return tee(Plan([algorithm], floats=True).draw())[0]


def cases_until_caught(version):
    for count, case in enumerate(tee(drawn(version.algorithm))[1], start=1):
        expected = sorted(case.expected)
        with version.in_effect():
            try:
                packed = _packed(version, case.instance.problem, case.capacity)
            except Exception:
                return count
        if sorted(case.instance.named(packed)) != expected:
            return count
    return None


@pytest.mark.parametrize(
    "version", [v for v in VERSIONS if v.mistake not in UNSEEN], ids=lambda version: version.mistake
)
def test_it_catches_each_other_wrong_version(version):
    assert cases_until_caught(version)


def test_the_vectors_mark_every_answer_that_floats_get_wrong():
    wrong = Counter()
    for entry in json.loads((Path(__file__).parent / "vectors.json").read_bytes())["instances"]:
        instance = subknap.from_native(entry["instance"])
        for case in entry["cases"]:
            capacity = instance.capacity_or_default(case["capacity"])
            for algorithm in ("policy", "agreedy", "mgreedy"):
                answer = case[algorithm]
                got = in_floats(algorithm, "reciprocal", instance, capacity)
                wrong[answer["near_ties"]] += got != answer["items"]
    assert wrong[False] == 0 < wrong[True]
