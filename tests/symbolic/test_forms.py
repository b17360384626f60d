from fractions import Fraction
from itertools import product

import pytest

from subknap_proofs.self_checks.every_path import TwoWayTuple
from subknap_proofs.symbolic import paths
from subknap_proofs.symbolic.paths import Explorer, Unsettled
from subknap_proofs.symbolic.space import Shape


@pytest.fixture
def explorer():
    return Explorer(Shape(2))


def results(explorer, program):
    return list(explorer.walk(program, [""]))


def test_a_comparison_forks_and_a_tie_has_a_path_of_its_own(explorer):
    a, b = explorer.space.sizes
    outcomes = results(explorer, lambda: (a < b, a <= b, a == b, a != b, a >= b, a > b))
    assert sorted(outcomes) == sorted(
        (x < 1, x <= 1, x == 1, x != 1, x >= 1, x > 1) for x in (0, 1, 2)
    )


def test_two_way_tuples_sort_as_tuples_do_on_one_path_fewer(explorer):
    tuples = [one for n in range(4) for one in product([0, Fraction(1), 1], repeat=n)]
    assert all((TwoWayTuple(x) < y) == (x < y) for x, y in product(tuples, repeat=2))
    a, b = explorer.space.sizes
    assert len(results(explorer, lambda: (a, 0) < (b, 1))) == 3
    assert sorted(results(explorer, lambda: TwoWayTuple((a, 0)) < (b, 1))) == [False, True]


def test_arithmetic_is_exact(explorer):
    a, b = explorer.space.sizes
    identities = [
        (a + b - a, b),
        (3 * a - a * 2, a),
        (1 - (1 - a), a),
        (-a + a, 0),
        (a * Fraction(1, 3) + Fraction(2, 3) * a, a),
        (sum([a, b, 1]), 1 + b + a),
        (a * b, b * a),
    ]
    assert results(explorer, lambda: [x == y for x, y in identities]) == [[True] * 7]


def test_what_is_known_does_not_fork(explorer):
    a, b = explorer.space.sizes
    _, first, second, both = explorer.space.values

    def facts():
        return [a > 0, a + b > b, both >= first, both <= first + second, first / a > 0]

    assert results(explorer, facts) == [[True] * 5]


def test_a_gain_may_be_zero_and_f_may_be_additive(explorer):
    _, first, second, both = explorer.space.values
    outcomes = results(explorer, lambda: (bool(both - first), both == first + second))
    assert sorted(outcomes) == [(False, False), (True, False), (True, True)]


def test_dividing_by_what_may_be_zero_raises_on_that_path(explorer):
    _, first, _, both = explorer.space.values
    outcomes = results(explorer, lambda: 1 / (both - first))
    assert sorted(type(outcome).__name__ for outcome in outcomes) == [
        "Symbolic",
        "ZeroDivisionError",
    ]


@pytest.mark.parametrize("use", [hash, float, int, round, lambda a: a // 2, lambda a: a < 0.5])
def test_nothing_inexact_passes_silently(explorer, use):
    [outcome] = results(explorer, lambda: use(explorer.space.sizes[0]))
    assert isinstance(outcome, TypeError)


def test_paths_that_contradict_the_lemmas_are_ruled_out(explorer):
    a, b = explorer.space.sizes
    _, first, second, _ = explorer.space.values
    outcomes = results(
        explorer, lambda: (first > second, first / a > second / b, a > b, explorer.possible())
    )
    assert len(outcomes) == 8
    impossible = [outcome[:3] for outcome in outcomes if not outcome[3]]
    assert sorted(impossible) == [(False, True, True), (True, False, False)]


def test_an_endless_path_is_undecided_even_if_the_code_catches_errors(explorer, monkeypatch):
    monkeypatch.setattr(paths, "MOST_COMPARISONS", 100)

    def endless():
        try:
            while explorer.space.sizes[0] > 0:
                pass
        except Exception:
            return None

    with pytest.raises(Unsettled, match="did not end"):
        results(explorer, endless)


def test_code_that_changes_between_runs_is_undecided(explorer):
    a, b = explorer.space.sizes
    runs = iter([lambda: a > b, lambda: None])
    with pytest.raises(Unsettled, match="same path twice"):
        results(explorer, lambda: next(runs)())
