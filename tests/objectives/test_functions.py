"""Every family of f against its definition, on all sets."""

from fractions import Fraction
from math import prod
from random import Random

import pytest

from objectives.random_instances import KINDS, random_instance, subsets
from subknap.numbers import common_denominator
from subknap.objectives import coverage as coverage_module


def coverage(f, chosen):
    return sum(f.weights.get(e, 1) for e in {e for item in chosen for e in f.covers[item]})


def facility(f, chosen):
    clients = {client for item in chosen for client in f.benefits[item]}
    return sum(max(f.benefits[item].get(client, 0) for item in chosen) for client in clients)


def influence(f, chosen):
    return sum(
        f.weights.get(target, 1) * (1 - prod(1 - f.reaches[i].get(target, 0) for i in chosen))
        for target in {target for item in chosen for target in f.reaches[item]}
    )


def tightness(f, chosen):
    k = len(f.values) - 2
    kept = 1 - f.curvature if k + 1 in chosen else 1
    return sum(f.values[item] * (kept if item < k else 1) for item in chosen)


DEFINITIONS = {
    "additive": lambda f, chosen: sum(f.values[item] for item in chosen),
    "coverage": coverage,
    "facility": facility,
    "influence": influence,
    "table": lambda f, chosen: f.values[sum(2**item for item in chosen)],
    "tightness": tightness,
    "callable": lambda f, chosen: f.function(frozenset(chosen)),
}


@pytest.fixture(params=KINDS)
def samples(request):
    """Instances, each with its values by definition."""
    rng, define = Random(request.param), DEFINITIONS[request.param]
    instances = [random_instance(rng, request.param, rng.randint(1, 5)) for _ in range(25)]
    return [
        (it, {frozenset(s): define(it.function, s) for s in subsets(range(len(it)))})
        for it in instances
    ]


@pytest.mark.parametrize("fewest_in_arrays", [0, coverage_module.FEWEST_IN_ARRAYS])
def test_values_and_gains(samples, fewest_in_arrays, monkeypatch):
    monkeypatch.setattr(coverage_module, "FEWEST_IN_ARRAYS", fewest_in_arrays)
    for instance, table in samples:
        for f in (instance.function, instance.function.for_all_items()):
            for chosen, value in table.items():
                prefix = f.prefix(sorted(chosen, reverse=True))
                assert instance.value(chosen) == f.value(chosen) == prefix.value == value
                assert f.denominator is None or value * f.denominator % 1 == 0
                for item in set(instance.names) - chosen:
                    gain = table[chosen | {item}] - value
                    assert prefix.gain(item) == instance.gain(item, chosen) == gain


def test_last_gains_within_every_ground_set(samples):
    for instance, table in samples:
        for ground in table:
            expected = [table[ground] - table[ground - {item}] for item in sorted(ground)]
            assert instance.function.last_gains(sorted(ground)) == expected


def test_given_some_items_the_others_are_worth_their_gains(samples):
    for instance, table in samples:
        for packed in table if instance.kind != "callable" else ():
            rest, others = (
                instance.function.given(sorted(packed)),
                sorted({*instance.names} - packed),
            )
            for chosen in subsets(range(len(others))):
                gain = table[packed.union(others[i] for i in chosen)] - table[packed]
                assert rest.value(chosen) == gain


def test_curvature_is_the_largest_loss_on_any_set(samples):
    for instance, table in samples:
        singles = {item: table[frozenset([item])] for item in instance.names}
        losses = [
            1 - Fraction(table[chosen | {item}] - table[chosen]) / single
            for item, single in singles.items()
            for chosen in table
            if single and item not in chosen
        ]
        assert instance.curvature == max(losses, default=0)
        assert instance.dropped == tuple(item for item in singles if not singles[item])


@pytest.mark.parametrize("kind", ["additive", "coverage", "facility", "influence"])
def test_undoing_restores_every_gain(kind):
    rng = Random(kind)
    for _ in range(25):
        f = random_instance(rng, kind, 6).function
        prefix = f.prefix([0, 1])
        before = list(map(prefix.gain, range(2, 6)))
        undo = prefix.undoer(2)
        prefix.add(2)
        undo()
        assert list(map(prefix.gain, range(2, 6))) == before


def test_common_denominator():
    assert common_denominator([3, Fraction(1, 4), Fraction(5, 6)]) == 12
    assert common_denominator([]) == 1
    assert common_denominator([Fraction(1, 10**100)], 256) is None
    assert common_denominator([0.5]) is None
