"""Splitting, executors, time limits and checkpoints."""

import json
import socket
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from unittest.mock import patch

import pytest

from subknap import InputError
from subknap_proofs.processes import tasks
from subknap_proofs.processes.tasks import TaskQueue, dask_executor
from subknap_proofs.processes.workers import Workers
from subknap_proofs.symbolic import runs
from subknap_proofs.symbolic.portions import Exploration, Portion, explore
from subknap_proofs.symbolic.runs import Checkpoint, SymbolicRun
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.verifier.symbolic import CHECKS

SMALL = Exploration("prop-3.1", CHECKS["prop-3.1"], Shape(3))
TWIN = replace(SMALL, twin=True)
LONG = Exploration("theorem-4.4", CHECKS["theorem-4.4"], Shape(5))
SMALL_TASKS = 100


@pytest.fixture(scope="module")
def whole():
    tally, left = explore(Portion(SMALL))
    assert tally.cases > 50
    assert (left, tally.witness, tally.undecided) == ([], None, None)
    return tally


@pytest.fixture(scope="module")
def workers():
    with Workers(1) as pool:
        yield pool


def split(executor, search=SMALL, journal=None, report=lambda *_: None, comparisons=SMALL_TASKS):
    with TaskQueue(executor, report) as queue:
        run = SymbolicRun(queue, executor, journal and Checkpoint(journal))
        run.start(Portion(search, comparisons=comparisons))
        queue.finish()
    return run.tally([search])


def killed(executor, journal=None):
    with patch.object(runs, "TASK_SECONDS", 0.05):
        return split(executor, LONG, journal, comparisons=10**9)


def check_time_limit(executor, whole):
    assert "killed" in killed(executor).undecided
    assert split(executor) == whole


def test_splitting_loses_no_path_and_reports_progress(workers, whole):
    reports = []
    assert split(workers, report=lambda *counts: reports.append(counts)) == whole
    assert len(reports) > 5
    assert [done for done, _ in reports] == list(range(1, len(reports) + 1))
    assert [done == total for done, total in reports] == [False] * (len(reports) - 1) + [True]


def test_witnesses_do_not_depend_on_the_number_of_jobs(workers):
    with Workers(2) as two:
        assert split(two, TWIN) == split(workers, TWIN)


def test_a_killed_task_is_undecided_and_the_workers_go_on(workers, whole):
    check_time_limit(workers, whole)


@pytest.mark.parametrize(
    "pool", [lambda: ThreadPoolExecutor(1), lambda: ProcessPoolExecutor(1, get_context("spawn"))]
)
def test_any_executor_survives_a_time_limit(pool, whole):
    with pool() as executor:
        check_time_limit(executor, whole)


def test_a_dask_cluster_gives_the_same_result_and_survives_a_time_limit(whole, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(tasks, "CONNECT_SECONDS", 3600)
    patient = {
        "distributed.comm.timeouts.connect": 3600,
        "distributed.comm.timeouts.tcp": 3600,
        "distributed.scheduler.worker-ttl": None,
    }
    with (
        pytest.importorskip("dask").config.set(patient),
        distributed.LocalCluster(
            death_timeout=3600,
            n_workers=1,
            threads_per_worker=2,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as local,
    ):
        [nanny] = local.workers.values()
        before = nanny.pid
        with dask_executor(local.scheduler_address) as executor:
            check_time_limit(executor, whole)
        assert nanny.pid == before


def test_a_scheduler_that_is_not_there_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(tasks, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{unused.getsockname()[1]}", " "):
            with pytest.raises(InputError, match="scheduler"), dask_executor(address):
                pass


def test_a_worker_with_other_code_is_refused(monkeypatch):
    monkeypatch.setattr(runs, "fingerprint", lambda: "another version")
    with ThreadPoolExecutor(1) as executor, pytest.raises(InputError, match="other code"):
        split(executor)


def test_a_lost_task_is_undecided():
    class Losing(Executor):
        def submit(self, *_):
            future = Future()
            future.set_exception(ConnectionError("the worker left"))
            return future

    assert "the worker left" in split(Losing()).undecided
    assert "NotImplementedError" in split(Executor()).undecided


def test_an_interrupted_run_resumes(workers, whole, tmp_path):
    journal = tmp_path / "journal"

    def interrupt(done, _):
        if done == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        split(workers, journal=journal, report=interrupt)
    resumed = split(workers, journal=journal)
    assert 0 < resumed.resumed < whole.cases
    assert replace(resumed, resumed=0) == whole
    assert split(Executor(), journal=journal).resumed == whole.cases


@pytest.fixture
def journal(workers, tmp_path):
    split(workers, journal=tmp_path / "journal")
    return tmp_path / "journal"


def test_a_checkpoint_of_other_code_counts_for_nothing(workers, whole, journal, monkeypatch):
    monkeypatch.setattr(runs, "fingerprint", lambda: "another version")
    assert split(workers, journal=journal) == whole


def test_damaged_entries_run_again(workers, whole, journal):
    header, root, _, *rest, last = journal.read_bytes().splitlines()
    forgetful = json.dumps([*json.loads(root)[:-1], []]).encode()
    journal.write_bytes(b"\n".join([header, forgetful, b"\xff\x00", b"7", b"[]", *rest, last[:-9]]))
    resumed = split(workers, journal=journal)
    assert 0 < resumed.resumed < whole.cases
    assert replace(resumed, resumed=0) == whole
    assert split(Executor(), journal=journal).resumed == whole.cases


def test_failures_are_not_stored(workers, tmp_path):
    journal = tmp_path / "journal"
    split(workers, TWIN, journal, comparisons=10**9)
    killed(workers, journal)
    assert journal.read_bytes() == runs.HEADER


@pytest.mark.parametrize(
    ("module", "path"), [(runs.subknap, "__init__.py"), (runs, "symbolic/a.py")]
)
def test_the_fingerprint_follows_all_source(module, path, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "__file__", str(tmp_path / path))
    (tmp_path / "room").mkdir()
    digests = set()
    for source in ("x = 1", "x = 2", "x = 1"):
        (tmp_path / "room" / "module.py").write_text(source)
        digests.add(runs.fingerprint.__wrapped__())
    assert len(digests) == 2


def test_another_file_is_not_taken_for_a_checkpoint(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("keep me")
    for path in (notes, tmp_path, tmp_path / "missing" / "journal"):
        with pytest.raises(InputError, match="choose another"):
            Checkpoint(path)
    assert notes.read_text() == "keep me"
