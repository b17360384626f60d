"""Finding Coq or Rocq, running it on a written project, and reading what it says."""

import re
import shutil
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

from subknap_proofs.coq.failures import Rejected, Undecided
from subknap_proofs.coq.project import COMPILER_FLAGS, LOAD_PATH, foundations, requirements
from subknap_proofs.processes.workers import Finished, Workers

# `make provers` tries the newer two.
TRIED_VERSIONS = ("8.16", "8.20", "9.2")
INSTALL_HINT = (
    "Coq is not installed, or not on the PATH. Debian and Ubuntu: `apt install coq libcoq-stdlib`; "
    "macOS: `brew install coq`; opam: `opam install rocq-prover`; Windows: the Rocq Platform, "
    "from within its own shell"
)
_LIBRARY_HINT = (
    "Its standard library may be missing. Debian and Ubuntu: `apt install libcoq-stdlib`; "
    "opam: `opam install rocq-stdlib`, or `coq-stdlib` before version 9"
)
_SAMPLE = """From Coq Require Import Reals ZArith List Lra Lia Classical_Prop.
Lemma sample : (1 < 2)%R /\\ (1 < 2)%Z. Proof. split; [lra | lia]. Qed."""
_SAMPLE_SECONDS = 120
_DECLARATION = re.compile(
    r"^ *(?:Local )?(?:Lemma|Theorem|Corollary|Fact|Definition|Fixpoint|Axiom) (\w+)", re.MULTILINE
)
_SHOWN_LINES, _SHOWN_WIDTH = 6, 160


@dataclass
class Built:
    """What Coq printed for each module that it accepted, and why others were not."""

    printed: dict[str, str] = field(default_factory=dict)
    failures: list[Rejected | Undecided] = field(default_factory=list)


def _programs() -> tuple[list[str], str]:
    """The commands of the compiler and of the checker. The Makefile makes the same choice."""
    if shutil.which("rocq") and shutil.which("rocqchk"):
        return ["rocq", "compile"], "rocqchk"
    return ["coqc"], "coqchk"


def is_installed() -> bool:
    """Whether a compiler and its checker are on the PATH. They may still be broken."""
    compiler, checker = _programs()
    return bool(shutil.which(compiler[0]) and shutil.which(checker))


def working_version() -> str:
    """The prover's version, once it has compiled and checked a small proof. Else `Undecided`.

    A failure after this is therefore a fault of the proofs, and not of the installation.
    """
    compiler = _programs()[0]
    with TemporaryDirectory(prefix="subknap-coq-") as folder, Workers(1) as worker:

        def output(command: list[str], remedy: str) -> str:
            try:
                finished = worker.start_program(command, _SAMPLE_SECONDS, folder).result()
            except OSError as error:
                finished = Finished(1, "", str(error))
            if finished.status != 0:
                said = _excerpt(finished.stdout + finished.stderr)
                raise Undecided(f"{command[0]} is installed, but does not work. {remedy}.\n{said}")
            return finished.stdout

        Path(folder, "Sample.v").write_text(_SAMPLE, "utf-8")
        version = output([*compiler, "-print-version"], "Install it again")
        output([*compiler, *COMPILER_FLAGS, "Sample.v"], _LIBRARY_HINT)
        output(_checking(["Sample"]), f"It must come from the same installation as {compiler[0]}")
    return next(iter(version.split()), "of an unknown version")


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
    beneath, needs, compiler = foundations(modules), requirements(modules), _programs()[0]
    needed = sorted(set[str]().union(*(beneath[module] for module in wanted)))
    graph = TopologicalSorter({module: needs[module] for module in needed})
    graph.prepare()
    built, running = Built(), dict[Future[Finished], str]()
    with Workers(jobs) as workers:
        while (ready := graph.get_ready()) or running:
            progress(len(built.printed), len(needed))
            for module in ready:
                command = [*compiler, *COMPILER_FLAGS, f"{module}.v"]
                running[workers.start_program(command, seconds, folder)] = module
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                module, finished = running.pop(future), future.result()
                if finished.status == 0:
                    built.printed[module] = finished.stdout
                    graph.done(module)
                else:
                    why = _rejection(finished.stderr, module, modules[module], subjects or {})
                    built.failures.append(_stopped(finished, f"Coq on {module}.v", seconds) or why)
    return built


def _checking(modules: Sequence[str], *flags: str) -> list[str]:
    """The command that checks these compiled modules, but not the library beneath them."""
    own = [word for module in modules for word in ("-norec", f"SubKnap.{module}")]
    return [_programs()[1], "-silent", "-o", *flags, *LOAD_PATH, *own]


def recheck(
    folder: Path, modules: Sequence[str], jobs: int, seconds: float, *, use_vm: bool = False
) -> None:
    """Have coqchk check the compiled modules again, and find no axiom or lax check in any."""
    flags = ("-bytecode-compiler", "yes" if use_vm else "no")
    with Workers(jobs) as workers:
        shares = [_checking(modules[at::jobs], *flags) for at in range(min(jobs, len(modules)))]
        started = [workers.start_program(share, seconds, folder) for share in shares]
        runs = [future.result() for future in started]
    for finished in runs:
        said = finished.stdout + finished.stderr
        if stopped := _stopped(finished, "coqchk", seconds):
            raise stopped
        summary = dict(re.findall(r"^\* ([^:\n]*):(.*?)(?=^\* |\Z)", said, re.M | re.DOTALL))
        if finished.status != 0 or "Axioms" not in summary:
            raise Rejected(f"coqchk does not accept the compiled proofs:\n{_excerpt(said)}")
        for topic, entries in summary.items():
            for entry in entries.split() if topic != "Theory" else ():
                if entry != "<none>" and not entry.startswith(("Coq.", "Stdlib.", "Corelib.")):
                    raise Rejected(f"coqchk finds {entry} among the {topic.lower()}")


def assumptions_in(printed: str) -> list[str]:
    """The first word of each entry that `Print Assumptions` printed, and of any other output."""
    entries = re.sub(r"^(Axioms:|Closed under the global context)$", "", printed, flags=re.M)
    return re.findall(r"^\S+", entries, re.MULTILINE) if entries != printed else ["(not printed)"]


def propositions_in(printed: str, module: str) -> set[str]:
    """The names of type Prop in Coq's list of what a module defines.

    Another name for Prop would itself be listed with the type Type, so any such name counts too.
    """
    unwrapped = re.sub(r"\n +", " ", printed)
    entries = re.findall(r"^(\S+): +(\S+) *$", unwrapped, re.MULTILINE)
    types = {name.removeprefix(f"{module}."): kind for name, kind in entries}
    sorts = {"Prop", *(f"{module}.{name}" for name, kind in types.items() if kind == "Type")}
    return {name for name, kind in types.items() if kind in sorts}


def _rejection(said: str, module: str, text: str, subjects: Mapping[str, str]) -> Rejected:
    """Why a file did not compile, with the claim, axiom or lemma at which Coq stopped."""
    place = re.search(r'File "[^"]*", line (\d+)[^\n]*\nError:', said)
    if place is None:
        return Rejected(f"Coq rejects {module}.v:\n{_excerpt(said)}")
    before = "\n".join(text.splitlines()[: int(place[1])])
    *_, name, own_text = ["the imports", *_DECLARATION.split(before)]
    # A lemma on the way to a statement is best known by the theorems that it draws on.
    cited = [subjects[word] for word in re.findall(r"\w+", own_text) if word in subjects]
    subject = subjects.get(name, f"{name}, which uses {cited[-1]}" if cited else name)
    why = _excerpt(said[place.end() :])
    return Rejected(f"Coq rejects {subject}, at {module}.v line {place[1]}:\n{why}")


def _stopped(finished: Finished, what: str, seconds: float) -> Undecided | None:
    """Why a program ended before it had an answer, if it did."""
    if finished.status is None:
        return Undecided(f"{what} was stopped after {seconds:g} s; raise --time-limit")
    if finished.status < 0 or "Out of memory" in finished.stderr:
        return Undecided(f"{what} ran out of memory or was killed")
    return None


def _excerpt(said: str) -> str:
    """The end of a message, since Coq first lists all that is in scope."""
    lines = [line[:_SHOWN_WIDTH] for line in said.strip().splitlines() if line.strip()]
    shown = ["…"] * (len(lines) > _SHOWN_LINES) + lines[-_SHOWN_LINES:]
    return "\n".join(f"    {line}" for line in shown)
