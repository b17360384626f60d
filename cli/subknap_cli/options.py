"""The argument FILE and the flags that say how to read it."""

import functools
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from subknap.errors import InputError
from subknap_cli.output import note

if TYPE_CHECKING:
    from subknap.instance import Instance

Command = Callable[..., Any]

_READING_FLAGS = [
    click.option(
        "--format",
        "file_format",
        metavar="FORMAT",
        help="Read FILE as json, csv, knapsack, jooken, scp or rail.  [default: by content]",
    ),
    click.option("--encoding", metavar="NAME", help="The text encoding of FILE, such as cp1250."),
    click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        help="The decimal mark, where FILE leaves it open.",
    ),
    click.option(
        "--column",
        "columns",
        metavar="ROLE=HEADER",
        multiple=True,
        help="The CSV column that holds the name, size, value or covers.",
    ),
    click.option("--separator", metavar="TEXT", help="What separates elements in a CSV cell."),
]
_DROPPED_SHOWN = 5


def instance_argument(command: Command) -> Command:
    """Add FILE and the reading flags, and call the command with `instance`."""
    return click.argument("file")(_loading(command))


def instance_option(help: str) -> Callable[[Command], Command]:
    """Likewise with --instance FILE. Without that flag, `instance` is None."""
    flag = click.option("--instance", "file", metavar="FILE", help=help)
    return lambda command: flag(_loading(command))


def _loading(command: Command) -> Command:
    @functools.wraps(command)
    def with_instance(*arguments: Any, file: str | None, **options: Any) -> Any:
        reading = {key: options.pop(key) for key in ("encoding", "decimal", "separator")}
        reading["format"] = options.pop("file_format")
        reading["columns"] = _roles(options.pop("columns"))
        instance = None if file is None else _load(file, reading)
        return command(*arguments, instance=instance, **options)

    # Click lists the last flag added first, and the command's own flags should lead.
    own = with_instance.__dict__.pop("__click_params__", [])
    for flag in reversed(_READING_FLAGS):
        flag(with_instance)
    with_instance.__dict__["__click_params__"] += own
    return with_instance


def _roles(assignments: tuple[str, ...]) -> dict[str, str]:
    roles: dict[str, str] = {}
    for assignment in assignments:
        role, equals, header = assignment.partition("=")
        if not equals or role in roles:
            raise InputError(
                f"--column {assignment}: write ROLE=HEADER once for a role, as in size=Price"
            )
        roles[role] = header
    return roles


def _load(file: str, reading: dict[str, Any]) -> "Instance":
    from subknap.formats import InputWarning, load

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        instance = load(file, **reading)
    for warning in caught:
        note(f"note: {warning.message}")
    if dropped := instance.dropped:
        names = ", ".join(map(repr, dropped[:_DROPPED_SHOWN]))
        rest = len(dropped) - _DROPPED_SHOWN
        more = f" and {rest:,} more" if rest > 0 else ""
        note(f"note: dropped {names}{more}: an item that is worth 0 on its own is never packed")
    return instance
