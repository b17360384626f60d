"""Data frames. Their numbers and lists stay what they are."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Number
from typing import Any

from subknap.building import containers
from subknap.building.columns import Columns, as_text, is_missing, is_truth_value
from subknap.inputs.reading import TABLE_FLAGS, Reading
from subknap.inputs.source import tidied
from subknap.inputs.tables import items
from subknap.inputs.tables.grid import Grid
from subknap.inputs.tables.header import find_header


def read(native: Any, reading: Reading) -> Columns:
    reading.allow_only("a frame", *TABLE_FLAGS)
    frame = containers.eager_frame(native, "its columns")
    titles = [as_text(_cell(title)) for title in frame.columns]
    columns = list(map(containers.column_entries, frame.iter_columns()))
    # The index comes last, so that the other columns keep their positions.
    index = getattr(native, "index", None)
    labels = list(index) if isinstance(index, Iterable) else []
    names = [as_text(_cell(name)) for name in getattr(index, "names", [None])]
    if any(names) or not all(isinstance(label, int) for label in labels):
        levels = list(zip(*labels, strict=True)) if len(names) > 1 else [labels]
        for name, level in zip(names, levels, strict=False):
            if name not in filter(None, titles):
                titles.append(name)
                columns.append(list(level))
    grid = find_header([Grid(0, "", titles or [""])], reading)
    if "name" not in grid.roles and len(frame.columns) in grid.spare:
        grid = replace(grid, roles={**grid.roles, "name": len(frame.columns)})
    rows = map(list, zip(*(map(_cell, column) for column in columns), strict=True))
    reading.layout.append("a frame")
    return items.read(grid.filled(enumerate(rows, start=1), reading.notes), reading)


def _cell(entry: Any) -> Any:
    """Text, a number, a truth value, or a list or tuple of cells. Missing entries are ""."""
    if type(entry) is int:
        return entry
    if isinstance(entry, str):
        return tidied(entry)
    if isinstance(entry, Iterable) and not isinstance(entry, bytes | Mapping):
        members = entry if isinstance(entry, set | frozenset) else containers.vector(entry, "")[0]
        return (tuple if isinstance(entry, tuple) else list)(map(_cell, members))
    if is_missing(entry):
        return ""
    if isinstance(entry, Mapping):
        return dict(entry)
    return entry if isinstance(entry, Number) or is_truth_value(entry) else as_text(entry)
