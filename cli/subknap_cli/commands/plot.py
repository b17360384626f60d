"""`subknap plot`: the paper's figures, from our own numbers."""

import click

from subknap_cli.destinations import check_destinations
from subknap_cli.output import json_option, note, print_json


@click.command()
@click.argument("figure", type=click.Choice(["alpha", "bounds", "tightness"]))
@click.option("--out", required=True, metavar="F", help="A .png, .svg or .pdf file to write.")
@json_option
def command(figure: str, out: str, as_json: bool) -> None:
    """Draw a figure from our own numbers.

    \b
    alpha      Figure 1: the guarantee α(c) against the curvature
    bounds     Figure 3: the bounds g and h in the proof of Theorem 3.6
    tightness  the ratio on the tightness instance against k

    `subknap profile FILE --plot F` draws an instance's profile.
    """
    from subknap_proofs import plots

    plots.image_format(out)
    check_destinations({"--out": out}, as_json)
    plots.save_figure(getattr(plots, f"{figure}_figure")(), out)
    if as_json:
        print_json({"figure": figure, "out": out})
    else:
        note(f"wrote {out}")
