"""The argument FILE and the flags that say how to read it."""

import functools
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from subknap.errors import InputError
from subknap.inputs import loading, native
from subknap.inputs.reading import Reading
from subknap.instance import Instance
from subknap.numbers import first_few
from subknap.render.numbers import counted
from subknap_cli.destinations import protect_input
from subknap_cli.output import note

Command = Callable[..., Any]

# By the field of `Reading` that each one sets.
_READING_FLAGS = {
    "format": click.option(
        "--format",
        metavar="FORMAT",
        help="Read FILE as json, csv, xlsx, knapsack, jooken, pisinger, scp, rail or bmcp.  "
        "[default: by content]",
    ),
    "pick": click.option(
        "--pick",
        metavar="NAME|N",
        help="The sheet or instance to read if FILE holds several, by name or by number from 1.",
    ),
    "encoding": click.option(
        "--encoding",
        metavar="NAME",
        help="The text encoding of FILE, such as cp1250.",
    ),
    "decimal": click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        help="The decimal mark, where FILE leaves open what 1,234 means.",
    ),
    "columns": click.option(
        "--column",
        "columns",
        metavar="ROLE=HEADER",
        multiple=True,
        help="The column that holds the name, size, value or covers. Give its header, or its "
        "number from 1 if no header is that number. Repeat the flag for each role.",
    ),
    "separator": click.option(
        "--separator", metavar="TEXT", help="What separates elements in a cell."
    ),
    "covers": click.option(
        "--covers",
        type=click.Choice(["elements", "indicators"]),
        help="Whether a table lists elements, or has a 0 or 1 for each.",
    ),
    "missing": click.option(
        "--missing",
        metavar="MARK,...",
        multiple=True,
        help="Marks that stand for no element, such as NA. With '', all are elements.",
    ),
    "summaries": click.option(
        "--summaries",
        type=click.Choice(["skip", "keep"]),
        help="Skip the rows that may be a total or a second header, or keep all rows as items.  "
        "[default: skip those that surely are, and ask about the others]",
    ),
    "free": click.option(
        "--free",
        type=click.Choice(["given"]),
        help="Take items of size 0 as packed already, and count only what the others add.",
    ),
}
_DROPPED_SHOWN = 5


def instance_argument(command: Command) -> Command:
    """Add FILE and the reading flags, and call the command with `instance`."""
    return click.argument("file")(_loading(command))


def instance_option(help: str) -> Callable[[Command], Command]:
    """Add --instance FILE and the reading flags. Without that flag, `instance` is None."""
    flag = click.option("--instance", "file", metavar="FILE", help=help)
    return lambda command: flag(_loading(command))


def _loading(command: Command) -> Command:
    @functools.wraps(command)
    def with_instance(*arguments: Any, file: str | None, **options: Any) -> Any:
        choices = {key: options.pop(key) for key in _READING_FLAGS}
        choices["columns"] = _roles(choices["columns"])
        marks = ",".join(choices["missing"]).split(",")
        choices["missing"] = list(map(str.strip, marks)) if choices["missing"] else None
        instance = None
        if file is not None or any(choice not in (None, {}) for choice in choices.values()):
            instance = _load(file, choices)
        return command(*arguments, instance=instance, **options)

    # Click lists the last flag added first, and the command's own flags should lead.
    own = with_instance.__dict__.pop("__click_params__", [])
    for flag in reversed(_READING_FLAGS.values()):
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


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Pause the collector, for work that makes millions of objects but no cycles."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def _load(file: str | None, choices: dict[str, Any]) -> Instance | None:
    reading = Reading(**choices)
    if file is None:
        reading.allow_only("a run without --instance")
        reading.forbid("a run without --instance", "free")
        return None
    with without_garbage_collection():
        instance = loading.read(file, reading)
    # Only native JSON has no layout to tell, and saving it again as such loses nothing.
    protect_input(file, None if reading.layout else native.OPENING)
    place = loading.place_of(file)
    if reading.layout:
        file_format, *details = reading.layout
        items = counted(len(instance), "item")
        note(f"read {place} as {file_format}: {'; '.join([items, *details])}")
    for remark in reading.notes:
        note(f"note: {place}: {remark}")
    if names := first_few(instance.dropped, _DROPPED_SHOWN):
        note(f"note: dropped {names}: an item that is worth 0 on its own is never packed")
    return instance
