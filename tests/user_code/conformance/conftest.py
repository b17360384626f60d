import pytest

from subknap_proofs.user_code.conformance import checking, program


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """No result may depend on the speed of the machine."""
    monkeypatch.setattr(checking, "SHRINKING_SECONDS", 3600)
    monkeypatch.setattr(program, "PARTING_SECONDS", 3600)
