from decimal import Context
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from subknap import InputError, LimitError
from subknap.numbers import exact, first_few, shown, text, whole_number
from subknap.render.numbers import readable


@pytest.mark.parametrize(
    "value", ["0.1", " 1/10 ", "1e-1", ".10", 0.1, np.float32(0.1), np.array(0.1), F(1, 10)]
)
def test_a_tenth_is_a_tenth(value):
    assert exact(value, "x") == F(1, 10)


@pytest.mark.parametrize("value", ["", "1/0", "²", "inf", float("nan"), True, None, [10**5000]])
def test_what_is_no_number(value):
    with pytest.raises(InputError, match=r"^x: "):
        exact(value, "x")


@pytest.mark.parametrize("value", [0, True, 2.0, "2", None])
def test_what_is_no_count(value):
    with pytest.raises(InputError, match=r"^depth: must be a whole number of at least 1, but is"):
        whole_number(value, "depth")


def test_a_count_may_reach_its_limit():
    assert whole_number(np.int64(1000), "cases", most=1000) == 1000
    with pytest.raises(LimitError, match=r"^cases: .* choose 1,000 at most"):
        whole_number(1001, "cases", most=1000)


@pytest.mark.parametrize(
    ("most", "written"), [(2, "1, 2 and 1 more"), (3, "1, 2, 3"), (None, "1, 2, 3")]
)
def test_a_shortened_list_counts_the_rest(most, written):
    assert first_few([1, 2, 3], most) == written


@pytest.mark.parametrize(
    ("number", "written"),
    [(19, "19"), (F(19, 24), "19/24"), (F("481.069368"), "481.069368"), (F(1, 8), "1/8")],
)
def test_short_numbers_are_shown_exactly(number, written):
    assert readable(number) == written


@given(st.integers(-(10**60), 10**60), st.integers(1, 10**60))
def test_readable_is_exact_or_says_that_it_is_rounded(top, bottom):
    written = readable(F(top, bottom))
    if written.startswith("≈ "):
        assert F(written[2:]) == F(Context(prec=9).divide(top, bottom))
    else:
        assert F(written) == F(top, bottom)


def test_numbers_beyond_pythons_own_cap():
    number = F(3**20_000, 7**9_000)
    assert exact(text(number), "x") == number
    assert len(shown(number)) <= 60
