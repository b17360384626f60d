"""Instance files: reading every format, and writing the native one."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from subknap.errors import InputError, InputWarning
from subknap.examples import EXAMPLE_PREFIX, example
from subknap.files import write_whole
from subknap.inputs import native, native_reader, source, tables
from subknap.inputs.benchmarks import budgeted, detection, pisinger
from subknap.inputs.containers import is_frame
from subknap.inputs.reading import Reading, UnknownFormatError
from subknap.instance import Instance
from subknap.numbers import shown

__all__ = ["FORMATS", "InputWarning", "load", "save"]

_TEXT_FORMATS: Mapping[str, Callable[[str, Reading], Instance]] = {
    "json": native_reader.read,
    "csv": tables.read_csv,
    **detection.READERS,
    "pisinger": pisinger.read,
    "bmcp": budgeted.read,
}
FORMATS = (*_TEXT_FORMATS, "xlsx")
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
) -> Instance:
    """Read a path, "-" for standard input, a built-in such as "example:figure-4", or a frame.

    The format is recognised by content unless it is given. The other arguments settle what a file
    leaves open, and one that cannot apply is an error:

    - `encoding` and `decimal`: the text encoding and the decimal mark;
    - `columns`: by header or by position from 1, as in {"size": "Price", "value": 3};
    - `separator`: what separates the elements within a cell;
    - `pick`: a sheet, or one of several instances, by name or by position from 1;
    - `covers`: whether a table lists elements, or has a 0 or 1 for each;
    - `missing`: the marks, such as "NA", that stand for no element;
    - `summaries`: whether rows that look like a total are skipped, or kept as items.

    >>> import subknap
    >>> subknap.load("example:figure-4").names
    ('i1', 'i2', 'i3', 'i4')
    """
    marks = [missing] if isinstance(missing, str) else missing
    reading = Reading(
        format, encoding, decimal, columns or {}, separator, pick, covers, marks, summaries
    )
    instance = read(source, reading)
    reading.warn(place_of(source))
    return instance


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write native JSON, whole or not at all.

    >>> import subknap
    >>> subknap.save(subknap.load("example:figure-4"), "figure.json")
    >>> subknap.load("figure.json").curvature
    Fraction(4, 5)
    """
    write_whole(path, native.dumps(instance))


def read(origin: Any, reading: Reading) -> Instance:
    """`load`, which leaves the notes and the account of what it did in `reading`."""
    if reading.format is not None and reading.format not in FORMATS:
        raise InputError(f"format: {shown(reading.format)} is not one of {', '.join(FORMATS)}")
    if isinstance(origin, str) and origin.startswith(EXAMPLE_PREFIX):
        reading.allow_only("a built-in instance")
        return example(origin.removeprefix(EXAMPLE_PREFIX))
    place = place_of(origin)
    try:
        return (
            tables.read_frame(origin, reading) if is_frame(origin) else _read_file(origin, reading)
        )
    except UnknownFormatError as error:
        known = ", ".join(FORMATS)
        raise InputError(f"{place}: this fits no known format ({known}); {error}") from None
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def place_of(origin: Any) -> str:
    if is_frame(origin):
        return "the frame"
    if not isinstance(origin, str | bytes | os.PathLike):
        raise InputError(f"source: expected a path or a frame, but got {shown(origin)}")
    return "standard input" if origin == "-" else os.fsdecode(origin)


def _read_file(path: str | os.PathLike[str], reading: Reading) -> Instance:
    data = source.read_bytes(path)
    if data.startswith(tables.ZIP_SIGNATURE) or reading.format == "xlsx":
        return tables.read_workbook(data, reading)
    text = source.decoded(data, reading)
    del data
    if reading.format == "json" or (
        not reading.format and _JSON_START.match(text.lstrip()[:10_000])
    ):
        # An escape in JSON cannot be composed beforehand, so nothing in JSON is.
        return native_reader.read(text, reading)
    text = source.composed(text)
    return (_TEXT_FORMATS[reading.format] if reading.format else _recognise(text))(text, reading)


def _recognise(text: str) -> Callable[[str, Reading], Instance]:
    if pisinger.recognise(text):
        return pisinger.read
    if budgeted.recognise(text):
        return budgeted.read
    return detection.read_any if detection.holds_only_numbers(text) else tables.read_csv
