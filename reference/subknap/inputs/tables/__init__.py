"""Tables as people and their tools write them: CSV files, workbooks and frames.

Each reader is imported when it is needed, which spares other formats the compiling of its patterns.
"""

from typing import Any

from subknap.inputs.reading import Reading
from subknap.instance import Instance

ZIP_SIGNATURE = b"PK\x03\x04"


def read_csv(text: str, reading: Reading) -> Instance:
    from subknap.inputs.tables import delimited

    return delimited.read(text, reading)


def read_workbook(data: bytes, reading: Reading) -> Instance:
    from subknap.inputs.tables import workbook

    return workbook.read(data, reading)


def read_frame(frame: Any, reading: Reading) -> Instance:
    from subknap.inputs.tables import frames

    return frames.read(frame, reading)
