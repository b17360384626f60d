"""`subknap certify`: have Coq check the theorems, from the definitions up."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from subknap.errors import InputError
from subknap.numbers import Exact, in_unit_interval
from subknap.render.numbers import readable
from subknap.render.tables import aligned
from subknap_cli.output import FAILED, UNDECIDED, json_option, note, print_json, progress

if TYPE_CHECKING:
    from subknap_proofs.coq.certifying import Certificate
    from subknap_proofs.coq.project import Target

UNBUILT_FOLDER = "subknap-coq"
# Memory grows with every process; the benchmarks measure two.
MOST_DEFAULT_JOBS = 3


@click.command()
@click.option(
    "--alpha",
    "curvature",
    metavar="C",
    help="Prove only that `subknap alpha C` prints α(C), correctly rounded. C is from 0 to 1.",
)
@click.option(
    "--digits",
    metavar="N",
    type=click.IntRange(min=0),
    help="Decimal places for --alpha, at most 400.  [default: 30]",
)
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help=f"Keep the project here.  [default: nowhere; with --no-build, {UNBUILT_FOLDER}]",
)
@click.option("--no-build", is_flag=True, help="Only write the project. That needs no Coq.")
@click.option(
    "--jobs",
    metavar="N",
    type=click.IntRange(1, 256),
    help=f"Processes at a time.  [default: one a core, at most {MOST_DEFAULT_JOBS}]",
)
@click.option(
    "--time-limit",
    metavar="SECONDS",
    type=click.IntRange(min=1),
    default=300,
    show_default=True,
    help="Processor time after which one run of Coq is stopped.",
)
@json_option
def command(
    curvature: str | None,
    digits: int | None,
    out: Path | None,
    no_build: bool,
    jobs: int | None,
    time_limit: int,
    as_json: bool,
) -> None:
    """Have Coq check the paper's theorems and the Python code, with no axiom of ours.

    Writes a self-contained Coq project, builds it with Coq or Rocq, and checks the result once
    more with coqchk. `make -C DIR` builds it again, with no Python. Statements.v in it says what
    is proved of the paper, and the other files *Statements.v what is proved of the code. The
    digits of α(1), to 30 places, are proved too. A folder that holds another project is refused.
    """
    from subknap_proofs.coq.certifying import certify
    from subknap_proofs.coq.failures import Rejected
    from subknap_proofs.processes.supervision import usable_cores

    if digits is not None and curvature is None:
        raise InputError("--digits: needs a curvature; give --alpha C")
    c = None if curvature is None else in_unit_interval(curvature, "--alpha")
    if no_build and out is None:
        out = Path(UNBUILT_FOLDER)
    jobs = jobs or min(usable_cores(), MOST_DEFAULT_JOBS)
    with _stages() as report:
        certificate = certify(
            out,
            build=not no_build,
            jobs=jobs,
            seconds=time_limit,
            progress=report,
            curvature=c,
            places=30 if digits is None else digits,
        )
    if as_json:
        print_json(certificate.to_json())
    elif certificate.assumptions:
        _print_report(certificate, 1 if c is None else c)
    is_rejected = any(isinstance(failure, Rejected) for failure in certificate.failures)
    for failure in certificate.failures:
        note(f"{'FAILED' if isinstance(failure, Rejected) else 'undecided'}: {failure}")
    if is_rejected and out is None:
        note("To keep the files, give --out DIR.")
    elif out is not None and certificate.written and not is_rejected:
        unchecked = "" if certificate.assumptions else " Coq has not checked it."
        note(f"The project is in {out}; `make -C {out}` builds it.{unchecked}")
    if certificate.failures or not (certificate.ok or no_build):
        sys.exit(FAILED if is_rejected else UNDECIDED)


@contextmanager
def _stages() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each stage on a terminal, and otherwise a line as each begins."""
    bars: dict[str, Callable[[int, int], None]] = {}
    with ExitStack() as stack:

        def report(stage: str, done: int, total: int) -> None:
            if stage not in bars:
                stack.close()
                if not sys.stderr.isatty():
                    note(f"{stage} …")
                bars[stage] = stack.enter_context(progress(stage))
            bars[stage](done, total)

        yield report


def _print_report(certificate: "Certificate", curvature: Exact) -> None:
    """A table for each file of statements, with a row for each id, and then the digits of α."""

    def status(theorems: "list[Target]") -> str:
        checked = all(map(certificate.is_checked, theorems))
        return "-" if not theorems else "checked" if checked else "NOT CHECKED"

    *others, digits = certificate.targets
    files: dict[str, dict[str, list[Target]]] = {}
    for target in sorted(others, key=lambda one: one.stated_in == "kernel"):
        file = "Statements.v" if target.stated_in == "kernel" else target.file
        files.setdefault(file, {}).setdefault(target.id, []).append(target)
    for file, claims in files.items():
        rows = [[file, "as stated there", "kernel's proof, replayed"]]
        for id, theorems in claims.items():
            stated = [one for one in theorems if one.stated_in != "kernel"]
            replayed = [one for one in theorems if one.stated_in == "kernel"]
            rows.append([f"  {id}", status(stated), status(replayed)])
        click.echo(aligned(rows if file == "Statements.v" else [row[:2] for row in rows]) + "\n")
    rounded = f"α({readable(curvature)}) rounds to {certificate.alpha['value']}"
    click.echo(f"{digits.file}\n  {rounded}  {status([digits])}\n")
    assumed = sorted({name for names in certificate.assumptions.values() for name in names})
    click.echo("\n  ".join(["Assumed", *(assumed or ["nothing"])]))
    if certificate.ok:
        accepted = f"all {len(certificate.targets)} theorems" if others else "the theorem"
        click.echo(
            f"OK: Coq {certificate.coq} and coqchk accept {accepted}. "
            "Nothing is assumed beyond Coq's standard library."
        )
