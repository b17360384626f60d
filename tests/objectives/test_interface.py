"""Each kind of f against all that the engine's proof assumes of it.

That is the record `keeps_to_the_interface` of EngineStatements.v, the model of a prefix in
Python.v, and that f is admissible. The values that are due come from the definitions, never from
the kind itself.
"""

import importlib
import pkgutil
import re
from fractions import Fraction
from functools import cache, partial
from inspect import isabstract
from itertools import permutations
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy
import pytest

import subknap_proofs
from objectives.definitions import by_definition
from objectives.random_instances import KINDS, random_instance, subsets
from objectives.random_matrices import ENTRIES, twins
from subknap import Instance, objectives
from subknap.objectives import additive, arrays, base, coverage
from subknap.objectives.additive import Additive
from subknap.objectives.arrays import facility, layouts
from subknap.objectives.base import SetFunction

COUNT = 4
WEIGHT_UNITS = [None, 1, Fraction(1, 6), 2**60, 10**30 + Fraction(1, 7)]


def plain(kind):
    rng = Random(kind)
    for _ in range(8):
        instance = random_instance(rng, kind, rng.randint(1, COUNT))
        yield instance.function, len(instance), partial(by_definition, instance.function)


def numbered(unit):
    """Some covers are empty, some elements weigh nothing, and some have no weight of their own."""
    rng = Random(0)
    for _ in range(4):
        covers = [rng.sample(range(COUNT), rng.randint(0, 4)) for _ in range(COUNT)]
        weights = unit and {e: rng.randint(0, 5) * unit for e in sorted(set().union(*covers))[:-2]}
        f = Instance.coverage([1] * COUNT, covers, weights).function
        yield f.for_all_items(), COUNT, partial(by_definition, f)


def on_matrix(kind, entries):
    rng = numpy.random.default_rng([len(kind), list(ENTRIES).index(entries)])
    for _ in range(3):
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


class Case(NamedTuple):
    f: SetFunction
    items: range
    value: object  # of a frozenset, by definition

    def due(self, chosen):
        return self.value(frozenset(chosen))

    def gain(self, item, chosen):
        return self.due([*chosen, item]) - self.due(chosen)

    def others(self, chosen):
        return [item for item in self.items if item not in chosen]

    def prefixes(self):
        """Each set, built in an order that is not the listed one, with each item outside it."""
        for chosen in subsets(self.items[::-1]):
            prefix = self.f.prefix(chosen)
            yield from ((prefix, chosen, item) for item in self.others(chosen))

    def is_roundable(self, number):
        return self.f.is_exact and type(number) in (int, Fraction)

    def is_ceiling(self, ceiling, number):
        return number * self.f.unit <= ceiling and self.is_roundable(ceiling)


def values_are_right(case):
    return all(case.f.value(chosen) == case.due(chosen) for chosen in subsets(case.items))


def gains_are_roundable(case):
    return all(case.is_roundable(prefix.gain(item)) for prefix, _, item in case.prefixes())


def denominator_is_common(case):
    common = case.f.denominator
    return common is None or (
        common > 0 and all(case.due(chosen) * common % 1 == 0 for chosen in subsets(case.items))
    )


def unit_is_positive(case):
    return type(case.f.unit) is int and case.f.unit > 0


def singles_have_ceilings(case):
    return all(
        case.is_ceiling(ceiling, case.due([item])) and (ceiling <= 0 or case.due([item]) > 0)
        for item, ceiling in zip(case.items, case.f.single_ceilings(len(case.items)), strict=True)
    )


def gains_have_ceilings(case):
    return all(
        case.is_ceiling(prefix.ceiling(item), case.gain(item, chosen))
        for prefix, chosen, item in case.prefixes()
        if prefix.screens
    )


def prefixes_follow_the_model(case):
    """All answers depend on the list of items alone, however a prefix or a path came to hold it."""

    def answers(prefix, others):
        gains = list(map(prefix.gain, others))
        ceilings = list(map(prefix.ceiling, others))
        return prefix.value, gains, prefix.gains(others), ceilings, prefix.screens, prefix.batches

    rng, path, chosen = Random(len(case.items)), case.f.path(), []
    for _ in range(3 * len(case.items)):
        others = case.others(chosen)
        gains = [case.gain(item, chosen) for item in others]
        got, fresh = answers(path, others), answers(case.f.prefix(chosen), others)
        if got != fresh or got[:3] != (case.due(chosen), gains, gains):
            return False
        if not all(map(case.is_roundable, got[2])):
            return False
        if others and rng.random() < 0.75:
            item = rng.choice(others)
            path.add_with_gain(item, case.gain(item, chosen))
            chosen.append(item)
        else:
            path.shorten(length := rng.randint(0, len(chosen)))
            del chosen[length:]
    return True


def f_is_admissible(case):
    return case.due([]) == 0 and all(
        0 <= case.gain(item, [*chosen, other]) <= case.gain(item, chosen)
        for chosen in subsets(case.items)
        for item, other in permutations(case.others(chosen), 2)
    )


RECORD = [
    values_are_right,
    gains_are_roundable,
    denominator_is_common,
    unit_is_positive,
    singles_have_ceilings,
    gains_have_ceilings,
]
HYPOTHESES = [*RECORD, prefixes_follow_the_model, f_is_admissible]


def broken(name, monkeypatch, hypotheses=HYPOTHESES):
    """The names of the hypotheses that some sample fails."""
    cases = [Case(f, range(count), cache(due)) for f, count, due in samples(name, monkeypatch)]
    return [holds.__name__ for holds in hypotheses if not all(map(holds, cases))]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_kind_keeps_to_the_interface(name, monkeypatch):
    assert broken(name, monkeypatch) == []


def test_these_are_the_hypotheses_of_the_proof():
    [statements] = Path(subknap_proofs.__file__).parent.rglob("EngineStatements.v")
    text = statements.read_text(encoding="utf-8")
    record = text.partition("Record keeps_to_the_interface")[2].partition("}.")[0]
    assert re.findall(r"^  (\w+) :", record, re.MULTILINE) == [one.__name__ for one in RECORD]


def test_every_kind_of_the_library_is_among_the_samples(monkeypatch):
    modules = pkgutil.walk_packages(objectives.__path__, f"{objectives.__name__}.")
    defined = {
        member
        for module in modules
        for member in vars(importlib.import_module(module.name)).values()
        if isinstance(member, type) and issubclass(member, SetFunction) and not isabstract(member)
    }
    assert {type(next(samples(name, monkeypatch))[0]) for name in SAMPLES} == defined


TENTHS = "facility on a matrix, tenths in float32"


@pytest.mark.parametrize(
    ("hypothesis", "name", "owner", "attribute", "wrong"),
    [
        (values_are_right, "additive", Additive, "value", lambda f, items: len(items)),
        (gains_are_roundable, "additive", additive._Sum, "gain", lambda prefix, item: 0.5),
        (denominator_is_common, "additive", Additive, "denominator", 1),
        (unit_is_positive, "additive", Additive, "unit", 0),
        (singles_have_ceilings, "additive", Additive, "unit", 2),
        (singles_have_ceilings, "additive", Additive, "single_ceilings", lambda f, n: [9**999] * n),
        (gains_have_ceilings, TENTHS, facility.MatrixFacility, "errors", numpy.zeros(COUNT)),
        (prefixes_follow_the_model, TENTHS, facility._Served, "undoer", lambda prefix, item: int),
        (prefixes_follow_the_model, "table", base.Path, "shorten", lambda path, length: None),
    ],
)
def test_a_wrong_kind_fails_its_hypothesis(hypothesis, name, owner, attribute, wrong, monkeypatch):
    monkeypatch.setattr(owner, attribute, wrong)
    assert broken(name, monkeypatch, [hypothesis])


def test_a_function_with_growing_gains_is_not_admissible():
    assert not f_is_admissible(Case(None, range(2), lambda chosen: len(chosen) ** 2))
