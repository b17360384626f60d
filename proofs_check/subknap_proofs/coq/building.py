"""Running Coq on a written project, and reading what it says."""

import re
import shutil
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path

from subknap_proofs.coq.failures import Rejected, Undecided
from subknap_proofs.coq.project import LOAD_PATH, requirements
from subknap_proofs.processes.commands import Commands, Finished, run_command

INSTALL_HINT = (
    "Coq is not installed, or not on the PATH. Debian and Ubuntu: `apt install coq`; "
    "macOS: `brew install coq`; Windows: the Coq Platform"
)
_DECLARATION = re.compile(
    r"^ *(?:Local )?(?:Lemma|Theorem|Corollary|Fact|Definition|Fixpoint|Axiom) (\w+)", re.MULTILINE
)
_SHOWN_LINES, _SHOWN_WIDTH = 6, 160


@dataclass
class Built:
    """What Coq printed for each module that it accepted, and why others were not."""

    printed: dict[str, str] = field(default_factory=dict)
    failures: list[Rejected | Undecided] = field(default_factory=list)


def coq_version() -> str | None:
    """None unless both the compiler and the checker are there, and the compiler answers."""
    if not (shutil.which("coqc") and shutil.which("coqchk")):
        return None
    try:
        finished = run_command(["coqc", "-print-version"], seconds=60)
    except OSError:
        return None
    return next(iter(finished.stdout.split()), None) if finished.status == 0 else None


def build(
    folder: Path,
    modules: Mapping[str, str],
    wanted: Collection[str],
    *,
    jobs: int,
    seconds: float,
    subjects: Mapping[str, str] | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Built:
    """Compile the wanted modules with all that they need. A failure stops only what rests on it."""
    needs = requirements(modules)
    beneath: dict[str, set[str]] = {}

    def closure(module: str) -> set[str]:
        if module not in beneath:
            beneath[module] = {module}.union(*map(closure, needs[module]))
        return beneath[module]

    built, failed = Built(), set[str]()
    total = len(set[str]().union(*map(closure, wanted)))
    running: dict[Future[Finished], str] = {}
    with ThreadPoolExecutor(jobs) as threads, Commands() as commands:
        while True:
            useful = set[str]().union(*(closure(m) for m in wanted if not closure(m) & failed))
            waiting = useful.difference(built.printed, running.values())
            ready = [m for m in sorted(waiting) if all(n in built.printed for n in needs[m])]
            # What most others wait for goes first.
            ready.sort(key=lambda module: -sum(module in beneath[other] for other in useful))
            for module in ready[: jobs - len(running)]:
                command = ["coqc", "-q", "-noglob", *LOAD_PATH, f"{module}.v"]
                running[threads.submit(commands.run, command, seconds=seconds, cwd=folder)] = module
            progress(len(built.printed), total)
            if useful.isdisjoint(running.values()):
                return built
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                module, finished = running.pop(future), future.result()
                if finished.status == 0:
                    built.printed[module] = finished.stdout
                else:
                    failed.add(module)
                    built.failures.append(
                        _failure(finished, f"{module}.v", modules[module], subjects or {}, seconds)
                    )


def recheck(folder: Path, modules: Sequence[str], seconds: float) -> None:
    """Have coqchk check the compiled modules again, and find no axiom or lax check in any."""
    own = [word for module in modules for word in ("-norec", f"SubKnap.{module}")]
    finished = run_command(
        ["coqchk", "-silent", "-o", *LOAD_PATH, *own], seconds=seconds, cwd=folder
    )
    said = finished.stdout + finished.stderr
    if finished.status is None or finished.status < 0:
        raise _stopped(finished, "coqchk", seconds)
    if finished.status != 0:
        raise Rejected(f"coqchk rejects the compiled proofs:\n{_excerpt(said)}")
    summary = dict(re.findall(r"^\* ([^:\n]*):(.*?)(?=^\* |\Z)", said, re.MULTILINE | re.DOTALL))
    if "Axioms" not in summary:
        raise Rejected(f"coqchk's summary cannot be read:\n{_excerpt(said)}")
    for topic, entries in summary.items():
        for entry in entries.split() if topic != "Theory" else ():
            if entry != "<none>" and not entry.startswith(("Coq.", "Stdlib.", "Corelib.")):
                raise Rejected(f"coqchk finds {entry} among the {topic.lower()}")


def assumptions_in(printed: str) -> list[list[str]]:
    """For each `Print Assumptions`, the first word of every entry."""
    found: list[list[str]] = []
    for line in printed.splitlines():
        if line in ("Axioms:", "Closed under the global context"):
            found.append([])
        elif found and line[:1].strip():
            found[-1].append(line.split()[0])
    return found


def _failure(
    finished: Finished, file: str, text: str, subjects: Mapping[str, str], seconds: float
) -> Rejected | Undecided:
    said = finished.stderr
    if finished.status is None or finished.status < 0 or "Out of memory" in said:
        return _stopped(finished, f"Coq, on {file},", seconds)
    place = re.search(r'File "[^"]*", line (\d+)[^\n]*\nError:', said)
    if place is None:
        return Rejected(f"Coq rejects {file}:\n{_excerpt(said)}")
    before = "\n".join(text.splitlines()[: int(place[1])])
    *_, name = ["the imports", *_DECLARATION.findall(before)]
    subject = subjects.get(name)
    if subject is None:
        # A lemma on the way to a statement is best known by the theorems that it draws on.
        own_text = before[max((m.start() for m in _DECLARATION.finditer(before)), default=0) :]
        cited = [subjects[word] for word in re.findall(r"\w+", own_text) if word in subjects]
        subject = f"{name}, which uses {cited[-1]}" if cited else name
    return Rejected(
        f"Coq rejects {subject}, at {file} line {place[1]}:\n{_excerpt(said[place.end() :])}"
    )


def _stopped(finished: Finished, what: str, seconds: float) -> Undecided:
    if finished.status is None:
        return Undecided(f"{what} was stopped after {seconds:g} s; raise --time-limit")
    return Undecided(f"{what} ran out of memory or was killed")


def _excerpt(said: str) -> str:
    """The end of a message, since Coq first lists all that is in scope."""
    lines = [line[:_SHOWN_WIDTH] for line in said.strip().splitlines() if line.strip()]
    shown = ["…"] * (len(lines) > _SHOWN_LINES) + lines[-_SHOWN_LINES:]
    return "\n".join(f"    {line}" for line in shown)
