"""Excel workbooks, through openpyxl."""

import io
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.inputs.reading import TABLE_FLAGS, Reading, Uncomputed, UnknownFormatError
from subknap.inputs.tables import ZIP_SIGNATURE
from subknap.inputs.tables.frames import cell_text
from subknap.inputs.tables.grid import Row
from subknap.inputs.tables.header import LINES_SEARCHED, Candidate, Header, find_header
from subknap.inputs.tables.table import read_table
from subknap.instance import Instance
from subknap.numbers import shown


def read(data: bytes, reading: Reading) -> Instance:
    if not data.startswith(ZIP_SIGNATURE):
        raise InputError("this is no Excel workbook; leave out --format")
    reading.allow_only("a workbook", "pick", *TABLE_FLAGS, "format" * (reading.format == "xlsx"))
    try:
        title, rows = _chosen_sheet(data, reading)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(
            f"the workbook is damaged or cut off ({shown(' '.join(str(error).split()))}); "
            "save it again, or save the sheet as CSV"
        ) from None
    try:
        header = _header(rows, reading)
        below = (row for row in rows if row[0] > header.line - header.is_absent)
        return read_table(header, below, reading)
    except InputError as error:
        raise type(error)(f"sheet {shown(title)}: {error}") from None


def _chosen_sheet(data: bytes, reading: Reading) -> tuple[str, list[Row]]:
    """Without a choice, the one sheet that holds a table of items."""
    _check_archive(data)
    from openpyxl import load_workbook

    def book(results: bool) -> Any:
        return closing(load_workbook(io.BytesIO(data), True, data_only=results, keep_links=False))

    with book(results=True) as results, book(results=False) as formulas:
        sheets = list(zip(results.worksheets, formulas.worksheets, strict=True))
        titles = [sheet.title for sheet, _ in sheets]
        suitable = []
        if reading.pick is None and len(sheets) > 1:
            tops = [list(islice(_rows(*sheet), LINES_SEARCHED)) for sheet in sheets]
            suitable = [at for at, top in enumerate(tops) if _has_header(top, reading)]
            suitable = suitable or [at for at, top in enumerate(tops) if top]
            if len(suitable) == 1 and sum(map(bool, tops)) > 1:
                reading.notes.append(
                    f"only sheet {shown(titles[suitable[0]])} has a known header, so that was "
                    "read; --pick chooses another"
                )
        position = suitable[0] if len(suitable) == 1 else reading.picked(titles, "sheet")
        reading.account.extend(["xlsx", f"sheet {shown(titles[position])}"])
        return titles[position], list(_rows(*sheets[position]))


def _check_archive(data: bytes) -> None:
    from zipfile import ZipFile

    members = ZipFile(io.BytesIO(data)).infolist()
    if not any(member.filename.endswith("workbook.xml") for member in members):
        raise UnknownFormatError(
            "it is a zip archive, or a workbook of another program; unpack it, or save the sheet "
            "as CSV or .xlsx"
        )
    # zipfile unpacks no more than a member declares.
    if sum(member.file_size for member in members) > limits.FILE_BYTES:
        raise LimitError(
            f"longer than {limits.FILE_BYTES:,} bytes when unpacked, the limit for one file; "
            "save the sheet as CSV"
        )


def _header(rows: list[Row], reading: Reading) -> Header:
    if not rows:
        raise InputError("it is empty; fill it in, or choose another with --pick")
    # A row ends at its last filled cell, and a column may have no header.
    width = max(len(cells) for _, cells in rows)
    top = (
        Candidate(line, "", cells + [""] * (width - len(cells)))
        for line, cells in rows[:LINES_SEARCHED]
    )
    return find_header(top, reading, "row")


def _has_header(rows: list[Row], reading: Reading) -> bool:
    try:
        _header(rows, replace(reading, notes=[]))
    except InputError as error:
        return "could both" in str(error)
    return True


def _rows(results: Any, formulas: Any) -> Iterator[Row]:
    """The rows that are not empty."""
    # The size that a sheet declares may be wrong, or reach to the last of a million empty rows.
    results.reset_dimensions()
    formulas.reset_dimensions()
    width = height = 0
    pairs = zip(results.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for line, (row, written) in enumerate(pairs, start=1):
        cells = list(map(_text, row, written))
        while cells and not cells[-1]:
            cells.pop()
        width, height = max(width, len(row)), height + bool(row)
        if max(width * height, line) > limits.SHEET_CELLS:
            raise LimitError(
                f"row {line}: more than {limits.SHEET_CELLS:,} cells, the limit for a sheet; "
                "save it as CSV"
            )
        if cells:
            yield line, cells


def _text(cell: Any, written: object) -> str:
    value = cell.value
    if value is None:
        # A formula whose result is empty text has the type of text.
        return "" if written is None or cell.data_type in ("s", "str") else Uncomputed(written)
    if type(value) in (int, float) and "%" in cell.number_format.replace('"%"', "").replace(
        "\\%", ""
    ):
        sign, digits, exponent = Decimal(repr(value)).as_tuple()
        percent = f"{Decimal((sign, digits, int(exponent) + 2)):f}"
        # Three places would look like grouped digits.
        return f"{percent}{'0' * (len(percent.partition('.')[2]) == 3)}%"
    return cell_text(value)
