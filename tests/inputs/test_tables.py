"""What a table's cells may be besides plain numbers: literals, units, ticks."""

import csv
import gc
import io
import json
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subknap
from subknap import InputError, InputWarning
from subknap.inputs.tables.delimited import _rows


def table(*cells):
    csv.writer(stream := io.StringIO()).writerows([("size", "covers"), *((1, c) for c in cells)])
    return stream.getvalue()


def covers(instance):
    return list(map(set, instance.function.covers))


WRITERS = [
    *(repr, json.dumps, lambda e: repr(tuple(e)), lambda e: repr(set(e))),
    *(lambda e: repr(frozenset(e)), lambda e: repr(dict.fromkeys(e).keys())),
    *(lambda e: repr(np.array(e)), lambda e: str(np.array(e)), lambda e: repr(list(np.array(e)))),
    lambda e: repr(np.array(e, dtype=object)),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(
    "rows",
    [
        [["Paris, TX", "it's", 'a "b"; c', "x]\\", "é😀"], ["New York City"], []],
        [[3, 10, -2], [3], list(range(100, 160))],
    ],
)
def test_a_literal_is_parsed_as_that_literal(read, write, rows):
    assert covers(read(table(*map(write, rows)))) == [set(map(str, row)) for row in rows]


@pytest.mark.filterwarnings("ignore::subknap.InputWarning")
@settings(max_examples=50)
@given(st.lists(st.text("a ,;'\"\\\n[](){}.#é\u200b", min_size=1).map("x{}".format), min_size=1))
def test_any_text_survives_in_a_literal(read, elements):
    for write in (repr, json.dumps):
        assert covers(read(table(write(elements)))) == [set(elements)]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["[1000.    2.]", "[1.e+03 5.e-01]", "[np.float64(0.5)]"], ["1000 2", "1000 0.5", "0.5"]),
        (['c("a", "b")', "b"], ["a b", "b"]),
        ([repr(pd.Index(["a", "b"])), repr(pd.Index([1]))], ["a b", "1"]),
        (["np.int64(3)", "tensor([3, 4])"], ["3", "3 4"]),
        (["[a, b]", '{b,"c"}', "[]"], ["a b", "b c", ""]),
        (["[a;b]", "[b]"], ["a b", "b"]),
        (["(a, b)", "(b)"], ["a b", "b"]),
        (["f(x) g(x)", "f(x)"], ["f(x) g(x)", "f(x)"]),
        (["(a) (b)", "(a)"], ["(a) (b)", "(a)"]),
        (["[O'Brien, 's-Hertogenbosch]"], ["O'Brien 's-Hertogenbosch"]),
        (["'a,b', 'c'"], ["a,b c"]),
        (["'a' 'b'"], ["a b"]),
        (["['NA']", "[0]", "x"], ["NA", "0", "x"]),
        (["Na Cl", "Na"], ["Na Cl", "Na"]),
    ],
)
def test_other_ways_to_write_a_list(noted, cells, expected):
    assert covers(noted(table(*cells))[0]) == [set(words.split()) for words in expected]


def test_a_tuple_within_a_list_is_one_element(read):
    instance = read(table("[(0, 1), (1, 0)]", "{(np.int64(0), np.int64(1))}"))
    assert covers(instance) == [{"(0, 1)", "(1, 0)"}, {"(0, 1)"}]
    assert covers(read(table("(0,1);(1,0)", "(0,1)"), separator=";"))[1] == {"(0,1)"}


def test_a_missing_member_is_no_element(read):
    with pytest.warns(InputWarning, match="line 2.* no elements"):
        assert covers(read(table("['x', nan, None]", "[2 -- 3]"))) == [{"x"}, {"2", "3"}]


@pytest.mark.parametrize(
    "cell",
    [
        *({"x": 1, "y": 0}, {1: 2}, '{"x":1}', "Counter({'x': 2})", range(5), [[1, 2], [3]]),
        *(np.arange(2000), repr(np.arange(2000)), np.where([1, 0, 1]), np.eye(2), "[1, 2, 3..."),
        *(pd.Series(["x", "y"]), pd.Categorical(["x"]), pd.array([1, 2]), map(str, [])),
        *([pd.Timestamp(2020, 1, 1)], [object()], "['x', 'y'", "1 2 ... 9", "[" * 5000),
        *("[__import__('os').getcwd()]", "Point(x=1, y=2)", repr(np.ma.array([1, 2]))),
    ],
    ids=lambda cell: type(cell).__name__,
)
def test_what_is_no_list_of_elements_is_refused(read, cell):
    with pytest.raises(InputError, match="line 3, column 'covers'"):
        read(table("z", str(cell)))


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (table("1-5", "3 4"), "'1-5' was taken for one element"),
        (table("x:0.5;y:0.2"), "'x:0.5' was taken for one element"),
        (table("x, y and z"), "'y and z' was taken for one element"),
        (table("1.0", "1 2"), "'1.0' and '1' count as two"),
        ("size,covers,covers.1\n1,x,y\n", "column 'covers.1' is not used"),
        ("name,cost,covers,weight\na,1,x,5\na,1,y,7\n", "column 'weight' is not used"),
    ],
)
def test_a_notation_that_is_not_understood_gets_a_note(noted, content, note):
    assert note in noted(content)[1]


def test_a_code_that_is_also_a_mark_stays_an_element(read):
    with pytest.warns(InputWarning, match="--missing NA"):
        assert covers(read(table("NA", "EU AS"))) == [{"NA"}, {"EU", "AS"}]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["4 kg", "1.5kg", "0"], [4, F(3, 2), 0]),
        (["1 kg", "2 Kg"], [1, 2]),
        (["1 hour", "2 hours"], [1, 2]),
        (["4 m²", "1/2 m²"], [4, F(1, 2)]),
        (["USD 4", "USD 1 200"], [4, 1200]),
        (["R$ 4,50", "R$ -"], [F(9, 2), 0]),
        (["4,- €", "– €", "—"], [4, 0, 0]),
        (["10%", "2,5 %"], [10, F(5, 2)]),
        (["np.float64(0.5)", "Decimal('2')", "Fraction(1, 3)"], [F(1, 2), 2, F(1, 3)]),
        (["1e2", "2E2"], [100, 200]),
    ],
)
def test_one_unit_for_a_column(noted, cells, numbers):
    instance, _ = noted("size;value\n" + "".join(f"1;{cell}\n" for cell in cells))
    assert list(instance.function.values) == numbers


@pytest.mark.parametrize(
    "cells",
    [
        *(["4 kg", other] for other in ("500 g", "500", "1 kg 200 g", "1-2 kg")),
        *(["10%", "0.5"], ["$4k", "$500"], ["1 m", "1 ms"], ["1 mW", "1 MW"], ["USD 1", "EUR 1"]),
        *(["1", "(2.00)"], ["1", "2e"], ["1", "4½"], ["1", "NA"], ["1", "A1"]),
    ],
)
def test_two_units_or_no_number_are_refused(read, cells):
    with pytest.raises(InputError, match="line 3, column 'value'"):
        read("size,value\n" + "".join(f"1,{cell}\n" for cell in cells))


@pytest.mark.parametrize(
    ("yes", "no"), [("1", "0"), ("1.0", "0.0"), ("TRUE", "FALSE"), ("x", ""), ("Yes", "-")]
)
def test_ticks_in_an_incidence_table(noted, yes, no):
    content = f",name,cost,remark,x,y\n0,a,1,new,{yes},{no}\n1,b,1,,{yes},{yes}\n"
    assert covers(noted(content)[0]) == [{"x"}, {"x", "y"}]


def test_a_stray_number_does_not_hide_an_element(read):
    for choice in (None, "indicators"):
        with pytest.raises(InputError, match="correct '2' in line 3, column 'z'"):
            read("name,cost,x,y,z\na,1,1,0,0\nb,1,0,1,2\nc,1,0,0,1\n", covers=choice)


def test_the_long_form(noted, read):
    content = "item,cost,element\na,2,New York\nb,1,Ohio\na,2,New Jersey\na,2,New York\nc,1,\n"
    instance, _ = noted(content)
    assert (instance.sizes, covers(instance)) == (
        (2, 1, 1),
        [{"New York", "New Jersey"}, {"Ohio"}, set()],
    )
    assert "'a' and 'A' count as two items" in noted(content + "A,2,Utah\n")[1]
    assert covers(noted("name,cost,covers\na,2,x\n,,y\na,,z\n")[0]) == [{"x", "y", "z"}]
    for rows in ("a,1,x\na,2,y\n", "a,1,x\na,1,x\n"):
        with pytest.raises(InputError, match="line 3: duplicate name 'a'"):
            read("name,cost,covers\n" + rows)


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("Wer,Preis,Nutzen\na,4,26\nb,1,10\n", {"name": 1, "size": "2", "value": 3}),
        ("Gear,,\nWer,Preis,value\na,4,26\nb,1,10\n", {"size": "2"}),
        ("Gear\na,4,26\nb,1,10\n", {"size": "2", "value": "3"}),
        ("cover,4,26\nitem,1,10\n", {"size": "2", "value": "3"}),
        ("0,1,2\na,4,26\nb,1,10\n", {"size": 2, "value": 3}),
        ("0,1,2\na,4,26\nb,1,10\n", {"size": "1", "value": "2"}),
        ("site,2023,2024\na,4,26\nb,1,10\n", {"size": "2023", "value": "2024"}),
        ('name,"Size\n(kg)",value\na,4,26\nb,1,10\n', {}),
    ],
)
def test_columns_by_position_and_headers_that_are_numbers(noted, content, columns):
    instance, _ = noted(content, columns=columns)
    assert (instance.sizes, instance.function.values) == ((4, 1), (26, 10))


def test_a_first_row_is_not_taken_for_the_header(noted, read):
    assert noted("1,2\n3,4\n5,7\n", columns={"value": "1", "size": "2"})[0].sizes == (2, 4, 7)
    with pytest.raises(InputError, match="line 1, column 2"):
        read("a,,26\nb,1,10\n", columns={"size": 2, "value": 3})


@given(st.lists(st.lists(st.text('a ,;"\n'), min_size=2), max_size=4), st.sampled_from(",;\t|"))
def test_records_are_those_that_the_csv_module_writes(rows, delimiter):
    csv.writer(stream := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
    found = [cells for _, cells in _rows(stream.getvalue(), 0, 1, delimiter)]
    assert found == [[cell.strip() for cell in row] for row in rows]


def test_loading_touches_no_setting_of_the_process(tmp_path, monkeypatch):
    (path := tmp_path / "long.csv").write_text(table(",".join(map(str, range(30_000)))))
    for module, name in [(csv, "field_size_limit"), (gc, "disable"), (gc, "enable")]:
        monkeypatch.delattr(module, name)
    with ThreadPoolExecutor(2) as pool:
        instances = list(pool.map(subknap.load, [path] * 4))
    subknap.save(instances[0], tmp_path / "long.json")
    monkeypatch.undo()
    assert [instance.value("1") for instance in instances] == [30_000] * 4
