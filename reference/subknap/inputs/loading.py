"""Instance files: reading every format, and writing the native one."""

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from subknap.building.builders import FreeItemError
from subknap.building.columns import Columns
from subknap.building.containers import is_frame
from subknap.errors import InputError
from subknap.files import write_whole
from subknap.inputs import native, source
from subknap.inputs.benchmarks import detection
from subknap.inputs.examples import EXAMPLE_PREFIX, example
from subknap.inputs.reading import Reading, UnknownFormatError
from subknap.instance import Instance, from_columns
from subknap.numbers import shown

FORMATS = ("json", "csv", *detection.FORMATS, "xlsx")
# A title such as "[draft]" above a CSV header is not JSON, but an object below a comment is.
_JSON_START = re.compile(r'(\{|\[\s*[\[\]{"]|(.*\n){1,20}?\{\s*"\w+"\s*:)')


def load(
    source: Any,
    format: str | None = None,
    *,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str | int] | None = None,
    separator: str | None = None,
    pick: str | int | None = None,
    covers: Literal["elements", "indicators"] | None = None,
    missing: Sequence[str] | None = None,
    summaries: Literal["skip", "keep"] | None = None,
    free: Literal["given"] | None = None,
) -> Instance:
    """Read an instance from a file or a data frame.

    Where the data leaves its meaning open, an `InputError` names the argument that settles it. An
    argument that cannot apply is an error too. Each assumption is reported as an `InputWarning`.

    Parameters
    ----------
    source : path, str or frame
        A path, "-" for standard input, a built-in such as "example:figure-4", or a pandas or
        polars frame.
    format : str, optional
        One of json, csv, xlsx, knapsack, jooken, pisinger, scp, rail and bmcp. By default the
        content decides.
    encoding : str, optional
        The text encoding, such as "cp1251".
    decimal : {"point", "comma"}, optional
        The decimal mark.
    columns : mapping, optional
        The columns of the name, size, value or covers, each by its header or by its position from
        1, as in {"size": "Price", "value": 3}.
    separator : str, optional
        What separates the elements within a cell.
    pick : str or int, optional
        The sheet, or one of several instances, by name or by position from 1.
    covers : {"elements", "indicators"}, optional
        Whether a table lists elements, or has a 0 or 1 for each.
    missing : sequence of str, optional
        The marks, such as "NA", that stand for no element.
    summaries : {"skip", "keep"}, optional
        Whether rows that may be a total or a second header are left out, or kept as items.
    free : {"given"}, optional
        Take the items of size 0 as packed already. They leave the instance, and f counts only
        what the other items add to them.

    Examples
    --------
    >>> import subknap
    >>> subknap.load("example:figure-4").names
    ('i1', 'i2', 'i3', 'i4')
    """
    marks = [missing] if isinstance(missing, str) else missing
    reading = Reading(
        format, encoding, decimal, columns or {}, separator, pick, covers, marks, summaries, free
    )
    instance = read(source, reading)
    reading.warn(place_of(source))
    return instance


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write an instance as native JSON, whole or not at all.

    Parameters
    ----------
    instance : Instance
        It is written as `to_native` describes.
    path : path or str
        The file to create or replace.

    Examples
    --------
    >>> import subknap
    >>> subknap.save(subknap.load("example:figure-4"), "figure.json")
    >>> subknap.load("figure.json").curvature
    Fraction(4, 5)
    """
    write_whole(path, native.dumps(instance))


def read(origin: Any, reading: Reading) -> Instance:
    """`load`, which leaves its notes and the file's layout in `reading`."""
    if reading.format is not None and reading.format not in FORMATS:
        raise InputError(f"format: {shown(reading.format)} is not one of {', '.join(FORMATS)}")
    if isinstance(origin, str) and origin.startswith(EXAMPLE_PREFIX):
        reading.allow_only("a built-in instance")
        reading.forbid("a built-in instance", "free")
        return example(origin.removeprefix(EXAMPLE_PREFIX))
    place = place_of(origin)
    try:
        return from_columns(_columns(origin, reading), reading.notes.append, bool(reading.free))
    except FreeItemError as error:
        raise InputError(
            f"{place}: {reading.part}{error}; pass --free given to take such items as packed"
        ) from None
    except UnknownFormatError as error:
        known = ", ".join(FORMATS)
        raise InputError(f"{place}: this fits no known format ({known}); {error}") from None
    except InputError as error:
        raise type(error)(f"{place}: {reading.part}{error}") from None


def place_of(origin: Any) -> str:
    """What messages call this source."""
    if is_frame(origin):
        return "the frame"
    if not isinstance(origin, str | bytes | os.PathLike):
        raise InputError(f"source: expected a path or a frame, but got {shown(origin)}")
    return "standard input" if origin == "-" else os.fsdecode(origin)


def _columns(origin: Any, reading: Reading) -> Columns:
    # The readers of tables are imported late, which spares other formats their many patterns.
    if is_frame(origin):
        from subknap.inputs.tables import frames

        return frames.read(origin, reading)
    data = source.read_bytes(origin)
    if data.startswith(source.ZIP_SIGNATURE) or reading.format == "xlsx":
        from subknap.inputs.tables import workbook

        return workbook.read(data, reading)
    text = source.decoded(data, reading)
    del data
    if reading.format == "json" or (
        not reading.format and _JSON_START.match(text.lstrip()[:10_000])
    ):
        # An escape in JSON cannot be composed beforehand, so nothing in JSON is.
        return native.read(text, reading)
    text = source.composed(text)
    if reading.format != "csv" and (found := detection.read(text, reading)) is not None:
        return found
    from subknap.inputs.tables import delimited

    return delimited.read(text, reading)
