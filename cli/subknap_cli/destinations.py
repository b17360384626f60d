"""Where a command's extra outputs go: a file, or - for standard output."""

import os

import click

from subknap.errors import InputError
from subknap.files import write_whole
from subknap_cli.output import note


def check_destination(flag: str, path: str | None, as_json: bool) -> None:
    """Refuse, before any long work, a path that cannot be written or that is the input."""
    if path == "-" and as_json:
        raise click.UsageError(f"{flag} and --json both want standard output; give {flag} a file")
    if path in (None, "-"):
        return
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{flag} {path}: cannot be written; name a file in a folder that exists")
    source = click.get_current_context().params["file"]
    if os.path.isfile(source) and os.path.isfile(path) and os.path.samefile(source, path):
        raise InputError(f"{flag} {path}: this would overwrite the instance; choose another name")


def write_text(path: str, content: str) -> None:
    if path == "-":
        click.echo(content.encode(errors="backslashreplace"), nl=False)
    else:
        write_whole(path, content)
        note(f"wrote {path}")
