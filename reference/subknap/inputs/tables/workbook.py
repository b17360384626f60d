"""Excel workbooks, read as they show.

openpyxl finds the sheets and the formats. The cells are read here, since it gives a formula or its
result but never both, and loses the merged ranges and the escapes when it streams.
"""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import islice, product
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import from_excel, from_ISO8601

from subknap import limits
from subknap.building.columns import Columns, as_text
from subknap.errors import InputError, LimitError
from subknap.inputs import source
from subknap.inputs.reading import TABLE_FLAGS, Reading, UnknownFormatError
from subknap.inputs.tables import items
from subknap.inputs.tables.grid import Date, Grid, Row, Uncomputed
from subknap.inputs.tables.header import LINES_SEARCHED, TwoColumnsError, find_header
from subknap.inputs.tables.number_formats import displayed
from subknap.numbers import shown

_XML = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
# Workbooks that we cannot read, by a part that only they have.
_FOREIGN = {
    "workbook.bin": "a binary Excel workbook (.xlsb)",
    "content.xml": "an OpenDocument file",
    "document.iwa": "a document of Apple's Numbers",
}
# A program that cannot compute formulas stores 0 for each, and asks the next one to compute them.
_NEVER_COMPUTED = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcId="124519" calcMode="manual""")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def read(data: bytes, reading: Reading) -> Columns:
    if not data.startswith(source.ZIP_SIGNATURE):
        raise InputError("this is no Excel workbook; leave out --format")
    reading.allow_only("a workbook", "pick", *TABLE_FLAGS, "format" * (reading.format == "xlsx"))
    try:
        sheet = _chosen(_sheets(data), reading)
        rows = dict(sheet.rows())
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(
            f"the workbook is damaged or cut off ({shown(' '.join(str(error).split()))}); "
            "save it again, or save the sheet as CSV"
        ) from None
    reading.layout.extend(["xlsx", f"sheet {shown(sheet.title)}"])
    reading.part = f"sheet {shown(sheet.title)}: "
    continued = _fill_merged(rows, sheet.merged)
    grid = _header(list(rows.items()), reading)
    # Where the header is merged over several rows, the lowest says most about each column.
    while (grid.line + 1, grid.roles["size"]) in continued and grid.has_header:
        grid = _header([row for row in rows.items() if row[0] > grid.line], reading)
    header = rows[grid.line] if grid.has_header else None
    below = (row for row in rows.items() if row[0] >= grid.line and row[1] != header)
    return items.read(replace(grid, continued=continued).filled(below, reading.notes), reading)


class _Sheet:
    def __init__(self, sheet: Any, strings: list[str], has_placeholders: bool) -> None:
        self.title: str = sheet.title
        # The left, top, right and bottom of each merged range, once all rows have been read.
        self.merged: list[Any] = []
        self._sheet, self._strings, self._has_placeholders = sheet, strings, has_placeholders
        self._arrays: list[Any] = []  # the ranges that one formula fills
        self._format = cache(self._number_format)

    def rows(self) -> Iterator[Row]:
        """The rows that are not empty, each up to its last filled cell."""
        line = width = height = 0
        for _, node in iterparse(self._sheet._get_source()):
            if node.tag == f"{_XML}mergeCell":
                self.merged.append(range_boundaries(node.attrib["ref"]))
            if node.tag != f"{_XML}row":
                continue
            line, column = int(float(node.get("r", line + 1))), 0
            self._arrays = [area for area in self._arrays if area[3] >= line]
            cells: list[Any] = []
            for cell in node.iterfind(f"{_XML}c"):
                column = coordinate_to_tuple(cell.attrib["r"])[1] if cell.get("r") else column + 1
                if (content := self._content(cell, column)) != "":
                    cells += [*[""] * (column - 1 - len(cells)), content]
            node.clear()
            width, height = max(width, len(cells)), height + bool(cells)
            if width * height > limits.SHEET_CELLS:
                raise LimitError(
                    f"row {line}: more than {limits.SHEET_CELLS:,} cells, the limit for a sheet; "
                    "save it as CSV"
                )
            if cells:
                yield line, cells

    def _content(self, cell: Element, column: int) -> Any:
        kind, stored, formula = cell.get("t", "n"), cell.findtext(f"{_XML}v"), cell.find(f"{_XML}f")
        if formula is not None and formula.get("t") == "array":
            self._arrays.append(range_boundaries(formula.attrib["ref"]))
        is_result = formula is not None or any(a[0] <= column <= a[2] for a in self._arrays)
        if kind in ("inlineStr", "str", "e"):
            return _text(cell.find(f"{_XML}is"), stored)
        if is_result and (not stored or (self._has_placeholders and (kind, stored) == ("n", "0"))):
            return Uncomputed(f"={cell.findtext(f'{_XML}f') or ''}")
        if not stored:
            return ""
        if kind == "s":
            return self._strings[int(stored)]
        if kind != "n":
            return stored == "1" if kind == "b" else Date(as_text(from_ISO8601(stored)))
        number = int(stored) if stored.lstrip("-").isdigit() else float(stored)
        number = float(f"{number:.15g}") if is_result else number
        number_format, is_date = self._format(cell.get("s") or "0")
        if is_date:
            date = Date("#VALUE!")
            with suppress(OverflowError, ValueError):
                date = Date(as_text(from_excel(number, self._sheet.parent.epoch)))
            date.is_whole = set("dmy") <= set(number_format.lower())
            return date
        return number if number_format == "General" else displayed(number, number_format)

    def _number_format(self, style: str) -> tuple[str, bool]:
        """The format of a style, and whether it shows a date or a time."""
        with suppress(IndexError):  # some programs write no styles
            written = ReadOnlyCell(self._sheet, 1, 1, None, "n", int(style)).number_format or "@"
            return written, is_date_format(written)
        return "General", False


def _sheets(data: bytes) -> list[_Sheet]:
    archive = ZipFile(io.BytesIO(data))
    # zipfile unpacks no more than a member declares.
    source.check_length(sum(part.file_size for part in archive.infolist()), " when unpacked")
    parts = {name.rpartition("/")[2].lower(): name for name in archive.namelist()}
    if "workbook.xml" not in parts:
        what = next((_FOREIGN[part] for part in _FOREIGN if part in parts), None)
        if what is None:
            raise UnknownFormatError("it is a zip archive; unpack it first")
        raise UnknownFormatError(f"it is {what}; save the sheet as CSV or .xlsx")
    if b"purl.oclc.org/ooxml" in (settings := archive.read(parts["workbook.xml"])):
        raise UnknownFormatError(
            "it is a Strict Open XML workbook; save it as an ordinary Excel workbook, or as CSV"
        )
    with warnings.catch_warnings(action="ignore"):  # they are about what openpyxl would not save
        book = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    shared = parts.get("sharedstrings.xml")
    strings = list(map(_text, fromstring(archive.read(shared)))) if shared else []
    has_placeholders = bool(_NEVER_COMPUTED.search(settings))
    return [_Sheet(sheet, strings, has_placeholders) for sheet in book.worksheets]


def _text(rich: Element | None, plain: str | None = None) -> str:
    """The text of a cell, with escapes such as _x000D_ decoded."""
    if rich is not None:
        runs = [*rich.iterfind(f"{_XML}t"), *rich.iterfind(f"{_XML}r/{_XML}t")]
        plain = "".join(run.text or "" for run in runs)
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), plain or "")
    return source.tidied(source.paired(text))


def _chosen(sheets: list[_Sheet], reading: Reading) -> _Sheet:
    """The sheet that the user has picked, or else the only one that holds a table of items."""
    if reading.pick is None and len(sheets) > 1:
        tops = {sheet: top for sheet in sheets if (top := [*islice(sheet.rows(), LINES_SEARCHED)])}
        suitable = [sheet for sheet, top in tops.items() if _has_header(top, reading)] or [*tops]
        if len(suitable) == 1:
            if len(tops) > 1:
                reading.notes.append(
                    f"only sheet {shown(suitable[0].title)} has a known header, so that was read; "
                    "--pick chooses another"
                )
            return suitable[0]
    return sheets[reading.picked([sheet.title for sheet in sheets], "sheet")]


def _fill_merged(rows: dict[int, list[Any]], merged: list[Any]) -> set[tuple[int, int]]:
    """Make the rows equally long, and let each merged cell fill its range.

    A row or a column with no content of its own only makes room, and a cell that is alone in its
    row is a heading. Neither is filled. Returns the cells that continue the cell above.
    """
    width = max(map(len, rows.values()), default=0)
    used = {at for cells in rows.values() for at, cell in enumerate(cells) if cell != ""}
    for cells in rows.values():
        cells += [""] * (width - len(cells))
    continued, last = set(), max(rows, default=0)
    for left, top, right, bottom in merged:
        if top in rows and left <= width and (top < bottom or rows[top].count("") < width - 1):
            lines = filter(rows.__contains__, range(top, min(bottom, last) + 1))
            for line, column in product(lines, used.intersection(range(left - 1, right))):
                rows[line][column] = rows[top][left - 1]
                continued |= {(line, column)} if line > top else set()
    return continued


def _header(rows: list[Row], reading: Reading) -> Grid:
    if not rows:
        raise InputError("it is empty; fill it in, or choose another with --pick")
    top = (Grid(line, "", list(map(as_text, cells))) for line, cells in rows[:LINES_SEARCHED])
    return find_header(top, reading)


def _has_header(rows: list[Row], reading: Reading) -> bool:
    try:
        _header(rows, replace(reading, notes=[]))
    except InputError as error:
        return isinstance(error, TwoColumnsError)
    return True
