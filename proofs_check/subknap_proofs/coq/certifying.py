"""From the kernel and the listings to Coq's verdict on each theorem."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from subknap.numbers import Exact, text
from subknap_proofs.coq import building, project
from subknap_proofs.coq.digits import rounded_alpha
from subknap_proofs.coq.failures import Rejected, Undecided
from subknap_proofs.coq.project import Project, Target
from subknap_proofs.coq.statements import STATEMENT_FILES

# What Coq's library assumes for the real numbers, and the excluded middle.
STANDARD_AXIOMS = frozenset(
    ["sig_forall_dec", "sig_not_dec", "functional_extensionality_dep", "classic"]
)

StageProgress = Callable[[str, int, int], None]


@dataclass
class Certificate:
    """What Coq has said of each theorem, filled in as the run goes on."""

    targets: Sequence[Target]
    # The curvature and the digits of α that one of the theorems states.
    alpha: Mapping[str, str] = field(default_factory=dict)
    # The prover's version, unless it is missing, broken or was not asked for.
    coq: str | None = None
    # Whether the project's files were written, and which Python functions they hold.
    written: bool = False
    translated: Sequence[str] = ()
    # By module: what its theorems assume together, as Coq printed it.
    assumptions: dict[str, list[str]] = field(default_factory=dict)
    # Whether coqchk accepted every compiled file.
    rechecked: bool = False
    failures: list[Rejected | Undecided] = field(default_factory=list)

    def is_checked(self, target: Target) -> bool:
        known = self.assumptions.get(target.module)
        return self.rechecked and known is not None and not _foreign(known)

    @property
    def ok(self) -> bool:
        return not self.failures and all(map(self.is_checked, self.targets))

    def to_json(self) -> Mapping[str, Any]:
        theorems = [
            {
                "id": target.id,
                "name": target.name,
                "about": target.about,
                "stated_in": target.stated_in,
                "file": target.file,
                "checked": self.is_checked(target),
                "assumptions": self.assumptions.get(target.module, []),
            }
            for target in self.targets
        ]
        return {
            "ok": self.ok,
            "coq": self.coq,
            "theorems": theorems,
            "alpha": self.alpha,
            "translated": list(self.translated),
            "failures": list(map(str, self.failures)),
        }


def certify(
    out: Path | None,
    *,
    build: bool,
    jobs: int,
    seconds: float,
    progress: StageProgress,
    curvature: Exact | None = None,
    places: int = 30,
) -> Certificate:
    """Write the project, to `out` or to a folder that is removed again, and have Coq check it.

    Given a curvature, the project proves only the digits of α there. Otherwise it proves every
    theorem, and the digits of α(1).
    """
    c = 1 if curvature is None else curvature
    value, digits = rounded_alpha(c, places)
    targets = [*project.targets(), digits] if curvature is None else [digits]
    certificate = Certificate(targets, {"curvature": text(c), "value": str(value)})
    if build and not building.is_installed():
        certificate.failures.append(Undecided(building.INSTALL_HINT))
        if out is None:
            return certificate
    try:
        with TemporaryDirectory(prefix="subknap-coq-") as scratch:
            project.prepare(folder := out or Path(scratch))
            if build and building.is_installed():
                certificate.coq = building.working_version()
            if curvature is None:
                whole = project.assemble(targets, jobs, partial(progress, "exporting the proofs"))
            else:
                whole = project.assemble_alone(digits)
            whole.write(folder)
            certificate.written, certificate.translated = True, whole.translated
            certificate.failures += whole.untranslated.values()
            if certificate.coq is not None:
                check(certificate, whole, folder, jobs, seconds, progress)
    except (Rejected, Undecided) as failure:
        certificate.failures.append(failure)
    return certificate


def check(
    certificate: Certificate,
    whole: Project,
    folder: Path,
    jobs: int,
    seconds: float,
    progress: StageProgress,
) -> None:
    """Build the written project, and enter in the certificate what Coq and coqchk say."""
    beneath = project.foundations(whole.modules)
    wanted = [module for module in whole.modules if beneath[module].isdisjoint(whole.untranslated)]
    built = building.build(
        folder,
        whole.modules,
        wanted,
        jobs=jobs,
        seconds=seconds,
        subjects=whole.subjects,
        progress=partial(progress, "running Coq"),
    )
    failures = built.failures
    failures += _unproved(built.printed, whole.targets)
    ends = sorted({target.module for target in whole.targets} & built.printed.keys())
    for module in ends:
        certificate.assumptions[module] = building.assumptions_in(built.printed[module])
        if foreign := _foreign(certificate.assumptions[module]):
            failures.append(Rejected(f"a theorem of {module}.v assumes {', '.join(foreign)}"))
    if ends:
        progress("running coqchk", 0, 1)
        try:
            used = [one for one in built.printed if any(one in beneath[end] for end in ends)]
            # Without Coq's virtual machine, coqchk takes minutes over 300 digits of α.
            building.recheck(folder, used, jobs, seconds, use_vm=ends == ["CertifiedDigits"])
            certificate.rechecked = True
        except (Rejected, Undecided) as failure:
            failures.append(failure)
    version, tried = str(certificate.coq), building.TRIED_VERSIONS
    is_tried = ".".join(version.split(".")[:2]) in tried
    if not is_tried and any(isinstance(failure, Rejected) for failure in failures):
        failures.append(
            Undecided(
                f"we have not tried Coq {version}, so the cause may be a change in Coq and not a "
                f"wrong proof. The versions that we have tried are {', '.join(tried)}"
            )
        )
    certificate.failures += failures


def _unproved(printed: Mapping[str, str], targets: Sequence[Target]) -> Iterator[Rejected]:
    """A failure for each difference between the targets and the propositions that Coq lists."""
    for module in STATEMENT_FILES:
        if (listed := printed.get(f"Listed{module}")) is None:
            continue
        stated = building.propositions_in(listed, module)
        proved = {target.name for target in targets if target.file == f"{module}.v"}
        for name in sorted(stated - proved):
            yield Rejected(
                f"{name} stands in {module}.v without a theorem; put (* paper: ID *) or "
                f"(* code: ID *) above its Definition, and prove {name}_holds"
            )
        for name in sorted(proved - stated):
            yield Rejected(f"{name} is marked in {module}.v, but Coq lists no such proposition")


def _foreign(assumptions: Sequence[str]) -> list[str]:
    """The assumptions that are not standard axioms.

    A namesake of a standard axiom passes here, but not `recheck`, which sees full names.
    """
    return [name for name in assumptions if name.rpartition(".")[2] not in STANDARD_AXIOMS]
