"""Each kind of f against all that the engine's proof assumes of it (see objectives/base.py).

The values that are due come from the definitions, never from the kind itself.
"""

import importlib
import pkgutil
from fractions import Fraction
from functools import cache, partial
from inspect import isabstract
from random import Random

import numpy
import pytest

from objectives.definitions import by_definition
from objectives.random_instances import KINDS, random_instance
from objectives.random_matrices import ENTRIES, twins
from subknap import Instance, objectives
from subknap.objectives import arrays, coverage
from subknap.objectives.additive import Additive
from subknap.objectives.arrays import facility, layouts
from subknap.objectives.base import SetFunction

COUNT = 6
WEIGHT_UNITS = [None, 1, Fraction(1, 6), 2**60, 10**30 + Fraction(1, 7)]


def plain(kind):
    rng = Random(kind)
    for _ in range(12):
        instance = random_instance(rng, kind, rng.randint(1, COUNT))
        yield instance.function, len(instance), partial(by_definition, instance.function)


def numbered(unit):
    """Some covers are empty, some elements weigh nothing, and some have no weight of their own."""
    rng = Random(0)
    for _ in range(6):
        covers = [rng.sample(range(COUNT), rng.randint(0, 4)) for _ in range(COUNT)]
        weights = unit and {e: rng.randint(0, 5) * unit for e in sorted(set().union(*covers))[:-2]}
        f = Instance.coverage([1] * COUNT, covers, weights).function
        yield f.for_all_items(), COUNT, partial(by_definition, f)


def on_matrix(kind, entries):
    rng = numpy.random.default_rng([len(kind), list(ENTRIES).index(entries)])
    for _ in range(4):
        with numpy.errstate(all="ignore"):
            fast, exact = twins(rng, kind, entries, COUNT, 6)
        yield fast.function, COUNT, partial(by_definition, exact.function)


SAMPLES = {
    **{kind: partial(plain, kind) for kind in KINDS},
    **{f"coverage in arrays, unit {unit}": partial(numbered, unit) for unit in WEIGHT_UNITS},
    **{
        f"{kind} on a matrix, {entries}": partial(on_matrix, kind, entries)
        for kind in ("facility", "influence")
        for entries in ENTRIES
    },
}


@pytest.fixture(autouse=True)
def arrays_for_any_size(monkeypatch):
    monkeypatch.setattr(arrays, "FEWEST_IN_ARRAYS", 0)
    monkeypatch.setattr(layouts, "BLOCK_ENTRIES", 12)
    with numpy.errstate(all="raise"):
        yield


def samples(name, monkeypatch):
    monkeypatch.setattr(coverage, "FEWEST_IN_ARRAYS", 0 if "in arrays" in name else 10**9)
    return SAMPLES[name]()


def check_prefix(f, prefix, chosen, count, due):
    others = [item for item in range(count) if item not in chosen]
    value = due(frozenset(chosen))
    gains = [due(frozenset([*chosen, item])) - value for item in others]
    assert prefix.value == f.value(chosen) == value
    ceilings = list(map(prefix.ceiling, others))
    assert list(map(prefix.gain, others)) == prefix.gains(others) == gains
    assert all(ceiling >= gain * f.unit for ceiling, gain in zip(ceilings, gains, strict=True))
    assert list(map(prefix.ceiling, others)) == ceilings
    assert {*map(type, [prefix.value, *prefix.gains(others), *ceilings])} <= {int, Fraction}
    assert f.denominator is None or value * f.denominator % 1 == 0


def check_interface(f, count, definition):
    """Items are added at random, and now and then the path goes back."""
    rng, due = Random(count), cache(definition)
    assert f.is_exact
    assert isinstance(f.unit, int)
    assert f.unit >= 1
    for item, ceiling in zip(range(count), f.single_ceilings(count), strict=True):
        single = due(frozenset([item]))
        assert ceiling >= single * f.unit
        assert (ceiling > 0) == (single > 0)
    path, chosen = f.path(), []
    for _ in range(2 * count):
        check_prefix(f, path, chosen, count, due)
        if len(chosen) == count or rng.random() < 0.25:
            path.shorten(length := rng.randint(0, len(chosen)))
            del chosen[length:]
            continue
        item = rng.choice([item for item in range(count) if item not in chosen])
        path.add_with_gain(item, due(frozenset([*chosen, item])) - due(frozenset(chosen)))
        chosen.append(item)
    for size in (0, count // 2, count):
        chosen = rng.sample(range(count), size)
        check_prefix(f, f.prefix(chosen), chosen, count, due)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_kind_keeps_to_the_interface(name, monkeypatch):
    for sample in samples(name, monkeypatch):
        check_interface(*sample)


def test_every_kind_of_the_library_is_among_the_samples(monkeypatch):
    modules = pkgutil.walk_packages(objectives.__path__, f"{objectives.__name__}.")
    defined = {
        member
        for module in modules
        for member in vars(importlib.import_module(module.name)).values()
        if isinstance(member, type) and issubclass(member, SetFunction) and not isabstract(member)
    }
    assert {type(next(samples(name, monkeypatch))[0]) for name in SAMPLES} == defined


def test_a_ceiling_without_its_error_bound_is_rejected(monkeypatch):
    monkeypatch.setattr(facility.MatrixFacility, "errors", numpy.zeros(COUNT))
    with pytest.raises(AssertionError):
        test_a_kind_keeps_to_the_interface("facility on a matrix, tenths in float32", monkeypatch)


def test_a_denominator_that_is_not_common_is_rejected(monkeypatch):
    monkeypatch.setattr(Additive, "denominator", 1)
    with pytest.raises(AssertionError):
        test_a_kind_keeps_to_the_interface("additive", monkeypatch)
