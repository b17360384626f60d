"""Data frames, read as the same table in a CSV file would be."""

import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Number
from typing import Any

from subknap.inputs import containers
from subknap.inputs.reading import TABLE_FLAGS, Reading, Typed
from subknap.inputs.tables.header import Candidate, find_header
from subknap.inputs.tables.table import read_table
from subknap.instance import Instance
from subknap.numbers import text


def read(native: Any, reading: Reading) -> Instance:
    reading.allow_only("a frame", *TABLE_FLAGS)
    frame = containers.eager_frame(native, "its columns")
    titles = list(map(cell_text, frame.columns))
    columns = [_entries(column) for column in frame.iter_columns()]
    # The index comes last, so that the other columns keep their positions.
    index = getattr(native, "index", None)
    labels = list(index) if isinstance(index, Iterable) else []
    names = list(getattr(index, "names", [None]))
    has_labels = any(names) or not all(isinstance(label, int) for label in labels)
    if has_labels:
        levels = list(zip(*labels, strict=True)) if len(names) > 1 else [labels]
        for name, level in zip(names, levels, strict=False):
            if cell_text(name) not in filter(None, titles):
                titles.append(cell_text(name))
                columns.append(list(level))
    header = find_header([Candidate(0, "", titles or [""])], reading, "row")
    first_level = len(frame.columns)
    if "name" not in header.positions and first_level in header.spare():
        header = header.with_names(first_level)
    rows = zip(*(map(cell_text, column) for column in columns), strict=True)
    reading.account.append("a frame")
    return read_table(header, enumerate(map(list, rows), start=1), reading)


def cell_text(entry: Any) -> str:
    """A cell of a frame or a workbook as a CSV file would have it, but with nothing left out."""
    if isinstance(entry, str):
        return unicodedata.normalize("NFC", entry.replace("\r\n", "\n")).strip()
    if isinstance(entry, Iterable) and not isinstance(entry, bytes | Mapping):
        members = entry if isinstance(entry, set | frozenset) else containers.vector(entry, "")[0]
        inner = "".join(f"{_member(member)}, " for member in members)
        return f"({inner})" if isinstance(entry, tuple) else f"[{inner}]"
    if containers.is_missing(entry):
        return ""
    if isinstance(entry, int | Fraction) and not isinstance(entry, bool):
        return Typed(text(entry))
    if isinstance(entry, Number | Decimal) and not isinstance(entry, bool):
        return Typed(str(entry).removesuffix(".0"))
    return str(entry).removesuffix(" 00:00:00").replace(" ", "T", hasattr(entry, "isoformat"))


def _member(member: Any) -> str:
    written = cell_text(member)
    if isinstance(member, Iterable) and not isinstance(member, str | bytes):
        return written
    return repr(str(written)) if written or isinstance(member, str) else "None"


def _entries(column: Any) -> list[Any]:
    is_narrow = str(column.dtype) in ("Float32", "Float16")
    entries: list[Any] = containers.scalars(column.to_numpy()) if is_narrow else column.to_list()
    return entries
