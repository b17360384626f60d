import pytest


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    """Kawase et al.'s column is left out after so many seconds of the clock."""
    monkeypatch.setattr("subknap.analysis.sampling.KAWASE_SECONDS", 10**6)
