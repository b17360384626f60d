"""`subknap tight`: the instance that shows that α(c) cannot be improved for these algorithms."""

import click

from subknap.api import mgreedy
from subknap.errors import InputError
from subknap.inputs.loading import save
from subknap.inputs.native import dumps, to_native
from subknap.numbers import text
from subknap.optima import optimum
from subknap.paper.alpha import alpha, alpha_bounds
from subknap.paper.tightness import tight
from subknap.render.numbers import readable
from subknap.render.tables import aligned
from subknap_cli.destinations import check_destinations, is_standard_output, print_text
from subknap_cli.output import json_option, print_json


# Unknown options are let through so that -0.5 is refused as a curvature, and not as a flag.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("curvature", metavar="C")
@click.option("--k", type=int, required=True, help="The number of small items.")
@click.option("--out", metavar="F", help="Write the instance there; - is standard output.")
@json_option
def command(curvature: str, k: int, out: str | None, as_json: bool) -> None:
    """Build the tightness instance of Section 3.

    Its curvature is C, its optimum is 1, and MGreedy reaches at most α(C) + 1/K on it; in every
    case tried, less than α(C) + 0.03/K. The excess is MGreedy's value less α(C).
    """
    if out == "-" and as_json:
        raise InputError("--out: - and --json both need standard output; leave one out")
    check_destinations({"--out": out})
    instance = tight(curvature, k)
    if out is not None and is_standard_output(out) and not as_json:
        print_text(dumps(instance))
        return
    if out is not None:
        save(instance, out)
    # The optimum is 1, so MGreedy's value is its ratio.
    ratio = mgreedy(instance).value
    if as_json:
        guarantee = str(alpha(curvature))
        print_json({"instance": to_native(instance), "ratio": text(ratio), "alpha": guarantee})
        return
    excess = ratio - alpha_bounds(curvature, 100)[0]
    rows = {
        "items": f"{len(instance)}, with capacity 1",
        "curvature": readable(instance.curvature),
        "optimum": readable(optimum(instance).value),
        "MGreedy": readable(ratio),
        "alpha": f"≈ {alpha(curvature, 9)}",
        "excess": f"≈ {float(excess * k):.4f}/k",
    }
    click.echo(aligned(rows.items()))
    click.echo(f"wrote {out}" if out else "Add --out F to write the instance.")
