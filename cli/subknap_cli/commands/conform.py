"""`subknap conform`: compare a program in any language with the listings."""

import shlex
from typing import Any

import click

from subknap.api import ALGORITHMS
from subknap.numbers import in_unit_interval, positive, text
from subknap_cli.output import FAILED, json_option, note, print_json, progress
from subknap_proofs.drawing.instances import KINDS
from subknap_proofs.user_code.conformance.checking import Examination, Guarantee, Plan, WrongAnswer
from subknap_proofs.user_code.conformance.describing import describe, is_near_tie, piped, success
from subknap_proofs.user_code.conformance.program import check_program

_LONGEST_TIMEOUT = 86_400
_SPELLING = {"floats": "--floats", "ties": "--no-ties"}


@click.command(context_settings={"allow_interspersed_args": False, "show_default": True})
@click.option(
    "--algorithm",
    "algorithms",
    type=click.Choice(list(ALGORITHMS), case_sensitive=False),
    multiple=True,
    default=["policy"],
    help="The algorithm that the program implements. Repeat the flag for several.",
)
@click.option("--guarantee", is_flag=True, help="Demand only α(c) of the optimum, from any items.")
@click.option("--ratio", metavar="R", help="Demand this share of the optimum in place of α(c).")
@click.option("--floats", is_flag=True, help="Leave out cases that rounding could decide.")
@click.option("--kind", type=click.Choice(list(KINDS)), default=Plan.kind, help="The kind of f.")
@click.option("--no-ties", is_flag=True, help="Leave out equal densities, for another tie rule.")
@click.option("--ordered", is_flag=True, help="Compare the order of packing too.")
@click.option("--fractions", is_flag=True, help='Also send numbers such as "1/3".')
@click.option("--seed", default=0, metavar="N", help="Chooses the cases.")
@click.option("--cases", default=Plan.cases, metavar="N", help="Cases for each algorithm.")
@click.option("--timeout", default="10", metavar="SECONDS", help="How long to wait for one answer.")
@json_option
@click.argument("program", nargs=-1, required=True, metavar="-- PROGRAM [ARG...]")
def command(
    program: tuple[str, ...],
    guarantee: bool,
    ratio: str | None,
    no_ties: bool,
    timeout: str,
    as_json: bool,
    **options: Any,
) -> None:
    """Test your own implementation against the reference.

    PROGRAM is started once. For each line {"instance": …, "algorithm": "policy", "capacity": 11}
    on its standard input it prints and flushes one line {"items": ["i1", "i2"]}. A disagreement is
    shrunk to a small case, and the exit status is 1. With --guarantee, any algorithm can be tested:
    it fails only by packing too much, or too little of the optimum.

    The last cases have capacity 0, or no items. A wrong answer fails there too, but if the program
    gives none, that is only noted.
    """
    share: Guarantee | None = "alpha" if guarantee else None
    if ratio is not None:
        share = in_unit_interval(ratio, "--ratio")
    plan = Plan(ties=not no_ties, guarantee=share, **options)
    seconds = float(min(positive(timeout, "--timeout"), _LONGEST_TIMEOUT))
    if plan.kind in ("influence", "tightness") and not plan.fractions:
        note("note: without --fractions, every probability and curvature is 0 or 1")
    with progress("conform") as report:
        outcome = check_program(program, plan, seconds, report)
    for words in outcome.notes.values():
        note(words)
    failure = outcome.failure
    replay = failure and piped(failure.case.line, list(program))

    if as_json:
        print_json(
            {
                "ok": failure is None,
                "cases": outcome.cases,
                "seed": plan.seed,
                "counterexample": failure and _counterexample(failure, plan) | {"replay": replay},
                "error": failure and failure.error,
            }
            | ({} if share is None else _lowest(outcome))
        )
    elif failure is None:
        click.echo(success(outcome))
    else:
        shrunk = "" if failure.got is None else ", shrunk to this"
        click.echo(f"FAILED at case {outcome.cases:,}{shrunk}:\n")
        click.echo(describe(outcome, _SPELLING))
        click.echo(f"\nReplay this case:\n  {replay}")
        click.echo(f"Repeat the run:\n  {_repetition(plan, timeout, program)}")
    if failure is not None:
        raise click.exceptions.Exit(FAILED)


def _counterexample(failure: WrongAnswer, plan: Plan) -> dict[str, Any]:
    case, got = failure.case, failure.got
    found = case.request | {
        "capacity": text(case.capacity),
        "expected": case.expected if plan.guarantee is None else case.optimum.items,
        "got": got,
        "near_tie": is_near_tie(failure, plan),
    }
    if plan.guarantee is None:
        return found
    share = None if got is None else case.share(got)
    return found | {
        "optimum": text(case.optimum.value),
        "curvature": text(case.instance.curvature),
        "ratio": None if share is None else text(share),
    }


def _lowest(outcome: Examination) -> dict[str, Any]:
    if outcome.lowest is None:
        return {"lowest_ratio": None, "lowest_case": None}
    share, case = outcome.lowest
    request = case.request | {"capacity": text(case.capacity)}
    return {"lowest_ratio": text(share), "lowest_case": request}


def _repetition(plan: Plan, timeout: str, program: tuple[str, ...]) -> str:
    switches = {
        "--guarantee": plan.guarantee is not None,
        "--floats": plan.floats,
        "--no-ties": not plan.ties,
        "--ordered": plan.ordered,
        "--fractions": plan.fractions,
    }
    flags = [word for algorithm in plan.algorithms for word in ("--algorithm", algorithm)]
    flags += ["--kind", plan.kind, *(flag for flag, is_on in switches.items() if is_on)]
    if plan.guarantee not in (None, "alpha"):
        flags += ["--ratio", str(plan.guarantee)]
    flags += ["--seed", str(plan.seed), "--cases", str(plan.cases), "--timeout", timeout]
    return shlex.join(["subknap", "conform", *flags, "--", *program])
