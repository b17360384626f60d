"""A workbook means what it shows."""

import datetime
import io
import warnings
import zipfile
from fractions import Fraction as F

import pytest

from inputs.spreadsheets import edited, workbook
from subknap import InputError, InputWarning, to_native

pytestmark = pytest.mark.filterwarnings("ignore::subknap.InputWarning")

VALUES, COVERS = ["name", "cost", "value"], ["name", "cost", "covers"]
GEAR = [VALUES, ["tent", 4, 26], ["stove", 1.234, 10]]
# Excel itself does not ask the next program to compute the formulas again.
COMPUTED = {' fullCalcOnLoad="1"': ""}


@pytest.mark.parametrize(
    ("rows", "merged", "as_csv"),
    [
        ([COVERS, ["a", 1, "x", "y"], ["b", 2, None, "z"]], ["C1:D1"], "a,1,x;y\nb,2,z"),
        ([COVERS, ["a", 1, "x;y"], ["b", 2]], ["C2:C3"], "a,1,x;y\nb,2,x;y"),
        ([COVERS, ["a", 1, "x"], ["b", None, "y"]], ["B2:B3"], "a,1,x\nb,1,y"),
        ([COVERS, ["a", 1, "x"], [None, None, "y"]], ["A2:A3", "B2:B3"], "a,1,x;y"),
        ([["Plan"], COVERS, ["a", 1, "x"]], ["A1:C1"], "a,1,x"),
        (
            [["name", "cost", "u", "v", "w"], ["a", 1, "x"], ["b", 2, None, None, "x"]],
            ["C2:D3"],
            "a,1,u;v\nb,2,u;v;w",
        ),
        (
            [COVERS, [None, None, "u", "v"], ["a", 1, 1, 0], ["b", 2, 1, 1]],
            ["A1:A2", "B1:B2", "C1:D1"],
            "a,1,u\nb,2,u;v",
        ),
    ],
)
def test_a_merged_cell_fills_its_range(read, rows, merged, as_csv):
    expected = to_native(read("name,cost,covers\n" + as_csv))
    assert to_native(read(workbook(rows, merged=merged))) == expected


@pytest.mark.parametrize(
    ("number", "number_format", "counts_as"),
    [
        (0.125, "0%", "12.5"),
        (12, '0"%"', "12"),
        (12, r"0\ \%", "12"),
        (12, "0_%", "12"),
        (1.256, "0.0", "1.256"),
        (1234.5, '#,##0.00 "kg"', "1234.5"),
        (1500, '0.0,"k"', "1.5"),
        (3, "[$€-407]0.00;[Red]-0.00", "3"),
        (0, '_($* #,##0_);_($* (#,##0);_($* "-"_)', "0"),
        (1234.5, "0.00E+00", "1234.5"),
    ],
)
def test_a_number_counts_as_shown_but_with_all_its_places(read, number, number_format, counts_as):
    instance = read(workbook([VALUES, ["a", 1, number]], {"C2": number_format}))
    assert instance.value("a") == F(counts_as)


@pytest.mark.parametrize(
    "formats",
    [('0" h"', r"0\ \m\i\n"), ("[$€-407]0", '"$"0'), ('0,"k"', "0"), ('[<3]0" t";0" kg"',) * 2],
)
def test_two_units_in_the_formats_are_refused(read, formats):
    with pytest.raises(InputError, match=r"row 3, column 'cost': .* in one unit"):
        read(workbook([VALUES, ["a", 2, 1], ["b", 30, 1]], {"B2": formats[0], "B3": formats[1]}))


@pytest.mark.parametrize(
    ("number_format", "shown"), [("000", "007"), ('"R"0', "R7"), ("0-0", "0-7")]
)
def test_padding_belongs_to_a_name_or_an_element(read, number_format, shown):
    rows = [COVERS, [7, 1, 7], ["7", 1, f"{shown};7"]]
    instance = read(workbook(rows, dict.fromkeys(["A2", "C2"], number_format)))
    assert (instance.names, instance.value(instance.names)) == ((shown, "7"), 2)


def test_a_number_has_no_doubtful_mark_beside_text(read):
    instance = read(workbook([["Gear"], *GEAR, ["lamp", "2,5", 1, None, "a remark"]]))
    assert instance.sizes == (4, F("1.234"), F("2.5"))


@pytest.mark.parametrize(
    ("cell", "number_format", "choice"),
    [
        (datetime.datetime(2020, 3, 4), "d-mmm", {"covers": "elements"}),
        (datetime.time(3, 4), "h:mm", {"covers": "elements"}),
        (3.4, "General", {"covers": "elements"}),
        (300400, "#,##0", {"separator": ","}),
    ],
)
def test_a_list_that_the_spreadsheet_may_have_converted(read, cell, number_format, choice):
    data = workbook([COVERS, ["a", 1, "1,2,5"], ["b", 1, cell]], {"C3": number_format})
    with pytest.raises(InputError, match=f"row 3.*the spreadsheet .*--{next(iter(choice))}"):
        read(data)
    assert read(data, **choice).value("b") == (2 if "separator" in choice else 1)


def test_a_column_of_whole_dates_lists_days(read):
    days = [
        [name, 1, datetime.date(2020, 3, day)] for name, day in zip("abc", (4, 5, 4), strict=True)
    ]
    assert read(workbook([COVERS, *days])).value("abc") == 2


@pytest.mark.parametrize(
    ("written", "elements"),
    [("u_x000D_\nv", {"u", "v"}), ("u_x003B_v", {"u", "v"}), ("_x005F_x0041_", {"_x0041_"})],
)
def test_escapes_are_decoded(read, written, elements):
    data = edited(workbook([COVERS, ["a", 1, "HERE"]]), {"HERE": written})
    assert set(read(data).function.covers[0]) == elements


def with_result(result, changes=()):
    data = workbook([VALUES, ["a", 1, "=1+1"]])
    return edited(data, {"<v/>": f"<v>{result}</v>", **dict(changes)})


def test_a_result_has_15_digits_and_a_typed_number_has_all(read):
    assert read(with_result(0.1 + 0.2)).value("a") == F("0.3")
    typed = with_result(0.1 + 0.2, {"<f>1+1</f>": ""})
    assert read(typed).value("a") == F("0.30000000000000004")


def test_0_is_a_result_only_if_the_formula_was_computed(read):
    assert read(with_result(0, COMPUTED)).value("a") == 0
    with pytest.raises(InputError, match=r"row 2, column 'value': '=1\+1' has no result"):
        read(with_result(0))


def test_a_formula_without_a_result_is_not_an_empty_cell(read):
    with pytest.raises(InputError, match=r"row 2, column 'covers': .* no result"):
        read(workbook([["size", "covers"], [1, '="x"']]))
    with pytest.raises(InputError, match=r"row 2, column 'y': .* no result"):
        read(workbook([["size", "w", "x", "y"], [1, 1, 1, "=B2"]]))
    assert len(read(workbook([*GEAR, ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)"]]))) == 2


def test_choosing_a_sheet(read):
    data = workbook(notes=[["Read me"]], a=GEAR[:2], b=GEAR)
    with pytest.raises(InputError, match=r"3 sheets \('notes', 'a', 'b'\).*--pick"):
        read(data)
    assert [len(read(data, pick=pick)) for pick in ("a", "b", 2, "3")] == [1, 2, 1, 2]
    for pick in ("c", 0, 4):
        with pytest.raises(InputError, match="not exactly one of them"):
            read(data, pick=pick)
    with pytest.warns(InputWarning, match="only sheet 'b'"):
        assert len(read(workbook(notes=[["Read me"]], b=GEAR, empty=[]))) == 2


def test_a_workbook_that_we_cannot_read_is_called_that(read):
    strict = {"schemas.openxmlformats.org/spreadsheetml/2006": "purl.oclc.org/ooxml/spreadsheetml"}
    with pytest.raises(InputError, match="Strict Open XML"):
        read(edited(workbook(GEAR), strict))
    for part, what in [("xl/workbook.bin", "binary Excel"), ("content.xml", "OpenDocument")]:
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            archive.writestr(part, "")
        with pytest.raises(InputError, match=what):
            read(stream.getvalue())


def test_openpyxls_warnings_stay_inside(read):
    without_default_style = edited(workbook(GEAR), {"cellStyles": "unknown"})
    with warnings.catch_warnings(action="error"):
        assert len(read(edited(without_default_style, {'<cellStyle name="Normal"': "<x"}))) == 2
