"""`subknap verify`: check the paper's claims."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from subknap.errors import InputError
from subknap.files import make_folder, write_whole
from subknap_cli.destinations import check_destinations
from subknap_cli.options import instance_option
from subknap_cli.output import BAD_INPUT, FAILED, UNDECIDED, json_option, note, print_json, progress

if TYPE_CHECKING:
    from subknap.instance import Instance
    from subknap_proofs.verifier import Report

# Output that goes to a file or a pipe has one line for each claim.
PIPED_WIDTH = 200


@click.command(short_help="Check the paper's claims, and list its errata.")
@click.argument("claims", nargs=-1, metavar="[CLAIM]...")
@instance_option(help="Only try the claims on this instance.")
@click.option(
    "--thorough", is_flag=True, help="Follow the code on 4 items, and try more instances."
)
@click.option("--seed", type=int, default=0, show_default=True, help="Fixes the random instances.")
@click.option(
    "--jobs",
    type=int,
    metavar="N",
    help="Worker processes.  [default: one a core, and at most 8 unless the run is long]",
)
@click.option("--details", is_flag=True, help="Print all evidence, and every erratum.")
@click.option("--html", metavar="F", help="Write a self-contained page.")
@click.option("--junit", metavar="F", help="Write JUnit XML.")
@click.option("--smt2", metavar="DIR", help="Write each solver step of the proofs as SMT-LIB.")
@click.option("--items", type=int, metavar="N", help="Run the code symbolically up to N items.")
@click.option("--scheduler", metavar="ADDRESS", help="Run the symbolic checks on a Dask cluster.")
@click.option("--checkpoint", metavar="F", help="Keep the symbolic checks' progress, to resume.")
@click.option(
    "--counterexamples",
    metavar="DIR",
    default=".",
    help="Where the instance of a failed check is saved.  [default: here]",
)
@json_option
def command(
    claims: tuple[str, ...],
    instance: "Instance | None",
    details: bool,
    html: str | None,
    junit: str | None,
    counterexamples: str,
    as_json: bool,
    **options: Any,
) -> None:
    """Check the claims of Klimm and Knaack's paper, check this package's code, and list the errata.

    A CLAIM is an id such as theorem-3.6, or a prefix such as lemma-4.2. Without any, all are
    checked.
    """
    from subknap_proofs.verifier import verify

    check_destinations({"--html": html, "--junit": junit, "--checkpoint": options["checkpoint"]})
    if instance is not None and options["thorough"]:
        note("note: --thorough adds nothing to --instance, which tries every case anyway")
    with progress("Verifying") as advance:
        report = verify(claims, instance=instance, progress=advance, **options)
    if as_json:
        print_json(report.to_json())
    else:
        _print_table(report, details)
    # One file that cannot be written must not cost the others, nor hide a failed claim.
    written = [_attempt(lambda: _save_counterexamples(report, counterexamples))]
    if junit is not None:
        from subknap_proofs.report.junit import junit_xml

        written.append(_attempt(lambda: write_whole(junit, junit_xml(report))))
    if html is not None:
        from subknap_proofs.report.page import html_page

        written.append(_attempt(lambda: write_whole(html, html_page(report))))
    if report.failed:
        sys.exit(FAILED)
    if not all(written):
        sys.exit(BAD_INPUT)
    if not report.ok:
        sys.exit(UNDECIDED)


def _print_table(report: "Report", details: bool) -> None:
    from rich.console import Console

    from subknap_proofs.report.terminal import print_report

    has_width = sys.stdout.isatty() or "COLUMNS" in os.environ
    print_report(report, Console(width=None if has_width else PIPED_WIDTH), details)


def _attempt(write: Callable[[], None]) -> bool:
    try:
        write()
    except InputError as error:
        note(f"error: {error}")
        return False
    return True


def _save_counterexamples(report: "Report", folder: str) -> None:
    from subknap_proofs.report.counterexamples import counterexample

    files = [counterexample(claim, piece) for claim in report.claims for piece in claim.evidence]
    files += [counterexample(check, check.evidence) for check in report.code]
    for name, content in dict.fromkeys(filter(None, files)):
        make_folder(folder)
        write_whole(Path(folder, name), content)
        note(f"saved {Path(folder, name)}")
