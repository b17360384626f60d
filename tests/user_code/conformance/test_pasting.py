import re

import pytest
from hypothesis import given, settings

from subknap import Instance, to_native
from subknap_proofs.strategies import KINDS, instances


@pytest.mark.parametrize("kind", KINDS)
def test_a_failing_test_prints_an_instance_that_can_be_pasted_back(kind):
    tried = []

    @settings(phases=["generate"])
    @given(instances(kinds=[kind], min_items=2))
    def fails_at_last(instance):
        tried.append(instance)
        assert not 0 < instance.curvature < 1 if kind != "additive" else instance.sizes[0] < 3

    with pytest.raises(AssertionError) as caught:
        fails_at_last()
    printed = re.search(r"instance=(Instance\..*\)),", "\n".join(caught.value.__notes__))[1]
    assert to_native(eval(printed, {"Instance": Instance})) == to_native(tried[-1])
