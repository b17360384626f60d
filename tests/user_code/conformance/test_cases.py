"""The cases keep the protocol's promises and reach the hard places."""

import json
import re
from collections import Counter

import pytest

import subknap
from subknap_proofs.drawing.instances import KINDS
from subknap_proofs.user_code.conformance.checking import Plan


def cases(kind="coverage", seed=0, count=110):
    return list(Plan(["policy"], kind, seed=seed, cases=count).draw())


@pytest.mark.parametrize("kind", KINDS)
def test_only_whole_numbers_that_fit_32_bits_are_sent(kind):
    for case in cases(kind):
        assert json.loads(case.line)["instance"]["kind"] == kind
        assert not re.search(r'\d[./]\d|"\d', case.line)
        assert max(map(int, re.findall(r"\d+", case.line))) < 2**31
        assert case.capacity >= 1


def test_each_hard_place_is_reached_often():
    met = Counter()
    for case in cases(count=500):
        instance = case.instance
        densities = [(instance.value([n]), instance.size([n])) for n in instance.names]
        met["exact fit"] += instance.size(case.expected) == case.capacity
        met["tie"] += case.has_ties
        met["nothing fits"] += not case.expected
        met["worthless item"] += bool(instance.dropped)
        met["chain"] += len(subknap.indispensable(instance)) >= 2
        met["beyond a double"] += any(
            a / s == b / t and a * t != b * s for a, s in densities for b, t in densities
        )
    assert min(met.values()) >= 15, met


def test_the_seed_decides_the_cases():
    first, again, other = ([case.line for case in cases(seed=s, count=20)] for s in (1, 1, 2))
    assert first == again != other
