"""Workers, programs and their limits. All of it also runs without the calls that Windows lacks."""

import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest

from subknap_proofs.processes import workers
from subknap_proofs.processes.workers import Finished, Killed, Worker, Workers, killed_after

AMPLE = 3600  # seconds that no machine needs
ENDLESS = range(10**15)  # summed in C, which never gives up the interpreter's lock
# Starts a child, says who both are, and works for ever.
FAMILY = (
    "import os, subprocess, sys\n"
    "child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(10**4)'])\n"
    "open(PATH + '.part', 'w').write(f'{os.getpid()} {child.pid}')\n"
    "os.replace(PATH + '.part', PATH)\n"
    "sum(range(10**15))\n"
)
WITHOUT_POSIX = """
import os, signal
for module, names in (
    (signal, "setitimer getitimer alarm pthread_sigmask ITIMER_PROF SIGPROF SIGALRM SIGHUP"),
    (signal, "SIGPIPE SIGXCPU"),
    (os, "killpg setsid setpgid getpgid fork sched_getaffinity fchown chown geteuid getuid"),
):
    for name in names.split():
        vars(module).pop(name, None)
"""


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Witness:
    """The source of a busy process with a child, and whether both came and went."""

    def __init__(self, folder, wait_until):
        self.path, self._wait_until = folder / "pids", wait_until
        self.source = f"PATH = {str(self.path)!r}\n{FAMILY}"

    def await_start(self, starter=None):
        self._wait_until(self.path.exists, starter)

    def await_end(self):
        self._wait_until(lambda: all(map(is_gone, map(int, self.path.read_text().split()))))


@pytest.fixture
def witness(tmp_path, wait_until):
    return Witness(tmp_path, wait_until)


@pytest.fixture
def without_posix(tmp_path_factory):
    """An environment in which every Python process lacks those calls."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "sitecustomize.py").write_text(WITHOUT_POSIX)
    paths = filter(None, [str(folder), os.environ.get("PYTHONPATH")])
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}


@pytest.fixture(scope="module")
def worker():
    with Worker() as one:
        yield one


def python(*arguments, **options):
    return subprocess.check_output([sys.executable, *arguments], text=True, **options)


def test_lambdas_and_closures_return_and_raise(worker):
    class Awkward(Exception):
        def __init__(self, first, second):
            super().__init__(f"{first} and {second}")

    def fail():
        raise Awkward(1, 2)

    offset = 3
    assert worker.call(AMPLE, lambda x: x + offset, 4) == 7
    assert worker.call(AMPLE, print, "no answer") is None
    with pytest.raises(ZeroDivisionError) as raised:
        worker.call(AMPLE, lambda: 1 / 0)
    assert __file__ in str(raised.value.__cause__)
    with pytest.raises(RuntimeError, match="Awkward: 1 and 2"):
        worker.call(AMPLE, fail)
    with pytest.raises(RuntimeError, match="SystemExit: 4"):
        worker.call(AMPLE, sys.exit, 4)
    with pytest.raises(EOFError):
        worker.call(AMPLE, input)
    with pytest.raises(TypeError, match="pickle"):
        worker.call(AMPLE, lambda: threading.Lock())


def test_a_limit_says_what_the_worker_was_doing_and_the_next_call_works(worker):
    def work():
        for step in range(3):
            with killed_after(0.1, doing={"step": step}), killed_after(600):
                sum(ENDLESS if step == 1 else ())

    pid = worker.call(AMPLE, os.getpid)
    with pytest.raises(Killed) as raised:
        worker.call(600, work)
    assert (raised.value.at_limit, raised.value.doing) == (True, {"step": 1})
    assert is_gone(pid)
    with pytest.raises(Killed, match="status 7") as raised:
        worker.call(AMPLE, os._exit, 7)
    assert not raised.value.at_limit
    assert worker.call(AMPLE, abs, -1) == 1


def test_waiting_costs_no_processor_time_but_is_not_for_ever(worker, monkeypatch):
    monkeypatch.setattr(workers, "IDLE_SECONDS", 600)
    assert worker.call(0.1, time.sleep, 0.5) is None
    monkeypatch.setattr(workers, "IDLE_SECONDS", 0.2)
    with pytest.raises(Killed, match="time limit"):
        worker.call(0.1, time.sleep, 600)


def test_the_time_of_children_counts(worker):
    busy = [sys.executable, "-c", f"sum({ENDLESS})"]
    with pytest.raises(Killed, match="time limit"):
        worker.call(0.2, subprocess.run, busy)


def test_a_slow_machine_reaches_no_limit():
    limit = workers.Limit(10)
    assert not any(limit.is_reached(second / 100, 1) for second in range(1000))
    assert limit.is_reached(10, 1)


def test_shutting_down_stops_everything_and_releases_whoever_waits(witness):
    before = psutil.Process().children()
    with Workers(1) as pool:
        futures = [pool.submit(exec, witness.source, {}) for _ in range(3)]
        witness.await_start()
    for future in futures:
        assert isinstance(future.exception(timeout=0), Killed)
    witness.await_end()
    assert set(psutil.Process().children()) <= set(before)


def test_a_program_gives_its_status_and_output(tmp_path):
    source = "import os, sys; print(os.listdir(), repr(sys.stdin.read())); sys.exit('no')"
    (tmp_path / "here").touch()
    with Workers(1) as pool:

        def finished(*command, seconds=AMPLE):
            return pool.start_program(command, seconds, tmp_path).result()

        assert finished(sys.executable, "-c", source) == Finished(1, "['here'] ''\n", "no\n")
        with pytest.raises(FileNotFoundError):
            finished(tmp_path / "missing")
        assert finished(sys.executable, "-c", f"sum({ENDLESS})", seconds=0.1).status is None


STARTERS = {
    "worker": "from subknap_proofs.processes.workers import Worker\n"
    "Worker().call(600, exec, sys.argv[1], {})",
    "program": "from subknap_proofs.processes.workers import Workers\n"
    "with Workers(1) as pool:\n"
    "    pool.start_program([sys.executable, '-c', sys.argv[1]], 600, '.').result()",
    "conform": "from subknap_cli.main import main\n"
    "sys.argv[1:1] = ['conform', '--timeout', '600', '--', sys.executable, '-c']\nmain()",
}


@pytest.mark.parametrize(
    ("starter", "ending"),
    [
        ("worker", "SIGKILL"),
        ("worker", "SIGINT"),
        ("program", "SIGTERM"),
        ("program", "SIGINT"),
        ("conform", "SIGTERM"),
        ("conform", "SIGHUP"),
    ],
)
def test_nothing_outlives_its_starter(witness, without_posix, starter, ending):
    source = (
        "import signal, sys\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"signal.signal(1, signal.SIG_DFL)\n{STARTERS[starter]}"
    )
    command = [sys.executable, "-c", source, witness.source]
    with subprocess.Popen(command, env=without_posix, stderr=subprocess.DEVNULL) as process:
        witness.await_start(process)
        process.send_signal(getattr(signal, ending))
    witness.await_end()


def test_the_checks_and_their_limits_need_no_posix_call(without_posix):
    source = (
        "import signal, subknap_proofs as proofs\n"
        "from subknap_proofs.processes.workers import Workers, in_worker\n"
        "with Workers(1) as pool:\n"
        "    print(pool.submit(lambda: hasattr(signal, 'setitimer')).result())\n"
        f"    print(pool.submit(in_worker, 0.1, sum, {ENDLESS}).exception().at_limit)\n"
        "print(proofs.worst_case([1, 1], 1, 1).ratio, proofs.verify('figure-1', jobs=1).ok)"
    )
    assert python("-c", source, env=without_posix) == "False\nTrue\n1 True\n"


def test_workers_import_from_the_working_folder_only_what_the_caller_did(tmp_path):
    for name in ("signal", "select", "pickle", "psutil", "colorsys", "unasked"):
        (tmp_path / f"{name}.py").write_text("open('imported', 'w')")
    (tmp_path / "mine.py").write_text("def double(x): return 2 * x")
    source = (
        "import os, sys\n"
        "from importlib.util import find_spec\n"
        "from subknap_proofs.processes.workers import Worker\n"
        "sys.path[:0] = ['', '.', os.getcwd()]\n"
        "os.environ['PYTHONPATH'] = '.'\n"
        "import mine\n"
        "call = Worker().call\n"
        "print(call(3600, mine.double, 2), call(3600, find_spec, 'unasked'))\n"
        "call(3600, exec, 'import colorsys')"
    )
    assert python("-P", "-c", source, cwd=tmp_path) == "4 None\n"
    assert not (tmp_path / "imported").exists()


def test_workers_start_inside_other_pools_and_change_no_setting(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import multiprocessing, os, signal, sys, joblib\n"
        "from subknap_proofs.processes.workers import Workers\n"
        "def square(x):\n"
        "    with Workers(1) as pool:\n"
        "        return pool.submit(lambda: x * x).result()\n"
        "def settings():\n"
        "    return (multiprocessing.get_start_method(allow_none=True), dict(os.environ),\n"
        "        sys.path[:], [signal.getsignal(s) for s in signal.valid_signals()],\n"
        "        signal.pthread_sigmask(signal.SIG_BLOCK, []), sys.modules['__main__'])\n"
        "if __name__ == '__main__':\n"
        "    before = settings()\n"
        "    print(square(2), settings() == before)\n"
        "    with multiprocessing.Pool(1) as pool:\n"
        "        print(pool.map(square, [3]))\n"
        "    print(joblib.Parallel(2)([joblib.delayed(square)(4)]))\n"
    )
    assert python(script) == "4 True\n[9]\n[16]\n"


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "from subknap_proofs.processes.workers import Worker\n"
        "print('started')\n"
        "def answer(): return 42\n"
        "print(Worker().call(3600, answer))\n"
    )
    assert python(script, stderr=subprocess.STDOUT) == "started\n42\n"
