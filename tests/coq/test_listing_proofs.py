"""The proofs about the code outlast harmless edits of the listings, and no wrong ones."""

import inspect
import os
import re

import pytest

from coq.listing_builds import edited, failures, objection
from subknap import Instance
from subknap.paper import greedy, policy, problem
from subknap_proofs.coq.translation import LISTINGS, translate
from wrong_versions.edits import WrongVersion
from wrong_versions.versions import LIBRARY_FAULTS, VERSIONS

pytestmark = pytest.mark.coq

# That the listings compute the algorithms. This needs none of the paper's theorems.
LAST_REFINEMENT = "CodePolicy"

OWN_VERSIONS = [
    WrongVersion(*fields)
    for fields in [
        (
            "The policy stops at a thousand items",
            "policy",
            policy.adaptive_policy,
            "j += 1",
            "j += 1\n            if len(packed) == 1000:\n                return packed",
        ),
        (
            "The order looks only at the first thousand items",
            "agreedy",
            greedy.greedy_order,
            "max(remaining,",
            "max(remaining[:1000],",
        ),
        (
            "The swap comes only from the first thousand places",
            "policy",
            policy.starting_policy,
            "k = j - 1",
            "k = min([j - 1, 1000])",
        ),
        ("Worthless items stay", "agreedy", problem.valuable, "value > 0", "value >= 0"),
        ("An item of the full size is left out", "agreedy", problem.Problem.up_to, "<=", "<"),
        ("The curvature takes the largest share", "", problem._curvature, "min(", "max("),
    ]
]
OF_LISTINGS = [
    version
    for version in [*VERSIONS, *LIBRARY_FAULTS, *OWN_VERSIONS]
    if inspect.getmodule(version.function) in (greedy, policy, problem)
]
# One for each file, with the lemma that Coq must name. ALL_WRONG_VERSIONS=1 tries them all.
FEW = {
    "Worthless items stay": "without_worthless_listing",
    "The order looks only at the first thousand items": "greedy_order_listing",
    "The update forgets what is packed": "adaptive_policy_listing",
}
CHOSEN = [v for v in OF_LISTINGS if v.mistake in FEW or os.environ.get("ALL_WRONG_VERSIONS")]


def test_the_few_are_among_the_versions():
    assert FEW.keys() <= {version.mistake for version in CHOSEN}


def test_one_of_the_few_needs_more_than_a_thousand_items():
    def best_two(count):
        instance = Instance.additive([1] * count, range(1, count + 1))
        return greedy.agreedy(instance.problem, 2)

    [version] = [v for v in CHOSEN if v.mistake.endswith("first thousand items")]
    right = best_two(1000), best_two(1001)
    with version.in_effect():
        assert best_two(1000) == right[0]
        assert best_two(1001) != right[1]


@pytest.mark.parametrize("version", CHOSEN, ids=lambda version: version.mistake)
def test_a_wrong_version_is_rejected(version, tmp_path):
    said = objection(tmp_path, version, LAST_REFINEMENT)
    print(said)
    assert FEW.get(version.mistake, "") in said
    assert re.search(r"_listing|\.py:\d+: `", said)


def reworded(renamed, replaced):
    def edit(source):
        for old, new in replaced.items():
            assert old in source
            source = source.replace(old, new)
        for old, new in renamed.items():
            source = re.sub(rf"(?<![.\w]){old}\b", new, source)
        return "# A new comment.\n" + source

    return edit


def test_harmless_edits_are_still_proved(tmp_path):
    in_greedy = reworded(
        {"remaining": "left", "used": "fuel", "prefix": "bind", "missed": "t1", "step": "A"},
        {
            "used + problem.sizes[step.item] <= capacity": (
                "capacity >= problem.sizes[step.item] + used"
            ),
            "used = used + problem.sizes[step.item]": "used += problem.sizes[step.item]",
            "prefix.add(item)\n        remaining.remove(item)": (
                "remaining.remove(item)\n        prefix.add(item)"
            ),
            "if missed.prefix_value >= missed.gain:": "if not missed.gain > missed.prefix_value:",
        },
    )
    in_policy = reworded(
        {"remaining": "N", "packed": "S", "sequence": "Π", "j": "place", "i": "other"},
        {
            "j >= 2": "j > 1",
            "        if fits(policy[0]):": "        head = policy[0]\n        if fits(head):",
            "sizes[i] < sizes[item]": "sizes[item] > sizes[i]",
            "j += 1": "j = j + 1",
            "        return False": "        else:\n            return False",
        },
    )
    in_problem = reworded({"singles": "own", "total": "whole"}, {"value > 0": "0 < value"})
    with (
        edited(tmp_path, greedy, in_greedy),
        edited(tmp_path, policy, in_policy),
        edited(tmp_path, problem, in_problem),
    ):
        translation = translate(LISTINGS).text
    assert "Π'" in translation
    assert failures(tmp_path, LAST_REFINEMENT, Listings=translation) == []
