import pickle
from contextlib import nullcontext

import pytest

from subknap_proofs.processes.serving import pickled
from subknap_proofs.user_code import conjectures, least_ratio, worst_cases


class InThisProcess:
    """Stands for a worker, without the time that one takes to start. It keeps to no limit."""

    def run(self, function, arguments, keywords):
        function, arguments = pickle.loads(pickled((function, arguments)))
        return pickle.loads(pickled(function(*arguments, **keywords)))

    def call(self, seconds, function, *arguments):
        return self.run(function, arguments, {})


@pytest.fixture
def real_workers():
    """Ask for this to have `check` and `worst_case` start processes, as they do for users."""


@pytest.fixture(autouse=True)
def no_time_limits(monkeypatch):
    """No result may depend on the speed of the machine."""
    for limit in ("timeout", "time_limit"):
        monkeypatch.setitem(conjectures.check.__kwdefaults__, limit, 3600)
    monkeypatch.setattr(least_ratio, "RUN_SECONDS", 3600)
    monkeypatch.setattr(worst_cases, "CALL_SECONDS", 3600)


@pytest.fixture(autouse=True)
def workers(request, monkeypatch):
    if "real_workers" not in request.fixturenames:
        for module in (conjectures, worst_cases):
            monkeypatch.setattr(module, "Worker", lambda: nullcontext(InThisProcess()))
