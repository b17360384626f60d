import pytest

from subknap_proofs.user_code.conformance import callables, program


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """No result may depend on the speed of the machine."""
    monkeypatch.setattr(program, "PARTING_SECONDS", 3600)


@pytest.fixture(autouse=True)
def few_repeats(monkeypatch):
    """Each kind of sketch is repeated once with the default names."""
    monkeypatch.setattr(callables, "_CASES_WITH_DEFAULT_NAMES", 11)
