"""`subknap explain`: a claim's statement, errata, proof and axioms."""

import shutil
from dataclasses import asdict

import click

from subknap.errors import InputError
from subknap_cli.output import json_option, print_json


@click.command()
@click.argument("claim")
@json_option
def command(claim: str, as_json: bool) -> None:
    """Show a claim's statement, its errata, its proof and the axioms it rests on.

    CLAIM is an id, such as theorem-3.6. This only shows the proof; `verify` checks it.
    """
    from subknap_proofs.paper.claims import select
    from subknap_proofs.paper.errata import errata_of
    from subknap_proofs.report.explaining import explanation
    from subknap_proofs.report.proof_text import proof_text

    chosen, *others = select([claim])
    if others:
        ids = ", ".join(one.id for one in (chosen, *others))
        raise InputError(f"claim {claim!r}: several ids start like this; choose one of {ids}")
    proof, errata = explanation(chosen.id), errata_of(chosen.id)
    if as_json:
        about = {"id": chosen.id, "title": chosen.title, "statement": chosen.statement}
        left_out = {"not_proved": None}  # a released key; every proof covers its whole claim
        print_json({**about, **left_out, "errata": list(map(asdict, errata)), **proof.to_json()})
        return
    width = max(min(shutil.get_terminal_size().columns, 120), 40)
    for text, is_heading in proof_text(chosen, proof, errata, width):
        click.secho(text, bold=is_heading or None)
