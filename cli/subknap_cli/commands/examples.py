"""`subknap examples`: the built-in instances."""

import click

from subknap.inputs.examples import EXAMPLE_PREFIX, EXAMPLES
from subknap.render.tables import aligned
from subknap_cli.output import json_option, print_json


@click.command()
@json_option
def command(as_json: bool) -> None:
    """List the built-in instances, which work wherever a FILE does."""
    # A family is listed by one member, so that every name can be typed as it stands.
    rows = {
        EXAMPLE_PREFIX + name.replace("-N", "-6"): example.description
        for name, example in EXAMPLES.items()
    }
    if as_json:
        print_json({"examples": [{"name": name, "description": d} for name, d in rows.items()]})
    else:
        click.echo(aligned(rows.items()))
