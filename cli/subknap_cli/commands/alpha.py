"""`subknap alpha`: the guarantee for one curvature or several."""

import click

from subknap.errors import InputError
from subknap.numbers import in_unit_interval, text
from subknap.paper.alpha import alpha_and_root
from subknap.render.numbers import csv_cell, readable
from subknap.render.tables import aligned
from subknap_cli.output import json_option, print_json

_HEADER = ("curvature", "alpha", "root")


# Unknown options are let through so that -0.5 is refused as a curvature, and not as a flag.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("curvatures", metavar="C...", nargs=-1, required=True)
@click.option("--digits", type=int, default=30, show_default=True, help="Decimal places.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with a row for each curvature.")
@json_option
def command(curvatures: tuple[str, ...], digits: int, as_csv: bool, as_json: bool) -> None:
    """Compute the guarantee α(c), correctly rounded.

    C is a curvature, from 0 to 1, written like 1/3, 0.25 or 1e-100. Several give a table. Also
    prints the root x of the paper's equation. Both are rounded to the nearest, so the printed α can
    lie above the true one. `subknap certify --alpha C` has Coq check its digits.
    """
    if as_csv and as_json:
        raise InputError("--csv: cannot be combined with --json; choose one")
    if unknown := [written for written in curvatures if written.startswith("--")]:
        raise click.NoSuchOption(unknown[0], possibilities=["--digits", "--csv", "--json"])
    numbers = [in_unit_interval(written, "curvature") for written in curvatures]
    written = text if as_json else csv_cell if as_csv else readable
    rows = [(written(c), *map(str, alpha_and_root(c, digits))) for c in numbers]
    if as_json:
        results = [{"curvature": c, "digits": digits, "alpha": a, "root": x} for c, a, x in rows]
        print_json(results[0] if len(results) == 1 else {"rows": results})
    elif as_csv:
        click.echo("\n".join(map(",".join, [_HEADER, *rows])))
    else:
        click.echo(aligned([_HEADER, *rows] if rows[1:] else zip(_HEADER, rows[0], strict=True)))
