"""Where a command's extra outputs go: a file, or - for standard output."""

import os
from collections.abc import Mapping

import click

from subknap.errors import InputError
from subknap.files import descriptor_named, protecting, require_writable, write_whole
from subknap_cli.output import note


def check_destinations(paths: Mapping[str, str | None], as_json: bool = False) -> None:
    """Refuse, before any long work, a path that cannot be written, is the input or is taken.

    The keys are the flags.
    """
    click.get_current_context().meta["destinations"] = paths
    taken: dict[str, str] = {}
    for flag, path in paths.items():
        if path == "-" and as_json:
            raise click.UsageError(
                f"{flag} and --json both want standard output; give {flag} a file"
            )
        if path is None or path == "-":
            continue
        try:
            require_writable(path)
        except InputError as error:
            raise InputError(f"{flag} {error}") from None
        for other_flag, other in taken.items():
            if _is_same_file(path, other):
                raise InputError(f"{flag} {path}: {other_flag} goes there too; choose another")
        taken[flag] = path


def protect_input(path: str, unless_opening: bytes | None = None) -> None:
    """Let nothing that this command writes replace the file at `path`, or - for standard input.

    Content that begins with `unless_opening` may still replace it.
    """
    context = click.get_current_context()
    context.with_resource(protecting(0 if path == "-" else path, unless_opening))
    check_destinations(context.meta.get("destinations", {}))


def is_standard_output(path: str) -> bool:
    return path == "-" or descriptor_named(path) == 1


def print_text(content: str) -> None:
    """The same bytes as in a file, whatever the system's encoding and line ends."""
    click.echo(content.encode(errors="backslashreplace"), nl=False)


def write_text(path: str, content: str) -> None:
    if is_standard_output(path):
        print_text(content)
    else:
        write_whole(path, content)
        note(f"wrote {path}")


def _is_same_file(path: str, other: str) -> bool:
    if os.path.exists(path):
        return os.path.isfile(path) and os.path.isfile(other) and os.path.samefile(path, other)
    return os.path.normcase(os.path.realpath(path)) == os.path.normcase(os.path.realpath(other))
