"""Workbooks, frames, gzip, standard input, and the benchmark files with words in them."""

import gzip
import io
import sys
import zipfile
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import subknap
from inputs.spreadsheets import workbook
from subknap import InputError, LimitError, limits, to_native

pytestmark = pytest.mark.filterwarnings("ignore::subknap.InputWarning")

CASES = Path(__file__).parent / "cases"
TABLES = sorted(set(CASES.glob("*.csv")) - {CASES / "no-header.csv", CASES / "unnamed-index.csv"})
GEAR = [["name", "size", "value"], ["tent", 4, 26], ["stove", 1.234, 10]]


def outcome(load, source):
    try:
        return to_native(load(source))
    except InputError as error:
        return str(error).rpartition(";")[2]


@pytest.mark.parametrize("path", TABLES, ids=lambda path: path.name)
def test_a_frame_a_workbook_and_a_packed_file_read_as_the_csv_file(read, path):
    expected = outcome(subknap.load, path)
    frame = pd.read_csv(path, keep_default_na=False)
    assert outcome(subknap.load, frame) == expected
    assert outcome(subknap.load, pl.scan_csv(path)) == expected
    assert outcome(read, workbook([list(frame), *frame.to_numpy().tolist()])) == expected
    assert outcome(read, gzip.compress(path.read_bytes())) == expected


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"cost": [4, 1], "value": [26, 10]}, index=["b", "a"]),
        pd.DataFrame({"sensor": ["b", "a"], "cost": [4, 1], "value": [26, 10]}).set_index("sensor"),
        pd.DataFrame({"name": ["b", "a"], "cost": [4.0, 1], "value": [26, 10]}, index=[7, 3]),
        pd.DataFrame({"name": ["b", "a"], "cost": [4, 1], "value": [26, 10]}).set_index(
            ["name", "cost"]
        ),
    ],
)
def test_the_index_of_a_frame_names_its_items(frame):
    instance = subknap.load(frame)
    assert (instance.names, instance.sizes, instance.value("b")) == (("b", "a"), (4, 1), 26)


def test_the_cells_of_a_frame_keep_what_a_file_would_lose():
    cells = [np.arange(2000), {"Paris, TX", 5}, ("x y",), None, [(0, 1), 5.0, np.nan]]
    frame = pd.DataFrame({"size": np.full(5, 0.1, dtype="float32"), "covers": cells})
    instance = subknap.load(frame)
    assert [instance.value([name]) for name in instance.names] == [2000, 2, 1, 0, 2]
    assert (instance.value(instance.names), set(instance.sizes)) == (2003, {F(1, 10)})
    lists = pl.DataFrame({"size": [1, 1, 1], "covers": [["a b", "c"], ["c"], None]})
    assert subknap.load(lists).value("123") == 2
    with pytest.raises(InputError, match=r"the frame: row 2, column 'size': is empty"):
        subknap.load(pd.DataFrame({"size": [1, None], "value": [1, 1]}))
    with pytest.raises(InputError, match="--encoding does not apply"):
        subknap.load(frame, encoding="utf-8")


def test_a_damaged_container_is_refused(read):
    for data in (workbook(GEAR), gzip.compress(b"size,value\n1,1\n")):
        for end in range(5, len(data), len(data) // 12):
            with pytest.raises(InputError, match="cut off"):
                read(data[:end])
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("gear.csv", "size,value\n1,1\n")
    with pytest.raises(InputError, match=r"no known format.*zip archive"):
        read(stream.getvalue())


@pytest.mark.parametrize("options", [{"encoding": "utf-8"}, {"format": "csv"}])
def test_what_cannot_apply_to_a_workbook(read, options):
    with pytest.raises(InputError, match="does not apply to a workbook"):
        read(workbook(GEAR), **options)


def test_the_limits_hold_for_what_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 8)
    with pytest.raises(LimitError, match="8 cells"):
        read(workbook(GEAR))
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    for data in (gzip.compress(b"\n" * 10_001), workbook(GEAR)):
        with pytest.raises(LimitError, match="10,000 bytes when unpacked"):
            read(data)


def test_standard_input_may_be_closed_or_mere_text(monkeypatch):
    monkeypatch.setattr(sys, "stdin", stream := io.StringIO("size,value\n1,5\n"))
    assert subknap.load("-").value("1") == 5
    stream.close()
    for closed in (stream, None):
        monkeypatch.setattr(sys, "stdin", closed)
        with pytest.raises(InputError, match=r"standard input: .*closed"):
            subknap.load("-")


def test_what_is_no_file_is_refused(tmp_path):
    (loop := tmp_path / "loop").symlink_to(loop)
    for path in (loop, loop / "x", "a\0b"):
        with pytest.raises(InputError, match="cannot be read"):
            subknap.load(path)
    with pytest.raises(InputError, match="expected a path or a frame"):
        subknap.load({"size": [1]})


PISINGER = (
    "first\nn 2\nc 5\nz 9\ntime 0.00\n1,9,5,1\n2,4,3,0\n-----\r\n\r\n"
    "second\nn 1\nc 7\nz 2\ntime 0.00\n1,2,6,1\n-----\n\n"
)
BMCP = (
    "m=2  n=3  knapsack size=5\n\nThe weight of 2 items\n4 1\n\nThe profit of 3 elements\n"
    "10 20\n40\n\nRelation matix\n1 1\n0 0 1 1\n"
)


@pytest.mark.parametrize("change", [str, lambda text: text.replace("\n", ",,\n")])
def test_pisingers_own_files(read, change):
    first, second = (read(change(PISINGER), pick=pick) for pick in (1, "second"))
    assert (first.name, first.sizes, first.value("12"), first.capacity) == ("first", (5, 3), 13, 5)
    assert (second.sizes, second.capacity) == ((6,), 7)
    assert read(PISINGER.partition("second")[0]).capacity == 5


def test_budgeted_maximum_coverage(read):
    instance = read(BMCP)
    assert (instance.sizes, instance.capacity) == ((4, 1), 5)
    assert [instance.value(items) for items in ("1", "2", "12")] == [30, 60, 70]


@pytest.mark.parametrize(
    ("content", "pick", "message"),
    [
        (PISINGER, None, "2 instances.*--pick"),
        (PISINGER.replace("2,4,3,0\n", ""), 1, "line 6: the file ends after 1 of the 2"),
        (PISINGER.replace("n 2", "n 1"), 1, "line 7: .* follows the 1 items"),
        (PISINGER.replace("c 5\n", ""), 1, "line 7: the instance that ends here has no"),
        (PISINGER.replace("2,6", "2,0"), 2, "line 15, size: must be greater"),
        (BMCP[:-3], None, "line 12: the file ends within the relation matrix"),
        (BMCP.replace("0 0 1", "0 2 1"), None, "line 12: '2' is not 0 or 1"),
        (BMCP.replace("4 1", "4 0"), None, "line 4, the weight of the items: must be greater"),
        (BMCP.partition("Rel")[0], None, "ends before the relation matrix"),
        (BMCP.replace("weight of 2", "profit of 2"), None, "set-union knapsack"),
        (BMCP, 1, "--pick does not apply"),
    ],
)
def test_a_fault_is_named_with_its_place(read, content, pick, message):
    with pytest.raises(InputError, match=message):
        read(content, pick=pick)
