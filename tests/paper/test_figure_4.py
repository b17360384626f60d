from fractions import Fraction

import pytest

import subknap

CAPACITIES = [5, 10, 12, 15, 20, 22, 27, 32]


@pytest.mark.parametrize(
    ("algorithm", "values"),
    [
        (subknap.mgreedy, [12, 20, 19, 19, 19, 31, 31, 35]),
        (subknap.agreedy, [12, 19, 19, 19, 19, 31, 31, 35]),
        (lambda i, capacity: subknap.Policy(i).pack(capacity), [12, 19, 19, 19, 27, 31, 31, 35]),
    ],
)
def test_values_at_every_breakpoint(figure_4, algorithm, values):
    assert [algorithm(figure_4, capacity).value for capacity in CAPACITIES] == values
    assert algorithm(figure_4, 4).items == ()


def test_curvature(figure_4):
    assert figure_4.curvature == Fraction(4, 5)
