"""`subknap worst-case`: the lowest ratio of an algorithm over all f."""

from typing import TYPE_CHECKING

import click

from subknap.api import ALGORITHMS
from subknap_cli.functions import load_function, running_users_code
from subknap_cli.output import UNDECIDED, json_option, note, print_json, progress

if TYPE_CHECKING:
    from subknap.packing import Packing


@click.command()
@click.option("--sizes", required=True, metavar="S1,S2,…", help="The sizes of up to 5 items.")
@click.option("--capacity", required=True, metavar="B", help="The capacity.")
@click.option("--curvature", required=True, metavar="C", help="The most curvature that f may have.")
@click.option(
    "--algorithm",
    metavar=f"[{'|'.join(ALGORITHMS)}|FILE.py:NAME]",
    default="policy",
    show_default=True,
    help="One of the paper's algorithms, or a function of your own.",
)
@click.option("--out", metavar="F", help="Write the witness to this file, for `subknap solve`.")
@json_option
def command(
    sizes: str, capacity: str, curvature: str, algorithm: str, out: str | None, as_json: bool
) -> None:
    """Find the worst f for given sizes, capacity and curvature.

    Prints the exact infimum of the algorithm's value over the optimum, across all monotone
    submodular f, and an instance that comes within 1e-6 of it.
    """
    from subknap.inputs.loading import save
    from subknap.inputs.native import to_native
    from subknap.numbers import text
    from subknap.paper.alpha import alpha
    from subknap.render.instance import value_lines
    from subknap.render.numbers import readable
    from subknap_proofs.user_code.worst_cases.search import UndecidedError, worst_case

    is_own = ":" in algorithm or algorithm.endswith(".py")
    algorithm = algorithm if is_own else algorithm.lower()
    chosen = load_function(algorithm, "--algorithm") if is_own else algorithm
    try:
        with progress("paths") as report, running_users_code(out):
            worst = worst_case(sizes.split(","), capacity, curvature, chosen, report=report)
    except UndecidedError as reason:
        note(f"undecided: {reason}" + ("" if is_own else "; try fewer items or shorter numbers"))
        raise click.exceptions.Exit(UNDECIDED) from None
    witness = worst.instance
    guarantee = f"{alpha(curvature, digits=6):f}"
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
        click.echo(f"algorithm  {algorithm}")
        rounded = "" if worst.ratio in (0, 1) else f" ≈ {float(worst.ratio):.6f}"
        click.echo(f"ratio      {text(worst.ratio)}{rounded}")
        click.echo(f"α(c)       {guarantee}")
        click.echo(f"paths      {worst.paths:,}")
        reach = "reaches" if worst.witness_ratio == worst.ratio else "comes within 1e-6 of"
        click.echo(f"\nThis f, of curvature {readable(witness.curvature)}, {reach} the ratio:")
        click.echo("\n".join(value_lines(witness)))
        click.echo(f"The algorithm packs {_items(worst.packing)}.")
        click.echo(f"The optimum packs {_items(worst.optimum)}.")
    # After the printing, so that a path that cannot be written does not cost the answer.
    if out is not None:
        save(witness, out)


def _items(packing: "Packing") -> str:
    return "{" + ", ".join(sorted(map(str, packing.items))) + "}"
