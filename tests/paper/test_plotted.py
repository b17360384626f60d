import pytest

from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.definitions.plotted import Coordinate
from subknap_proofs.testing.checking import exact_evidence


@pytest.mark.parametrize("figure", ["figure-1", "figure-3"])
def test_a_comparison_that_accepts_anything_is_exposed_by_the_twin(monkeypatch, figure):
    monkeypatch.setattr(Coordinate, "is_within", lambda *arguments: True)
    evidence = exact_evidence(CLAIMS[figure].check)
    assert not evidence.passed
    assert "was not refuted" in evidence.detail
