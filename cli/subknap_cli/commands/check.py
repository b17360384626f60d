"""`subknap check`: a user's conjecture."""

from typing import Any

import click

from subknap.inputs.native import dumps, to_native
from subknap.numbers import text
from subknap_cli.destinations import check_destinations, write_text
from subknap_cli.functions import load_function
from subknap_cli.output import FAILED, UNDECIDED, json_option, note, print_json, progress


@click.command(context_settings={"show_default": True})
@click.argument("conjecture", metavar="FILE.py:NAME")
@click.option("--items", default=3, help="Follow every path up to so many items.")
@click.option("--seed", default=0, help="Fixes the random search.")
@click.option("--hypothesis", metavar="FILE.py:NAME", help="Look only where this is true.")
@click.option("--curvature", default="1", metavar="C", help="The most curvature that f may have.")
@click.option("--timeout", default="10", metavar="SECONDS", help="Processor time for one call.")
@click.option("--time-limit", default="60", metavar="SECONDS", help="Processor time for all paths.")
@click.option("--out", metavar="F", help="Write the failing instance to F, for `subknap solve`.")
@json_option
def command(
    conjecture: str, hypothesis: str | None, out: str | None, as_json: bool, **options: Any
) -> None:
    """Check a conjecture of your own: a function (instance, capacity) that returns True or False.

    \b
    bounded  it holds on every instance of up to --items items          exit 0
    tested   no failure was found, but not every path was followed      exit 0
    refuted  it is false on the instance shown                          exit 1
    unknown  it raised or hung, or nothing met the hypothesis           exit 3

    A call that outlasts --timeout counts as hung. Past --time-limit, the status is `tested`.
    """
    from subknap_proofs.user_code.conjectures import COUNTS, check

    check_destinations({"--out": out}, as_json)
    claim = load_function(conjecture, "conjecture")
    given = None if hypothesis is None else load_function(hypothesis, "--hypothesis")
    with progress("checking") as report:
        result = check(claim, hypothesis=given, report=report, **options)
    if as_json:
        print_json(
            {key: getattr(result, key) for key in ("status", "reason", "covers")}
            | {"instance": None if result.instance is None else to_native(result.instance)}
            | {"capacity": None if result.capacity is None else text(result.capacity)}
            | {key: getattr(result, key) for key in COUNTS}
        )
    else:
        (note if out == "-" else click.echo)(str(result))
    if out is not None and result.instance is not None:
        write_text(out, dumps(result.instance))
    if not result:
        raise click.exceptions.Exit(FAILED if result.status == "refuted" else UNDECIDED)
