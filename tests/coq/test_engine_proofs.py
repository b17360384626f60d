"""The proofs about the engine reject its wrong versions. test_certify.py has the right one pass."""

import os
import re

import pytest

from coq.listing_builds import objection
from wrong_versions.versions import ENGINE_VERSIONS, VERSIONS

pytestmark = pytest.mark.coq

# That the engine computes the algorithms. This needs none of the paper's theorems.
LAST_REFINEMENT = "EnginePacking"

OF_ENGINE = [
    version
    for version in [*VERSIONS, *ENGINE_VERSIONS]
    if version.function.__module__.startswith("subknap.engine")
]
# With the lemma that Coq must name. ALL_WRONG_VERSIONS=1 tries them all.
FEW = {
    "The scale is not squared": "keys_of_runs",
    "A batch forgets the entries that it replaces": "refill_runs",
}
CHOSEN = [v for v in OF_ENGINE if v.mistake in FEW or os.environ.get("ALL_WRONG_VERSIONS")]


def test_the_few_are_among_the_versions():
    assert FEW.keys() <= {version.mistake for version in CHOSEN}


@pytest.mark.parametrize("version", CHOSEN, ids=lambda version: version.mistake)
def test_a_wrong_version_is_rejected(version, tmp_path):
    said = objection(tmp_path, version, LAST_REFINEMENT)
    print(said)
    assert FEW.get(version.mistake, "") in said
    assert re.search(r"Coq rejects \w+_runs|\.py:\d+: `", said)
