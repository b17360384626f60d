"""What `policy` and `best-policy` share: the flags for a tree, and how it is shown."""

import click

from subknap.analysis.trees import Tree, cut_at, height, leaves_of
from subknap.render.tree import tree_text
from subknap_cli.output import note

# A text tree with more leaves is cut at GLANCE_DEPTH, unless the user gave a depth.
_LEAVES_SHOWN = 64
GLANCE_DEPTH = 5

depth_option = click.option(
    "--depth", type=click.IntRange(min=1), metavar="D", help="Stop after D questions on each path."
)
dot_option = click.option(
    "--dot",
    is_flag=False,
    flag_value="-",
    metavar="[F]",
    help="Write the tree for Graphviz, to F or to standard output.",
)


def print_tree(tree: Tree, depth: int | None) -> None:
    if depth is None and (leaves := len(leaves_of(tree))) > _LEAVES_SHOWN:
        click.echo(tree_text(cut_at(tree, GLANCE_DEPTH)))
        note(
            f"note: these are the first {GLANCE_DEPTH} levels of a tree with {leaves:,} leaves; "
            f"--depth {height(tree)} shows all"
        )
    else:
        click.echo(tree_text(tree))
