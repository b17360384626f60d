"""`subknap worst-case`: the lowest ratio of an algorithm over all f."""

import warnings

import click

from subknap.api import ALGORITHMS
from subknap.inputs.loading import save
from subknap.inputs.native import to_native
from subknap.numbers import text
from subknap.paper.alpha import alpha
from subknap.render.instance import value_lines
from subknap.render.numbers import readable
from subknap.render.tables import aligned
from subknap_cli.destinations import check_destinations
from subknap_cli.functions import load_function, running_users_code
from subknap_cli.output import UNDECIDED, json_option, note, print_json, progress


@click.command()
@click.option("--sizes", required=True, metavar="S1,S2,…", help="The sizes of up to 5 items.")
@click.option("--capacity", required=True, metavar="B", help="The capacity; some item must fit.")
@click.option("--curvature", required=True, metavar="C", help="The most curvature that f may have.")
@click.option(
    "--algorithm",
    metavar=f"[{'|'.join(ALGORITHMS)}|FILE.py:NAME]",
    default="policy",
    show_default=True,
    help="One of the paper's algorithms, or your own function (instance, capacity).",
)
@click.option("--out", metavar="F", help="Write the witness to this file, for `subknap solve`.")
@json_option
def command(
    sizes: str, capacity: str, curvature: str, algorithm: str, out: str | None, as_json: bool
) -> None:
    """Find the worst f for given sizes, capacity and curvature.

    Prints the exact infimum of the algorithm's value over the optimum, across all monotone
    submodular f, and an instance that comes within 1e-6 of it. A function of your own gets items
    that are called 1, 2, …; a note tells you if it was seen to do worse under other names.
    """
    from subknap_proofs import UndecidedError, worst_case

    check_destinations({"--out": out})
    is_users = ":" in algorithm or algorithm.endswith(".py")
    algorithm = algorithm if is_users else algorithm.lower()
    chosen = load_function(algorithm, "--algorithm") if is_users else algorithm
    try:
        with (
            progress("paths") as report,
            running_users_code(out),
            warnings.catch_warnings(record=True) as caught,
        ):
            worst = worst_case(sizes.split(","), capacity, curvature, chosen, report=report)
    except UndecidedError as reason:
        note(f"undecided: {reason}" + ("" if is_users else "; try fewer items or shorter numbers"))
        raise click.exceptions.Exit(UNDECIDED) from None
    for warning in caught:
        note(f"note: {warning.message}")
    witness = worst.instance
    if as_json:
        print_json(
            {
                "algorithm": algorithm,
                "ratio": text(worst.ratio),
                "alpha": f"{alpha(curvature):f}",
                "witness_ratio": text(worst.witness_ratio),
                "paths": worst.paths,
                "instance": to_native(witness),
            }
        )
    else:
        rounded = "" if worst.ratio in (0, 1) else f" ≈ {float(worst.ratio):.6f}"
        rows = {
            "algorithm": algorithm,
            "ratio": text(worst.ratio) + rounded,
            "α(c)": f"{alpha(curvature, digits=6):f}",
            "paths": f"{worst.paths:,}",
        }
        click.echo(aligned(rows.items()))
        reach = "reaches" if worst.witness_ratio == worst.ratio else "comes within 1e-6 of"
        click.echo(f"\nThis f, of curvature {readable(witness.curvature)}, {reach} the ratio:")
        click.echo("\n".join(value_lines(witness)))
        for who, packing in (("algorithm", worst.packing), ("optimum", worst.optimum)):
            click.echo(f"The {who} packs {{{', '.join(sorted(map(str, packing.items)))}}}.")
    # After the printing, so that a path that cannot be written does not cost the answer.
    if out is not None:
        save(witness, out)
