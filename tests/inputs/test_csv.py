import csv
import io
import unicodedata
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from subknap import InputError
from subknap.errors import InputWarning

CLEAN = "name,size,value\nCafé,2.5,1200\ntent,12,7\n"
ROWS = [("Café", F(5, 2), 1200), ("tent", 12, 7)]


def rows(instance):
    return [(name, instance.size([name]), instance.value([name])) for name in instance.names]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n") + "\x1a",
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n,,\n\n"),
        unicodedata.normalize("NFD", CLEAN),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Gear by size, and its value\n\n" + CLEAN,
        "2024\n" + CLEAN,
        "[draft]\n" + CLEAN,
        "# columns: name, size, value\n" + CLEAN,
        'name,size,value\nCafé,"2,5",1200\ntent,12,7',
        'name,size,value\nCafé,2.5,"1,200"\ntent,12,7',
        "name;size;value\nCafé;2,5;1.200\ntent;12;7",
        "name;size;value\nCafé;2,50 €;1\u00a0200\ntent;12 €;7",
        '"name","size","value"\n "Café" ,"5/2" ,"1.2E+3"\n"tent","12","7" ',
        "VALUE,Name,Size (kg)\n1200,Café,2.5\n7,tent,12",
        "item,cost,profit\nCafé,2.5,1200\ntent,12,7",
        "name,weight,value\nCafé,2.5,1200\ntent,12,7",
        'id,name,weight,size,value,remark\n1,Café,9,2.5,1200,"a,\nb"\n2,tent,9,12,7',
        "name,size,value\nCafé,2.5,1200\nname,size,value\ntent,12,7",
    ],
)
def test_however_it_was_saved(read, content):
    assert rows(read(content)) == ROWS


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (CLEAN.encode("cp1252"), "read as Windows-1252"),
        (CLEAN + "Total,14.5,1207\n", "line 4 was taken for a total"),
        (CLEAN + "# the end\n", "comments"),
    ],
)
def test_an_assumption_gets_a_note(read, content, note):
    with pytest.warns(InputWarning, match=note):
        assert rows(read(content)) == ROWS


def test_items_without_a_name_column_are_numbered(read):
    assert read("size,value\n2,10\n3,4\n5,6").names == ("1", "2", "3")
    with pytest.warns(InputWarning, match="--column name=nmae"):
        read("nmae,size,value\na,1,1")


@pytest.mark.parametrize(
    ("content", "flag", "options", "row"),
    [
        ('name,size,value\na,"1,234",1', "--decimal", {"decimal": "point"}, ("a", 1234, 1)),
        ("name;size;value\na;1,234;1", "--decimal", {"decimal": "comma"}, ("a", F("1.234"), 1)),
        ("name;size;value\na;1.234;1", "--decimal", {"decimal": "comma"}, ("a", 1234, 1)),
        ("name,size,cost,value\na,1,2,3", "--column", {"columns": {"size": "cost"}}, ("a", 2, 3)),
        ("name,Preis,value\na,2,3", "--column size", {"columns": {"size": "preis"}}, ("a", 2, 3)),
        (
            "name,size,value,covers\na,1,5,x y",
            "--column covers",
            {"columns": {"covers": "covers"}},
            ("a", 1, 2),
        ),
        ('name,size,covers\na,1,"x,y;z"', "--separator", {"separator": ";"}, ("a", 1, 2)),
        (
            "name,size,value\nпалатка,1,2".encode("cp1251"),
            "--encoding",
            {"encoding": "cp1251"},
            ("палатка", 1, 2),
        ),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(read, content, flag, options, row):
    with pytest.raises(InputError, match=f"line .*{flag}"):
        read(content)
    assert rows(read(content, **options)) == [row]


@pytest.mark.parametrize("cell", ["x y z", "x;y; z;", "x|y|z", '"x, y,z"', "\"['x', 'y', 'z']\""])
def test_elements_within_a_cell(read, cell):
    instance = read(f"name,size,covers\na,1,{cell}\nb,1,y\nc,1,")
    assert (instance.value("a"), instance.value("ab"), instance.dropped) == (3, 3, ("c",))


def test_an_element_may_have_blanks_where_another_mark_separates(read):
    assert read("name,size,covers\na,1,New York;Rome\nb,1,New York").value("ab") == 2


def test_a_cell_may_be_long(read):
    assert read("size,covers\n1," + " ".join(map(str, range(50_000)))).value("1") == 50_000


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("a,0,1", "line 2, column 'size': must be greater than 0"),
        ("a,1,-1", "line 2, column 'value': must be at least 0"),
        ("a,1,NaN", "line 2, column 'value': 'NaN' is not a finite number"),
        ("a,,1", "line 2, column 'size': is empty"),
        ("a,1_0,1", "'1_0' is not a finite number"),
        ("a,1 2,1", "'1 2' is not a finite number"),
        ("a,$1,1\nb,€1,1", "line 3, column 'size': '€1' is not in"),
        ("a,1,1\n\na,2,2", "line 4: duplicate name 'a', also used at line 2"),
        ("a,2,5,1", "line 2: the header has 3 cells.* has 4"),
        ("a,1,1\nb,2", "line 3: .*cut off"),
        ('a,1,1\nb,1,"2\nc,1,1', "line 3: a quotation mark"),
        ("a,1,1\nTotal,7,1", "line 3.*may be a total"),
        ("", "line 1: no item"),
    ],
)
def test_a_fault_is_named_with_its_place(read, body, message):
    with pytest.raises(InputError, match=message):
        read("name,size,value\n" + body)


@pytest.mark.parametrize(
    "content", ["name,size,value,remark\na,2,5,7,\nb,1,1,", "name,size,covers\na,2,5,\nb,1,x"]
)
def test_an_unquoted_decimal_comma_does_not_hide_behind_an_empty_cell(read, content):
    with pytest.raises(InputError, match=r"line 2: .*quotation marks"):
        read(content)


def test_a_row_that_may_be_commented_out_gets_a_note(read):
    with pytest.warns(InputWarning, match="line 3 has a size"):
        assert read("name,size,value\n#1,1,1\n# tent,4,26").names == ("#1", "# tent")


def test_a_table_without_delimiters_is_not_taken_for_a_knapsack_file(read):
    with pytest.raises(InputError, match="line 1"):
        read("size value\n2 10\n3 4\n5 6\n")


names = st.text("ab é\",;\t|'#\n", min_size=1, max_size=6).map(lambda name: f"x{name}x")
hundredths = st.integers(1, 10**7)


@settings(max_examples=50)
@given(
    st.dictionaries(names, st.tuples(hundredths, hundredths), min_size=1, max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from(".,"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_round_trip_through_any_dialect(read, items, delimiter, mark, quoting, encoding):
    writer = csv.writer(stream := io.StringIO(), delimiter=delimiter, quoting=quoting)
    writer.writerow(["name", "size", "value"])
    for name, numbers in items.items():
        writer.writerow([name, *(f"{n // 100}{mark}{n % 100:02}" for n in numbers)])
    expected = [(name, F(size, 100), F(value, 100)) for name, (size, value) in items.items()]
    assert rows(read(stream.getvalue().encode(encoding))) == expected
