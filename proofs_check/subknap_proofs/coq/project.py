"""The self-contained Coq project: its files, the theorems that it ends in, and its Makefile."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Literal, cast

from subknap.errors import InputError
from subknap.files import write_whole
from subknap_proofs.claim import Claim
from subknap_proofs.coq.failures import Rejected
from subknap_proofs.coq.replay.export import export
from subknap_proofs.coq.replay.formulas import binders, in_coq, unknowns_of
from subknap_proofs.coq.replay.laws import lawful_file, signature_file
from subknap_proofs.coq.translation import Untranslatable, listings_file
from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.paper.claims import CLAIMS

About = Literal["paper", "code"]

LOAD_PATH = ("-Q", ".", "SubKnap")
_MARKED = re.compile(r"^\(\* (paper|code): (\S+) \*\)\nDefinition (\w+)", re.MULTILINE)
_REQUIRED = re.compile(r"^From SubKnap Require(?: Import| Export)?([^.]*)\.", re.MULTILINE)
_BRIDGES = {"paper": "Bridge", "code": "CodeBridge"}
_GENERATED = "(* Written by `subknap certify`. *)\n\n"


@dataclass(frozen=True)
class Target:
    """A theorem that the project ends in. Coq prints its assumptions after its proof."""

    id: str
    name: str
    about: About
    # The hand-written file of statements, or the kernel's formula read in the model.
    stated_in: Literal["Statements.v", "kernel"]
    statement: str
    proof: str

    @property
    def module(self) -> str:
        return f"Certified{'Kernel' if self.stated_in == 'kernel' else self.about.title()}"


@dataclass(frozen=True)
class Project:
    modules: Mapping[str, str]
    targets: Sequence[Target]
    # In words, what a lemma of this name stands for.
    subjects: Mapping[str, str]

    def write(self, folder: Path) -> None:
        order = list(TopologicalSorter(requirements(self.modules)).static_order())
        listing = "\n".join([" ".join(LOAD_PATH), *(f"{module}.v" for module in order), ""])
        texts = {"_CoqProject": listing, "Makefile": _makefile(self.modules, order)}
        texts |= {f"{module}.v": text for module, text in self.modules.items()}
        # An earlier run's proofs must not pass for those of the new texts.
        for module in self.modules:
            (folder / f"{module}.vo").unlink(missing_ok=True)
        for name, text in texts.items():
            write_whole(folder / name, text)


def hand_written() -> dict[str, str]:
    found = (Path(__file__).parent / "theories").rglob("*.v")
    return {one.stem: one.read_text("utf-8") for one in sorted(found, key=lambda one: one.name)}


def requirements(modules: Mapping[str, str]) -> dict[str, list[str]]:
    return {name: " ".join(_REQUIRED.findall(text)).split() for name, text in modules.items()}


def targets() -> list[Target]:
    replayed = [_replayed(claim) for claim in CLAIMS.values() if claim.theorems]
    stated = [
        Target(
            id,
            name,
            cast(About, about),
            "Statements.v",
            f"SubKnap.{module}.{name}",
            f"{name}_holds",
        )
        for module in ("Statements", "CodeStatements")
        for about, id, name in _MARKED.findall(hand_written()[module])
    ]
    return [*replayed, *stated]


def assemble(jobs: int, progress: Callable[[int, int], None]) -> Project:
    try:
        listings = listings_file()
    except Untranslatable as error:
        raise Rejected(f"a listing cannot be translated: {error}") from error
    exported, goals = export(jobs, progress), targets()
    generated = {"Signature": signature_file(), "Lawful": lawful_file(), "Listings": listings}
    generated |= exported.modules
    for module in dict.fromkeys(goal.module for goal in goals):
        generated[module] = _certified([goal for goal in goals if goal.module == module])
    subjects = dict(exported.subjects)
    for name in AXIOMS:
        subjects[f"{name}_holds"] = subjects[f"{name}_is_a_law"] = f"the axiom {name}"
    for goal in goals:
        subjects[goal.name] = subjects[f"{goal.name}_holds"] = f"the statement of {goal.id}"
    modules = hand_written() | {name: f"{_GENERATED}{text}\n" for name, text in generated.items()}
    return Project(modules, goals, subjects)


def prepare(folder: Path) -> None:
    """Make the folder, and refuse one with another project in it. Nothing there is changed."""
    listing = folder / "_CoqProject"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        earlier = listing.read_text("utf-8", "replace").splitlines() if listing.exists() else []
        taken = [
            path.name
            for path in sorted(folder.iterdir())
            if path.suffix in (".v", ".vo") or path.name in ("Makefile", listing.name)
        ]
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be made a folder for the project ({error.strerror}); choose another"
        ) from error
    if taken and earlier[:1] != [" ".join(LOAD_PATH)]:
        raise InputError(f"{folder}: holds {taken[0]} of another project; choose a new folder")


def _replayed(claim: Claim) -> Target:
    statements, proofs = [], []
    for goal in claim.theorems:
        bound = binders(unknowns_of([goal.statement]))
        statements.append(f"({f'forall{bound}, ' if bound else ''}{in_coq(goal.statement)})")
        proofs.append(f"(kernel_{goal.name} (model W) (lawful W))")
    statement = " /\\\n  ".join(statements)
    proof = "".join(f"(conj {one} " for one in proofs[:-1]) + proofs[-1] + ")" * len(proofs[:-1])
    return Target(
        f"{claim.id}-in-part" if claim.beyond_theorems else claim.id,
        "replayed_" + re.sub(r"\W", "_", claim.id),
        "paper",
        "kernel",
        f"forall W : world, let M := model W in\n  {statement}",
        f"fun W : world => {proof}",
    )


def _certified(goals: Sequence[Target]) -> str:
    header = f"From SubKnap Require Import {_BRIDGES[goals[0].about]}."
    if goals[0].stated_in == "kernel":
        header = "From Coq Require Import Reals.\n"
        header += "From SubKnap Require Import Model Signature Lawful Replayed."
    theorems = (
        f"Theorem {goal.name} : {goal.statement}.\nProof. exact ({goal.proof}). Qed.\n"
        f"Print Assumptions {goal.name}."
        for goal in goals
    )
    return "\n\n".join([header, *theorems])


def _makefile(modules: Mapping[str, str], order: Sequence[str]) -> str:
    def compiled(names: Iterable[str]) -> str:
        return " ".join(f"{name}.vo" for name in names)

    needs, path = requirements(modules), " ".join(LOAD_PATH)
    return "\n".join(
        [
            ".PHONY: all check clean",
            f"all: {compiled(order)}",
            "# Checks the compiled proofs once more, with all of Coq's library beneath them.",
            f"check: all\n\tcoqchk -silent -o {path} {' '.join(f'SubKnap.{m}' for m in order)}",
            "clean:\n\trm -f *.vo *.vos *.vok *.glob .*.aux .*.cache",
            f"%.vo: %.v\n\tcoqc -q {path} $<",
            *(f"{name}.vo: {compiled(needs[name])}" for name in order if needs[name]),
            "",
        ]
    )
