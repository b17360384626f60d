"""`subknap conform`: compare a program in any language with the listings."""

import shlex
from typing import TYPE_CHECKING, Any

import click

from subknap_cli.output import FAILED, json_option, note, print_json, progress

if TYPE_CHECKING:
    from subknap_proofs.conformance.checking import Failure, Plan

_KINDS = ["additive", "coverage", "facility", "influence", "table", "tightness"]
_LONGEST_TIMEOUT = 86_400


@click.command(context_settings={"allow_interspersed_args": False, "show_default": True})
@click.option(
    "--algorithm",
    "algorithms",
    type=click.Choice(["policy", "agreedy", "mgreedy"], case_sensitive=False),
    multiple=True,
    default=["policy"],
    help="What to ask for; may be repeated.",
)
@click.option("--kind", type=click.Choice(_KINDS), default="coverage", help="The kind of f.")
@click.option("--no-ties", is_flag=True, help="Leave out cases with equal densities.")
@click.option("--ordered", is_flag=True, help="Compare the order of packing too.")
@click.option("--fractions", is_flag=True, help='Also send numbers such as "1/3".')
@click.option("--seed", type=int, default=0, metavar="N", help="Chooses the cases.")
@click.option("--cases", type=int, default=2000, metavar="N", help="Cases for each algorithm.")
@click.option("--timeout", default="10", metavar="SECONDS", help="The time for one answer.")
@json_option
@click.argument("program", nargs=-1, required=True, metavar="-- PROGRAM [ARG...]")
def command(
    algorithms: tuple[str, ...],
    kind: str,
    no_ties: bool,
    ordered: bool,
    fractions: bool,
    seed: int,
    cases: int,
    timeout: str,
    as_json: bool,
    program: tuple[str, ...],
) -> None:
    """Test your own implementation against the reference.

    PROGRAM is started once. For each line {"instance": …, "algorithm": "policy", "capacity": 11}
    on its standard input it prints and flushes one line {"items": ["i1", "i2"]}. A disagreement is
    shrunk to a small case, and the exit status is 1.
    """
    from subknap.numbers import positive
    from subknap_proofs.conformance.checking import Plan
    from subknap_proofs.conformance.describing import describe, piped
    from subknap_proofs.conformance.program import check_program

    plan = Plan(algorithms, kind, not no_ties, ordered, fractions, seed, cases)
    seconds = float(min(positive(timeout, "--timeout"), _LONGEST_TIMEOUT))
    if kind in ("influence", "tightness") and not fractions:
        note("note: without --fractions, every probability and curvature is 0 or 1")
    with progress("conform") as report:
        outcome = check_program(program, plan, seconds, report)
    failure = outcome.failure
    replay = failure and piped(failure.case.line, list(program))

    if as_json:
        print_json(
            {
                "ok": failure is None,
                "cases": outcome.cases,
                "seed": seed,
                "counterexample": failure and _counterexample(failure) | {"replay": replay},
                "error": failure and failure.error,
            }
        )
    elif failure is None:
        click.echo(f"ok: {outcome.cases:,} cases agree ({', '.join(algorithms)}; {kind})")
    else:
        shrunk = "" if failure.got is None else ", shrunk to this"
        click.echo(f"FAILED at case {outcome.cases:,}{shrunk}:\n\n{describe(failure)}")
        if failure.got is not None and failure.case.has_ties:
            click.echo("For a program with another tie rule, pass --no-ties.")
        click.echo(f"\nReplay this case:\n  {replay}")
        click.echo(f"Repeat the run:\n  {_repetition(plan, timeout, program)}")
    if failure is not None:
        raise click.exceptions.Exit(FAILED)


def _counterexample(failure: "Failure") -> dict[str, Any]:
    from subknap.numbers import text

    case = failure.case
    return case.request | {
        "capacity": text(case.capacity),
        "expected": case.expected,
        "got": failure.got,
    }


def _repetition(plan: "Plan", timeout: str, program: tuple[str, ...]) -> str:
    switches = {
        "--no-ties": not plan.ties,
        "--ordered": plan.ordered,
        "--fractions": plan.fractions,
    }
    flags = [word for algorithm in plan.algorithms for word in ("--algorithm", algorithm)]
    flags += ["--kind", plan.kind, *(flag for flag, is_on in switches.items() if is_on)]
    flags += ["--seed", str(plan.seed), "--cases", str(plan.cases), "--timeout", timeout]
    return shlex.join(["subknap", "conform", *flags, "--", *program])
