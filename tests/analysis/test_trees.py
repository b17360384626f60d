import shutil
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis import brute_force
from subknap import InputError, Instance, LimitError
from subknap.analysis.trees import cut_at, height, leaves_of, policy_tree, run_without_futile_tries
from subknap.paper import policy
from subknap.render.tree import tree_dot, tree_text
from subknap_proofs.strategies import instances


@settings(max_examples=120)
@given(instances(), st.integers(1, 4))
def test_the_tree_is_the_listing_and_every_leaf_is_reached(instance, depth):
    problem = instance.problem
    tree = policy_tree(instance)
    reached = set()
    for capacity in [0, *brute_force.subset_sizes(instance)]:
        leaf = brute_force.leaf_at(instance, tree, capacity)
        packed = policy.adaptive_policy(problem, policy.knapsack(problem, capacity))
        assert leaf.packing.items == instance.named(packed)
        reached.add(leaf)
    leaves = leaves_of(tree)
    assert len(reached) == len(leaves)
    assert all(one.below == next_one.packing.size for one, next_one in pairwise(leaves))

    shallow = policy_tree(instance, depth)
    assert shallow == cut_at(tree, depth)
    assert height(shallow) == min(depth, height(tree))
    assert any(leaf.cut for leaf in leaves_of(shallow)) == (height(tree) > depth)


def test_an_item_that_must_miss_is_not_asked_about():
    # a misses, so B < 5; then b fits, and c would need 3 + 2 = 5.
    instance = Instance.additive({"a": 5, "b": 3, "c": 2}, [50, 9, 4])
    asked = []
    packing = run_without_futile_tries(instance, lambda item, _: asked.append(item) or item != "a")
    assert (asked, packing.items) == (["a", "b"], ("b",))


def test_a_large_instance_needs_a_depth():
    instance = Instance.additive(range(1, 2001), range(2, 2002))
    for depth in (None, 19):
        with pytest.raises(LimitError, match="depth of up to 18"):
            policy_tree(instance, depth)
    assert height(policy_tree(instance, 3)) == 3


def test_true_is_the_depth_one(figure_4):
    assert policy_tree(figure_4, True) == policy_tree(figure_4, 1) != policy_tree(figure_4, 2)


@pytest.mark.parametrize("depth", [0, -1, 2.5, "3"])
def test_a_bad_depth(figure_4, depth):
    with pytest.raises(InputError, match="whole number of at least 1"):
        policy_tree(figure_4, depth)


def test_control_characters_cannot_break_the_text():
    tree = policy_tree(Instance.additive({"a\n\x1b[2J": 1}, [2]))
    assert tree_text(tree).splitlines() == [
        r"try 'a\n\x1b[2J'",
        r"├─ fits: end with {'a\n\x1b[2J'}, value 2, B ≥ 1",
        "└─ misses: end with {}, value 0, B < 1",
    ]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
@pytest.mark.parametrize("name", ['<b>&"x', "&lt;", "\\N\\", '"]; x [', "é€"])
def test_graphviz_shows_names_as_they_are(name):
    source = tree_dot(policy_tree(Instance.additive({name: 1}, [2])))
    drawn = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True)
    texts = [node.text for node in ElementTree.fromstring(drawn.stdout).iterfind(".//{*}text")]
    assert f"try {name}" in texts


def test_a_limit_on_the_leaves(figure_4):
    assert len(leaves_of(policy_tree(figure_4, most_leaves=6))) == 6
    with pytest.raises(LimitError, match="more than 5"):
        policy_tree(figure_4, most_leaves=5)
