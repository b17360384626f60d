"""`subknap vectors`: a file of instances and right answers."""

import click

from subknap.files import write_whole
from subknap_cli.destinations import check_destinations, is_standard_output, print_text
from subknap_cli.output import json_option, print_json
from subknap_proofs.user_code.conformance.vectors import vectors, vectors_text


@click.command()
@click.option("--out", metavar="F", required=True, help="The file to write, or - to print it.")
@json_option
def command(out: str, as_json: bool) -> None:
    """Write test vectors for projects that cannot run Python.

    The file holds instances, capacities and right answers, and α(c) to 100 places. It is the same
    on every machine.
    """
    check_destinations({"--out": out})
    document = vectors()
    if out == "-" or (is_standard_output(out) and not as_json):
        print_text(vectors_text(document))
        return
    write_whole(out, vectors_text(document))
    instances = len(document["instances"])
    cases = sum(len(entry["cases"]) for entry in document["instances"])
    if as_json:
        print_json(
            {"out": out, "format": document["format"], "instances": instances, "cases": cases}
        )
    else:
        click.echo(f"wrote {out}: {instances} instances at {cases} capacities")
