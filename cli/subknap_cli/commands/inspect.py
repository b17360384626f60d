"""`subknap inspect`: what the paper's definitions say about an instance."""

import click

import subknap
from subknap.instance import Instance
from subknap.numbers import text
from subknap.render.names import listed
from subknap.render.numbers import readable
from subknap.render.tables import aligned
from subknap_cli.options import instance_argument, without_garbage_collection
from subknap_cli.output import json_option, print_json

_NAMES_SHOWN = 30


@click.command()
@instance_argument
@json_option
@without_garbage_collection()
def command(instance: Instance, as_json: bool) -> None:
    """Show the curvature, the guarantee and the orders of FILE.

    FILE is a path, - for standard input, or a built-in such as example:figure-4. Long lists are
    cut short, except with --json.
    """
    curvature, capacity = instance.curvature, instance.capacity
    alpha = f"{subknap.alpha(curvature):f}"
    lists = {
        "greedy_order": subknap.greedy_order(instance),
        "starting_policy": subknap.starting_policy(instance),
        "indispensable": subknap.indispensable(instance),
        "dropped": instance.dropped,
    }
    if as_json:
        print_json(
            {
                "kind": instance.kind,
                "item_count": len(instance),
                "capacity": None if capacity is None else text(capacity),
                "curvature": text(curvature),
                "alpha": alpha,
            }
            | {key: list(map(str, names)) for key, names in lists.items()}
        )
        return
    rows = {
        "kind": instance.kind,
        "items": f"{len(instance):,}",
        "capacity": "none" if capacity is None else readable(capacity),
        "curvature": readable(curvature),
        "alpha": alpha,
    }
    for key, names in lists.items():
        if names or key != "dropped":
            rows[key.replace("_", " ")] = listed(names, _NAMES_SHOWN)
    click.echo(aligned(rows.items()))
