import json
from fractions import Fraction

import pytest

import subknap
from objectives.random_instances import subsets
from subknap import InputError, Instance, LimitError, at_least_alpha, tight
from subknap.inputs.native import from_native
from subknap.numbers import exact
from subknap.objectives.table import tabulate
from subknap.paper import greedy
from subknap.paper.tightness import MAX_K, _small_size

CURVATURES = [0, Fraction(1, 10**100), Fraction(1, 10), Fraction(1, 2), Fraction(9, 10), 1]


def tight_ratio(c, k):
    """f(G_k) by the geometric sum, without building the instance."""
    c = Fraction(c)
    size = _small_size(c, k)
    return (1 - (1 - c * size) ** k) / c if c else k * size


@pytest.mark.parametrize("c", CURVATURES, ids=float)
@pytest.mark.parametrize("k", [1, 2, 5, 30])
def test_curvature_tie_order_optimum_and_ratio(c, k):
    instance = tight(c, k)
    small = tuple(f"i{j}" for j in range(1, k + 1))
    assert instance.names == (*small, f"i{k + 1}", "i0")
    assert instance.curvature == c
    assert subknap.greedy_order(instance) == instance.names
    assert greedy.mgreedy(instance.problem, 1) == list(range(k))
    for packing in (subknap.agreedy(instance), subknap.Policy(instance).pack()):
        assert (packing.items, packing.value) == (small, tight_ratio(c, k))
    assert subknap.optimum(instance).value == 1


@pytest.mark.parametrize("c", CURVATURES, ids=float)
def test_it_is_submodular_and_no_set_beats_i0(c):
    instance = tight(c, 4)
    assert Instance.table(instance.sizes, tabulate(instance.function, 6)).curvature == c
    assert max(instance.value(s) for s in subsets(instance.names) if instance.size(s) <= 1) == 1


@pytest.mark.parametrize("k", [1, 2, 3, 4, 7, 20, 100, 400])
def test_the_ratio_is_within_three_hundredths_over_k(k):
    for c in [*(Fraction(j, 40) for j in range(41)), Fraction(1, 10**9), 1 - Fraction(1, 10**9)]:
        ratio = tight_ratio(c, k)
        assert at_least_alpha(ratio, c)
        assert not at_least_alpha(ratio - Fraction(3, 100 * k), c)
    # No instance of this shape comes within 0.02/k at c = 1, so the check above can fail.
    assert at_least_alpha(tight_ratio(1, k) - Fraction(2, 100 * k), 1)


@pytest.mark.parametrize("z", [Fraction(2, 5), Fraction(9, 10)])
def test_an_instance_outside_its_proof_is_never_returned(monkeypatch, z):
    monkeypatch.setattr("subknap.paper.tightness._small_size", lambda c, k: z / k)
    with pytest.raises(AssertionError, match="hypotheses"):
        tight(1, 10)


@pytest.mark.parametrize("k", [0, -1, 1.5, "3", True])
def test_bad_k(k):
    with pytest.raises(InputError, match="k: must be a whole number"):
        tight(1, k)


@pytest.mark.parametrize(("c", "k"), [(1, MAX_K + 1), (1, 10**50), ("1e-100", 1000)])
def test_limits(c, k):
    with pytest.raises(LimitError, match="k: "):
        tight(c, k)


def test_the_file_for_a_thousand_items_loads_again(subknap_command, tmp_path):
    path = tmp_path / "tight.json"
    result = json.loads(
        subknap_command("tight", "1/2", "--k", 1000, "--out", path, "--json").stdout
    )
    assert max(len(str(item["value"])) for item in result["instance"]["items"]) > 2 * 4300
    ratio = exact(result["ratio"], "ratio")
    assert subknap.mgreedy(subknap.load(path)).value == ratio == tight_ratio("1/2", 1000)
    assert not at_least_alpha(ratio - Fraction(3, 10**5), "1/2")
    assert result["alpha"] == str(subknap.alpha("1/2"))


def test_the_instance_on_standard_output(subknap_command):
    written = json.loads(subknap_command("tight", 1, "--k", 2, "--out", "-").stdout)
    assert from_native(written).function == tight(1, 2).function
    assert subknap_command("tight", 1, "--k", 2, "--out", "-", "--json").returncode == 2
