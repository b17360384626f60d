"""`subknap best-policy`: the best deterministic policy for one small instance."""

from textwrap import indent
from typing import Literal

import click

from subknap.analysis.best import best_policy
from subknap.analysis.trees import cut_at
from subknap.instance import Instance
from subknap.numbers import text
from subknap.render.tables import aligned
from subknap.render.tree import best_policy_rows, tree_dot, tree_json
from subknap_cli import trees
from subknap_cli.destinations import check_destinations, write_text
from subknap_cli.options import instance_argument
from subknap_cli.output import json_option, print_json, progress


@click.command()
@instance_argument
@click.option(
    "--against",
    type=click.Choice(["optimum", "mgreedy"]),
    default="optimum",
    show_default=True,
    help="What a policy is compared with at each capacity.",
)
@trees.depth_option
@trees.dot_option
@json_option
def command(
    instance: Instance,
    against: Literal["optimum", "mgreedy"],
    depth: int | None,
    dot: str | None,
    as_json: bool,
) -> None:
    """Find the best robustness factor of any deterministic policy, with its tree.

    --depth shortens the tree that is shown, never the search.
    """
    check_destinations({"--dot": dot}, as_json)
    with progress("searching") as report:
        best = best_policy(instance, against, report=report)
    tree = best.tree if depth is None else cut_at(best.tree, depth)
    if dot is not None:
        write_text(dot, tree_dot(tree))
    if as_json:
        print_json(
            {
                "against": against,
                "ratio": text(best.ratio),
                "worst_capacity": text(best.worst_capacity),
                "adaptive_ratio": text(best.adaptive_ratio),
                "tree": tree_json(tree),
                "depth": depth,
            }
        )
    elif dot != "-":
        caption, rows = best_policy_rows(best)
        click.echo(f"{caption}\n{indent(aligned(rows), '  ')}\n")
        trees.print_tree(tree, depth)
