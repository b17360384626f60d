"""The known answers for public benchmark files, from an independent implementation."""

from fractions import Fraction as F
from functools import cache

import pytest

import subknap

ANSWERS = [
    ("f1_l-d_kp_10_269", 269, 290, 294, 295),
    ("f5_l-d_kp_15_375", 375, F("481.069368"), F("481.069368"), F("481.069368")),
    ("f8_l-d_kp_23_10000", 10000, 9266, 9751, 9767),
    ("knapPI_1_100_1000_1", 995, 8817, 8817, 9147),
    ("knapPI_3_1000_1000_1", 4990, 14374, 14374, 14390),
    ("knapPI_1_10000_1000_1", 49877, 563534, 563605, 563647),
    ("kplib_uncorrelated_50_s000.kp", 14778, 20995, 20995, 20995),
    ("n_400_c_1000000_g_2_f_0.1_eps_0.01_s_100.in", 1000000, 511170, 512187, 512187),
    ("scp41.txt", 30, 78, 78, 78),
    ("scp41.txt", 100, 134, 134, 136),
    ("scpnrg1.txt", 30, 558, 558, None),
    ("scpnrg1.txt", 100, 905, 905, None),
    ("rail516.txt", 30, 153, 153, None),
    ("rail516.txt", 100, 361, 361, None),
]
load = cache(subknap.load)


@pytest.mark.parametrize(("file", "capacity", "greedy", "policy", "best"), ANSWERS)
def test_known_answers(public_data, file, capacity, greedy, policy, best):
    instance = load(public_data / file)
    assert subknap.agreedy(instance, capacity).value == greedy
    assert subknap.mgreedy(instance, capacity).value == greedy
    assert subknap.Policy(instance).pack(capacity).value == policy
    assert instance.capacity == (capacity if instance.kind == "additive" else None)
    if best is not None:
        found = subknap.optimum(instance, capacity)
        assert (found.value, found.is_optimal) == (best, True)


@pytest.mark.parametrize(
    ("file", "pick", "capacity", "greedy", "best"),
    [
        ("knapPI_1_50_1000.csv", 1, 995, 7945, 8373),
        ("knapPI_1_50_1000.csv", "knapPI_1_50_1000_100", 24217, 23271, 23271),
        ("bmcp_585_600_0.05_2000.txt", None, 2000, 70494, None),
    ],
)
def test_files_with_words_in_them(public_data, file, pick, capacity, greedy, best):
    instance = subknap.load(public_data / file, pick=pick)
    assert instance.capacity == capacity
    assert subknap.agreedy(instance).value == subknap.Policy(instance).pack().value == greedy
    assert best is None or subknap.optimum(instance).value == best
