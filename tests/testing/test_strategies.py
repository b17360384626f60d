from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from subknap import InputError, Instance, indispensable
from subknap.objectives.table import tabulate
from subknap.objectives.validity import check_table
from subknap_proofs.strategies import KINDS, capacities, curvatures, instances, submodular_tables


def sample(strategy, count):
    drawn = []

    @settings(max_examples=count)
    @given(strategy)
    def collect(example):
        drawn.append(example)

    collect()
    return drawn


@pytest.fixture(scope="module")
def drawn():
    return sample(instances(), 250)


def test_every_kind_is_drawn_and_valid(drawn):
    assert {instance.kind for instance in drawn} == set(KINDS)
    for instance in drawn:
        check_table(tabulate(instance.function, len(instance)), instance.names)
        assert all(type(size) is int for size in instance.sizes)


def test_curvatures_fill_the_whole_range(drawn):
    seen = {instance.curvature for instance in drawn}
    assert {0, 1} <= seen
    assert {int(5 * c) for c in seen if 0 < c < 1} == set(range(5))


def test_equal_sizes_and_tied_densities_are_common(drawn):
    several = [instance for instance in drawn if len(instance.problem.items) >= 3]

    def has_tie(instance):
        names = instance.named(instance.problem.items)
        densities = {Fraction(instance.value([n]), instance.size([n])) for n in names}
        return len(densities) < len(names)

    assert sum(len(set(instance.sizes)) == 1 for instance in several) >= 12
    assert sum(has_tie(instance) and len(set(instance.sizes)) > 1 for instance in several) >= 12


def test_chains_of_indispensable_items_are_reached(drawn):
    counts = [len(indispensable(instance)) for instance in drawn]
    assert sum(count >= 2 for count in counts) >= 6
    spread = sample(instances(kinds=["additive"], shapes=["spread"], min_items=5), 40)
    assert max(len(indispensable(instance)) for instance in spread) >= 3


def test_tables_go_beyond_coverage():
    # For a coverage function this is the weight that all three items cover: never negative.
    def common(f):
        return f[1] + f[2] + f[4] - f[3] - f[5] - f[6] + f[7]

    signs = {(common(f) > 0) - (common(f) < 0) for f in sample(submodular_tables(3), 100)}
    assert -1 in signs


@settings(max_examples=50)
@given(st.data(), curvatures(), st.integers(2, 4))
def test_a_table_has_the_curvature_asked_for(data, curvature, count):
    values = data.draw(submodular_tables(count, curvature=curvature))
    assert Instance.table([1] * count, values).curvature == curvature


def test_capacities_include_exact_fits_and_nothing_fitting(figure_4):
    seen = set(sample(capacities(figure_4), 100))
    assert {5, 22, Fraction(5, 2), Fraction(39, 2)} <= seen
    assert min(seen) > 0


def test_a_count_need_not_have_the_type_int():
    assert max(map(len, sample(instances(max_items=3.0), 10))) <= 3
    assert set(map(len, sample(instances(max_items=True), 10))) == {1}
    assert set(map(len, sample(submodular_tables(True), 10))) == {2}


def test_options_narrow_the_instances():
    narrow = instances(kinds=["coverage"], shapes=["equal-sizes"], min_items=12, max_items=12)
    assert {(i.kind, len(i), len(set(i.sizes))) for i in sample(narrow, 10)} == {
        ("coverage", 12, 1)
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kinds": "coverage"}, "kinds: got 'coverage'; list some of additive"),
        ({"shapes": []}, "shapes:"),
        ({"min_items": 7}, "min_items:"),
        ({"max_items": 11}, "at most 10 items"),
        ({"kinds": ["tightness"], "max_items": 1}, "at least 2 items"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        instances(**options)
