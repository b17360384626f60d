"""`subknap convert`: any readable instance as native JSON."""

import click

from subknap.inputs.loading import save
from subknap.inputs.native import dumps
from subknap.instance import Instance
from subknap.numbers import non_negative
from subknap_cli.destinations import is_standard_output, print_text
from subknap_cli.options import instance_argument
from subknap_cli.output import json_option, print_json


@click.command()
@instance_argument
@click.argument("out")
@click.option("--capacity", metavar="B", help="The capacity to store.  [default: the file's own]")
@json_option
def command(instance: Instance, out: str, capacity: str | None, as_json: bool) -> None:
    """Write the instance in FILE to OUT as native JSON.

    OUT is a path, or - for standard output.
    """
    if capacity is not None:
        instance.capacity = non_negative(capacity, "--capacity")
    if out == "-" or (is_standard_output(out) and not as_json):
        print_text(dumps(instance))
        return
    save(instance, out)
    if as_json:
        print_json({"out": out, "kind": instance.kind, "item_count": len(instance)})
    else:
        click.echo(f"wrote {out}: {len(instance):,} items, {instance.kind}")
