"""Workbooks for the tests, as openpyxl writes them or as other programs do."""

import io
import zipfile

import openpyxl


def workbook(rows=None, formats=(), merged=(), **sheets):
    """One sheet of `rows`, or several by title. Formats and merged ranges apply to the last."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, content in (sheets or {"items": rows}).items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    for cell, number_format in dict(formats).items():
        sheet[cell].number_format = number_format
    for area in merged:
        sheet.merge_cells(area)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def edited(data, changes):
    """The workbook with these replacements in its XML, each of which must occur."""
    unused = set(changes)
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(new := io.BytesIO(), "w") as out:
        for name in old.namelist():
            content = old.read(name).decode().replace(" />", "/>").replace("<v></v>", "<v/>")
            for before, after in changes.items():
                unused -= {before} if before in content else set()
                content = content.replace(before, after)
            out.writestr(name, content)
    assert not unused
    return new.getvalue()
