"""`subknap alpha`: the guarantee for a curvature."""

import click

from subknap.numbers import in_unit_interval, readable, text
from subknap_cli.output import json_option, print_json


# Unknown options are let through so that -0.5 is refused as a curvature, and not as a flag.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("curvature", metavar="C")
@click.option("--digits", type=int, default=30, show_default=True, help="Decimal places.")
@json_option
def command(curvature: str, digits: int, as_json: bool) -> None:
    """Compute the guarantee α(c), correctly rounded.

    C is the curvature, from 0 to 1, written like 1/3, 0.25 or 1e-100. Also prints the root x of
    the paper's equation.
    """
    from subknap.guarantee import alpha_and_root

    c = in_unit_interval(curvature, "curvature")
    alpha, root = map(str, alpha_and_root(c, digits))
    if as_json:
        print_json({"curvature": text(c), "digits": digits, "alpha": alpha, "root": root})
    else:
        click.echo(f"curvature  {readable(c)}\nalpha      {alpha}\nroot       {root}")
