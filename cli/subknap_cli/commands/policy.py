"""`subknap policy`: the adaptive policy as a tree, or run live."""

import sys
from collections.abc import Hashable

import click

from subknap.analysis.trees import TREE_DEPTH, Tree, policy_tree, run_without_futile_tries
from subknap.errors import InputError, LimitError
from subknap.instance import Instance
from subknap.numbers import Exact, text
from subknap.render.names import listed, printable
from subknap.render.numbers import readable
from subknap.render.packing import packing_json, packing_rows
from subknap.render.tables import aligned
from subknap.render.tree import range_text, tree_dot, tree_json
from subknap_cli import trees
from subknap_cli.destinations import check_destinations, write_text
from subknap_cli.options import instance_argument
from subknap_cli.output import json_option, note, print_json, progress

_LEAVES_UNASKED = 4096
_ANSWERS = {"y": True, "yes": True, "n": False, "no": False}


@click.command()
@instance_argument
@trees.depth_option
@trees.dot_option
@click.option("--ask", is_flag=True, help="Run the policy live: answer y or n for each try.")
@json_option
def command(
    instance: Instance, depth: int | None, dot: str | None, ask: bool, as_json: bool
) -> None:
    """Show the adaptive policy as a decision tree, or run it live.

    Each leaf gives the packing, its value, and the capacities B that lead to it. Tries that
    must miss, given the earlier answers, are left out. A large tree is cut after five questions,
    unless you give --depth.
    """
    if ask:
        if depth is not None or dot is not None:
            raise click.UsageError("--ask builds no tree; leave out --depth and --dot")
        if click.get_current_context().params["file"] == "-":
            raise click.UsageError(
                "--ask reads its answers from standard input; give FILE as a path"
            )
        _run_live(instance, as_json)
        return
    check_destinations({"--dot": dot}, as_json)
    tree = _whole_tree_if_small(instance) if depth is None else None
    if tree is None:
        if depth is None:
            depth = trees.GLANCE_DEPTH
            note(
                f"note: the tree is large, so it is cut after {depth} questions; --depth goes "
                f"up to {TREE_DEPTH}, and --ask follows one path to its end"
            )
        with progress("leaves") as report:
            tree = policy_tree(instance, depth, report=report)
    if dot is not None:
        write_text(dot, tree_dot(tree))
    if as_json:
        print_json({"tree": tree_json(tree), "depth": depth})
    elif dot != "-":
        trees.print_tree(tree, depth)


def _whole_tree_if_small(instance: Instance) -> Tree | None:
    try:
        with progress("leaves") as report:
            return policy_tree(instance, most_leaves=_LEAVES_UNASKED, report=report)
    except LimitError:
        return None


def _run_live(instance: Instance, as_json: bool) -> None:
    packed: list[Hashable] = []
    missed: list[Exact] = []

    def fits(item: Hashable, needs: Exact) -> bool:
        size = readable(instance.size([item]))
        question = f"Try {printable(item)} (size {size}, total {readable(needs)}). Did it fit?"
        if (answer := _answer_to(question)) is None:
            raise InputError(
                f"standard input: it ended before the answer for {printable(item)}; give y or n "
                f"for each question. Packed so far: {listed(packed)}"
            )
        if answer:
            packed.append(item)
        else:
            missed.append(needs)
        return answer

    packing = run_without_futile_tries(instance, fits)
    below = min(missed, default=None)
    if as_json:
        print_json(packing_json(packing) | {"below": None if below is None else text(below)})
        return
    (_, items), *totals = packing_rows(packing)
    click.echo(aligned([("packed", items), *totals, ("capacity", range_text(packing.size, below))]))


def _answer_to(question: str) -> bool | None:
    """Ask on standard error, which leaves --json alone. At the end of input, return None."""
    while True:
        click.echo(f"{question} [y/n] ", nl=False, err=True)
        line = sys.stdin.buffer.readline() if sys.stdin else b""
        word = line.decode("utf-8-sig", errors="replace").strip().lower()
        if not line or not sys.stdin.isatty():
            note(word if word in _ANSWERS else "")
        if not line:
            return None
        if word in _ANSWERS:
            return _ANSWERS[word]
        note("Please answer y if it fitted and n if it did not.")
