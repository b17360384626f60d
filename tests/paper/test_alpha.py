import csv
import decimal
import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy
import pandas
import pytest
import sympy

from subknap import InputError, LimitError, alpha, alpha_expression, alpha_root, at_least_alpha
from subknap.numbers import exact
from subknap.paper.alpha import (
    alpha_and_root,
    alpha_bounds,
    balls,
    enclosure,
    exponential,
    root_bounds,
)

CURVATURES = ["1", "1/2", "1/3", "0.1", "0.999999999999", "1e-7", "1e-100", "3e-400"]


def by_mpmath(c, places):
    """α and x from the equation as the paper prints it, good to `places` places and more."""
    c = Fraction(c)
    with mpmath.workdps(places + 2 * len(str(c.denominator)) + 50):
        curvature = mpmath.mpf(c.numerator) / c.denominator

        def left(z):
            return (1 - mpmath.exp(-curvature * z)) / curvature

        root = mpmath.findroot(
            lambda z: left(z) - (1 - z) / (1 + curvature * (1 - z)),
            0.5,
            tol=mpmath.mpf(10) ** -(places + 40),
        )
        return [int(x.man) * Fraction(2) ** x.exp for x in (left(root), root)]


@pytest.mark.parametrize("c", CURVATURES)
def test_every_number_of_places_is_rounded_as_mpmath_rounds(c):
    expected = by_mpmath(c, 900)
    for places in [*range(110), 400, 401, 402, 900]:
        got = alpha_and_root(c, places)
        assert list(map(Fraction, got)) == [round(x, places) for x in expected]
        assert [x.as_tuple().exponent for x in got] == [-places] * 2
    assert (alpha(c), alpha_root(c)) == alpha_and_root(c, 30)


@pytest.mark.parametrize("c", ["1/3", "1e-100"])
def test_first_and_repeated_calls_at_high_precision_match_lamberts_w(c):
    places, fraction = 16_000, Fraction(c)
    with flint.ctx.workdps(places + 300):
        curvature = flint.arb(fraction.numerator) / fraction.denominator
        value = (1 - 1 / (1 + curvature).exp().lambertw()) / curvature
        nearest = (value * 10**places + 0.5).floor().unique_fmpz()
    exponential._earlier_calls.cache_clear()
    assert {alpha(c, places) for _ in range(3)} == {Decimal(f"{nearest}e-{places}")}


def test_curvature_zero():
    assert str(alpha(0, 3)) == str(alpha_root(0.0, 3)) == "0.500"
    assert str(alpha(0, 0)) == "0"
    assert alpha_bounds(0, 10) == root_bounds(0, 10) == (Fraction(1, 2), Fraction(1, 2))
    assert at_least_alpha("1/2", 0)
    assert not at_least_alpha(Fraction(1, 2) - Fraction(1, 10**500), 0)


@pytest.mark.parametrize("c", CURVATURES)
def test_bounds_enclose_and_are_as_narrow_as_asked(c):
    for true, bounds in zip(by_mpmath(c, 900), (alpha_bounds, root_bounds), strict=True):
        for bits in (0, 1, 64, 170, 2000):
            low, high = bounds(c, bits)
            assert low < true < high <= low + Fraction(1, 2**bits)


@pytest.mark.parametrize("c", CURVATURES)
def test_the_decision_is_exact_however_close(c):
    true, _ = by_mpmath(c, 900)
    for gap in (1, Fraction(1, 10**15), Fraction(1, 10**800)):
        assert at_least_alpha(true + gap, c)
        assert not at_least_alpha(true - gap, c)


def test_a_ball_too_wide_to_round_is_refined(monkeypatch):
    def blurred(c, bits):
        return enclosure.enclose_root(c, bits) + flint.arb(0, 2.0 ** (-bits // 4))

    expected = alpha("1/3", 40)
    monkeypatch.setattr("subknap.paper.alpha.enclose_root", blurred)
    assert alpha("1/3", 40) == expected


def test_no_precision_leaks_in_or_out():
    expected = alpha("1/3", 50)
    with flint.ctx.workprec(7), decimal.localcontext(prec=3, traps=[decimal.Inexact]):
        assert alpha("1/3", 50) == expected
        with ThreadPoolExecutor(4) as pool:
            assert len(set(pool.map(alpha, ["1/7"] * 200, [500] * 200))) == 1
        assert flint.ctx.prec == 7


def test_another_thread_never_sees_our_precision_or_loses_its_own():
    interval, before, seen = sys.getswitchinterval(), flint.ctx.prec, 0
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(1) as pool:
            results = pool.submit(alpha, ["1/7"] * 100, 300)
            while not results.done() or not seen:
                flint.ctx.prec = mine = 20 + seen % 7
                seen += 1
                time.sleep(0)
                assert flint.ctx.prec == mine
    finally:
        sys.setswitchinterval(interval)
        flint.ctx.prec = before
    assert set(results.result()) == {alpha("1/7", 300)}


def test_a_failed_operation_restores_the_precision():
    with flint.ctx.workprec(7):
        with pytest.raises(TypeError):
            balls.Ball(2) ** "x"
        assert flint.ctx.prec == 7


def test_many_curvatures_keep_their_shape_and_labels():
    half, tenth = alpha("1/2", 9), alpha("1/10", 9)
    assert alpha([0.5, "1/10"], 9) == [half, tenth]
    assert alpha({"a": 0.5}, 9) == {"a": half}
    assert alpha(numpy.array([[0.5], [0.1]], "f4"), 9).tolist() == [[half], [tenth]]
    assert alpha(numpy.array(0.5), 9) == half
    assert alpha_root(numpy.linspace(0, 1, 3)).astype(float)[1] == float(alpha_root(0.5))
    series = pandas.Series([0.1, 0.5], ["b", "a"], dtype="f4")
    assert alpha(series, 9).to_dict() == {"a": half, "b": tenth}
    with pytest.raises(InputError, match=r"curvature\[1, 0\]: must lie between"):
        alpha(numpy.array([[0.5], [2]]))
    with pytest.raises(InputError, match=r"curvature\[1\]"):
        alpha(numpy.ma.masked_array([0.5, 0.5], [False, True]))


@pytest.mark.parametrize("c", [0, 1, "1/3", 0.1, "1e-40"])
def test_the_expression_has_the_same_digits(c):
    symbol, number = sympy.Symbol("c"), sympy.Rational(str(c))
    for expression in (alpha_expression(c), alpha_expression(symbol).subs(symbol, number)):
        assert abs(Fraction(str(expression.evalf(60))) - Fraction(alpha(c, 60))) < 1e-58


def test_the_expression_of_a_positive_symbol_can_be_differentiated():
    c = sympy.Symbol("c", positive=True)
    assert alpha_expression(c).diff(c).subs(c, 1).evalf() < 0
    for outside in (2, sympy.pi, -c, sympy.I):
        with pytest.raises(InputError, match="between 0 and 1"):
            alpha_expression(outside)


def test_the_way_to_mpmath_keeps_more_digits_than_python_converts():
    with mpmath.workdps(5000):
        number = mpmath.mpmathify(alpha_bounds("1/3", mpmath.mp.prec + 2)[0])
        closed = 3 - 3 / mpmath.lambertw(mpmath.exp(mpmath.mpf(4) / 3))
        assert abs(number - closed) < mpmath.mpf(10) ** -4998


def test_the_command_for_several_curvatures(subknap_command):
    arguments = ["alpha", "0", "1/4", "1/3", "--digits", 6]
    rows = list(csv.DictReader(subknap_command(*arguments, "--csv").stdout.splitlines()))
    assert [row["curvature"] for row in rows] == ["0", "0.25", "1/3"]
    assert [Decimal(row["alpha"]) for row in rows] == alpha([0, "1/4", "1/3"], 6)
    as_json = json.loads(subknap_command(*arguments, "--json").stdout)["rows"]
    assert [row["root"] for row in as_json] == [row["root"] for row in rows]


def test_numpy_arguments():
    assert alpha(numpy.float32(0.1), numpy.int64(11)) == Decimal("0.48180857688")


@pytest.mark.parametrize("c", [-1, "1.0001", float("nan"), "half", None])
def test_bad_curvatures(c):
    with pytest.raises(InputError, match="curvature"):
        alpha(c)


@pytest.mark.parametrize("digits", [-1, 2.5, "3", True])
def test_bad_digits(digits):
    with pytest.raises(InputError, match="digits"):
        alpha(1, digits)


def test_too_many_digits():
    with pytest.raises(LimitError, match="10,000,000"):
        alpha(1, 10_000_001)


def test_the_command_prints_more_digits_than_python_converts(subknap_command):
    result = json.loads(subknap_command("alpha", "0.5", "--digits", 5000, "--json").stdout)
    assert result["curvature"] == "1/2"
    assert (result["alpha"][:13], len(result["alpha"])) == ("0.41892198764", 5002)
    assert Decimal(result["root"]) == alpha_root("1/2", 5000)


@pytest.mark.parametrize("c", ["-0.5", "2"])
def test_the_command_refuses_a_curvature_out_of_range(subknap_command, c):
    result = subknap_command("alpha", c, "--json")
    assert (result.returncode, result.stdout) == (2, "")
    assert "curvature: must lie between 0 and 1" in result.stderr


@pytest.mark.parametrize("c", [*CURVATURES, "1e-9000", "1/1024"])
def test_the_first_ball_is_as_narrow_as_asked(c):
    for bits in [*range(33, 260, 7), 1801, 5000, 51_000]:
        assert enclosure.enclose_root(exact(c, "c"), bits).arb.rel_accuracy_bits() >= bits


@pytest.mark.parametrize("factor", [0, 0.999, -3, 2**150])
def test_the_ball_holds_the_root_however_poor_the_last_steps(monkeypatch, factor):
    _, root = by_mpmath("1/3", 900)
    good_step = enclosure._cubic_step

    def poor_step(residual, power, bits):
        return (good_step(residual, power, bits) * (factor if bits > 100 else 1)).mid()

    monkeypatch.setattr(enclosure, "_cubic_step", poor_step)
    ball = enclosure.enclose_root(Fraction(1, 3), 1500).arb
    assert ball.rel_accuracy_bits() < 1000
    with flint.ctx.workprec(4000):
        assert ball.contains(flint.arb(root.numerator) / root.denominator)
