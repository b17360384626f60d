"""`subknap certify`: have Coq check the theorems, from the definitions up."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from subknap_cli.output import FAILED, UNDECIDED, json_option, note, print_json, progress

if TYPE_CHECKING:
    from subknap_proofs.coq.certifying import Certificate

UNBUILT_FOLDER = "subknap-coq"
# Memory grows with every process; the benchmarks measure two.
MOST_DEFAULT_JOBS = 3


@click.command()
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
    out: Path | None, no_build: bool, jobs: int | None, time_limit: int, as_json: bool
) -> None:
    """Have Coq check the paper's theorems and the Python listings, with no axiom of ours.

    Writes a self-contained Coq project and builds it. `make -C DIR` builds it again, with no
    Python. Statements.v in it says what is proved.
    """
    from subknap_proofs.coq.certifying import certify
    from subknap_proofs.coq.failures import Rejected
    from subknap_proofs.processes.processes import usable_cores

    if no_build and out is None:
        out = Path(UNBUILT_FOLDER)
    jobs = jobs or min(usable_cores(), MOST_DEFAULT_JOBS)
    with _stages() as report:
        certificate = certify(
            out, build=not no_build, jobs=jobs, seconds=time_limit, progress=report
        )
    if as_json:
        print_json(certificate.to_json())
    elif certificate.assumptions:
        _print_table(certificate)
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


def _print_table(certificate: "Certificate") -> None:
    groups = {
        ("paper", "kernel"): "The kernel's theorems, replayed in a model of its axioms",
        ("paper", "Statements.v"): "The paper's results, as Statements.v has them",
        ("code", "Statements.v"): "The Python listings, as Statements.v has them",
    }
    width = max(len(target.id) for target in certificate.targets)
    for group, title in groups.items():
        click.echo(title)
        for target in certificate.targets:
            if (target.about, target.stated_in) == group:
                status = "checked" if certificate.is_checked(target) else "NOT CHECKED"
                click.echo(f"  {target.id:<{width}}  {status:<11}  {target.name}")
    assumed = sorted({name for names in certificate.assumptions.values() for name in names})
    click.echo("\n  ".join(["They assume", *(assumed or ["nothing"])]))
    if certificate.ok:
        click.echo(
            f"OK: Coq {certificate.coq} and coqchk accept all {len(certificate.targets)} theorems. "
            "They assume nothing beyond Coq's standard library."
        )
