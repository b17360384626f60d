"""The self-contained Coq project: its files, the theorems that it ends in, and its Makefile."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Literal

from subknap.errors import InputError
from subknap.files import make_folder, write_whole
from subknap_proofs.claim import Claim
from subknap_proofs.coq.failures import Rejected
from subknap_proofs.coq.replay.export import export
from subknap_proofs.coq.replay.formulas import binders, in_coq, unknowns_of
from subknap_proofs.coq.statements import STATEMENT_FILES, hand_written, statements_in
from subknap_proofs.coq.translation import TRANSLATED_FILES, Untranslatable
from subknap_proofs.paper.claims import CLAIMS

LOAD_PATH = ("-Q", ".", "SubKnap")
# Rocq wants `From Stdlib` and `Abbreviation`, which Coq 8.16 does not know. So the old words stay,
# without their warnings.
_SILENCED = "-deprecated-from-Coq,-notation-for-abbreviation"
COMPILER_FLAGS = ("-q", "-noglob", "-w", _SILENCED, *LOAD_PATH)

_REQUIRED = re.compile(r"^From SubKnap Require(?: Import| Export)?([^.]*)\.", re.MULTILINE)
_GENERATED = "(* Written by `subknap certify`. *)\n\n"
_UNTRANSLATED = 'Goal False. fail "subknap certify could not translate the Python". Abort.'


@dataclass(frozen=True)
class Target:
    """A theorem that the project ends in."""

    id: str
    name: str
    about: Literal["paper", "code"]
    # The file that holds the statement, and the generated module that holds the theorem.
    file: str
    module: str
    # Coq text: what that module must import, the statement, and the tactic that proves it.
    imports: str
    statement: str
    proof: str

    @property
    def stated_in(self) -> Literal["Statements.v", "kernel"]:
        """Whether it is stated by hand, or is the kernel's formula read in the model."""
        return "kernel" if self.module == "CertifiedKernel" else "Statements.v"


@dataclass(frozen=True)
class Project:
    # The text of each file, by module.
    modules: Mapping[str, str]
    targets: Sequence[Target]
    # In words, what a lemma of this name stands for.
    subjects: Mapping[str, str] = field(default_factory=dict)
    # The Python functions that were translated, and by module why others were not.
    translated: Sequence[str] = ()
    untranslated: Mapping[str, Rejected] = field(default_factory=dict)

    def write(self, folder: Path) -> None:
        order = list(foundations(self.modules))
        listing = "\n".join([" ".join(LOAD_PATH), *(f"{module}.v" for module in order), ""])
        texts = {"_CoqProject": listing, "Makefile": _makefile(self.modules, order)}
        texts |= {f"{module}.v": text for module, text in self.modules.items()}
        # An earlier run's proofs must not pass for those of the new texts.
        for module in self.modules:
            (folder / f"{module}.vo").unlink(missing_ok=True)
        for name, text in texts.items():
            write_whole(folder / name, text)


def requirements(modules: Mapping[str, str]) -> dict[str, list[str]]:
    """The modules that each one imports. If one does not exist, that is for Coq to say."""
    named = {name: " ".join(_REQUIRED.findall(text)).split() for name, text in modules.items()}
    return {name: [one for one in imported if one in modules] for name, imported in named.items()}


def foundations(modules: Mapping[str, str]) -> dict[str, set[str]]:
    """Each module with all that it rests on, itself included, in an order for compiling."""
    return with_all_beneath(requirements(modules))


def with_all_beneath(needs: Mapping[str, Sequence[str]]) -> dict[str, set[str]]:
    """For each name, itself and all that it needs, however indirectly. Needed names come first."""
    beneath: dict[str, set[str]] = {}
    for name in TopologicalSorter(needs).static_order():
        beneath[name] = {name}.union(*(beneath[one] for one in needs.get(name, ())))
    return beneath


def targets() -> list[Target]:
    """The kernel's theorems, claim by claim, and then the hand-written statements."""
    found = [_replayed(claim) for claim in CLAIMS.values() if claim.theorems]
    for one in statements_in(hand_written()):
        module = one.file.removesuffix(".v")
        subject, bridge = STATEMENT_FILES[module]
        found.append(
            Target(
                one.id,
                one.name,
                about="paper" if subject == "Paper" else "code",
                file=one.file,
                module=f"Certified{subject}",
                imports=f"From SubKnap Require Import {bridge}.",
                statement=f"SubKnap.{module}.{one.name}",
                proof=f"exact {one.name}_holds",
            )
        )
    return found


def assemble(goals: Sequence[Target], jobs: int, progress: Callable[[int, int], None]) -> Project:
    """The whole development: the hand-written files, the kernel's proofs and the translations."""
    written, (generated, subjects) = hand_written(), export(jobs, progress)
    translated: list[str] = []
    untranslated: dict[str, Rejected] = {}
    for module, translate in TRANSLATED_FILES.items():
        try:
            translation = translate()
        except Untranslatable as error:
            untranslated[module] = Rejected(f"{module}.v cannot be translated from Python: {error}")
            generated[module] = _UNTRANSLATED
        else:
            generated[module] = translation.text
            translated += translation.functions
    generated |= {f"Listed{name}": _inventory(name) for name in STATEMENT_FILES if name in written}
    for goal in goals:
        subjects[goal.name] = subjects[f"{goal.name}_holds"] = f"the statement of {goal.id}"
    modules = written | {name: f"{_GENERATED}{text}\n" for name, text in generated.items()}
    modules |= _certified(goals)
    return Project(modules, goals, subjects, translated, untranslated)


def assemble_alone(goal: Target) -> Project:
    """One theorem that needs no generated file but its own, and the files that it rests on."""
    modules = hand_written() | _certified([goal])
    needed = sorted(foundations(modules)[goal.module])
    return Project({name: modules[name] for name in needed}, [goal])


def prepare(folder: Path) -> None:
    """Make the folder, and refuse one with another project in it. Nothing there is changed."""
    listing = folder / "_CoqProject"
    own = ("Makefile", listing.name)
    taken = [p.name for p in make_folder(folder) if p.suffix in (".v", ".vo") or p.name in own]
    earlier = listing.read_text("utf-8", "replace").splitlines() if listing.is_file() else []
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
        claim.id,
        "replayed_" + re.sub(r"\W", "_", claim.id),
        about="paper",
        file="CertifiedKernel.v",
        module="CertifiedKernel",
        imports="From Coq Require Import Reals ZArith.\n"
        "From SubKnap Require Import Model Signature Lawful Replayed.",
        statement=f"forall W : world, let M := model W in\n  {statement}",
        proof=f"exact (fun W : world => {proof})",
    )


def _certified(goals: Sequence[Target]) -> dict[str, str]:
    """The text of each module that holds some of these theorems."""
    texts = {goal.module: f"{_GENERATED}{goal.imports}\n\n" for goal in goals}
    for goal in goals:
        texts[goal.module] += (
            f"Theorem {goal.name} : {goal.statement}.\nProof. {goal.proof}. Qed.\n\n"
        )
    # Coq takes over a second for each `Print Assumptions`, so one serves a whole module.
    for module in texts:
        names = ",\n  ".join(goal.name for goal in goals if goal.module == module)
        texts[module] += f"Definition theorems := (\n  {names}).\nPrint Assumptions theorems.\n"
    return texts


def _inventory(module: str) -> str:
    return (
        f"(* All that {module}.v defines. Whatever has type Prop must be proved in Certified*.v.\n"
        "   The first command leaves out inductive types, and the second local definitions. *)\n"
        f"From SubKnap Require {module}.\n"
        f"Print Namespace SubKnap.{module}.\nSearch Prop inside SubKnap.{module}."
    )


def _makefile(modules: Mapping[str, str], order: Sequence[str]) -> str:
    needs = requirements(modules)
    return f"""\
# Rocq if it is installed, and otherwise Coq.
ROCQ := $(shell command -v rocq >/dev/null && command -v rocqchk)
COQC ?= $(if $(ROCQ),rocq compile,coqc)
COQCHK ?= $(if $(ROCQ),rocqchk,coqchk)
MODULES := {" ".join(order)}
.PHONY: all check clean
all: $(MODULES:=.vo)
# Checks the compiled proofs once more, with all of Coq's library beneath them.
check: all ; $(COQCHK) -silent -o {" ".join(LOAD_PATH)} $(MODULES:%=SubKnap.%)
clean: ; rm -f *.vo *.vos *.vok *.glob .*.aux .*.cache
%.vo: %.v ; $(COQC) {" ".join(COMPILER_FLAGS)} $<
""" + "".join(f"{name}.vo: {needed}.vo\n" for name in order for needed in needs[name])
