"""Every kind of f against its definition, on all sets."""

from fractions import Fraction
from random import Random

import pytest

from objectives.definitions import by_definition
from objectives.random_instances import KINDS, random_instance, subsets
from subknap.numbers import common_denominator


@pytest.fixture(params=KINDS)
def samples(request):
    """Instances, each with its values by definition."""
    rng = Random(request.param)
    instances = [random_instance(rng, request.param, rng.randint(1, 5)) for _ in range(12)]
    return [
        (it, {frozenset(s): by_definition(it.function, s) for s in subsets(range(len(it)))})
        for it in instances
    ]


def test_values_and_gains_by_name(samples):
    for instance, table in samples:
        for chosen, value in table.items():
            assert instance.value(chosen) == value
            for item in set(instance.names) - chosen:
                assert instance.gain(item, chosen) == table[chosen | {item}] - value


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


def test_common_denominator():
    assert common_denominator([3, Fraction(1, 4), Fraction(5, 6)]) == 12
    assert common_denominator([]) == 1
    assert common_denominator([Fraction(1, 10**100)], 256) is None
    assert common_denominator([0.5]) is None
