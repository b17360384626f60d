"""The same data gives the same instance, or the same refusal, by every way in."""

import csv
import io
import json
import random
import re
from fractions import Fraction as F

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

import subknap
from inputs.spreadsheets import workbook
from subknap import InputError, InputWarning, Instance
from subknap.objectives.table import tabulate

pytestmark = pytest.mark.filterwarnings("ignore::subknap.InputWarning")

NAMES = ["tent", "Café, small", 'the "big" one', "a;b", "north gate", "Max", "7b", "ü", "x|y"]
ELEMENTS = ["yard", "New York", "Paris, TX", "it's", "é", 7, "7", 12, 2.5, "2.5", (2, 3), "(2, 3)"]
CAUSES = "greater than 0|at least 0|between 0 and 1|not a finite number|duplicate name"


def number(draw):
    return draw.choice([draw.randint(1, 10**6), draw.randint(1, 9999) / 100, draw.random()])


def drawn_items(draw):
    """Names and sizes, with a fault in one size of a third of the draws."""
    names = draw.sample(NAMES, draw.randint(1, 5))
    sizes = [float(f"{number(draw):.15g}") for _ in names]  # a workbook keeps 15 digits
    if draw.random() < 1 / 3:
        sizes[draw.randrange(len(names))] = draw.choice([0, -1, -0.25])
    return names, sizes


def outcome(way):
    try:
        instance = way()
    except InputError as error:
        return re.search(f"{CAUSES}|$", str(error))[0] or str(error)
    return list(instance.sizes), tabulate(instance.function, len(instance))


def assert_all_give(expected, ways):
    assert {name: outcome(way) for name, way in ways.items()} == dict.fromkeys(ways, expected)


def expected(sizes, f, fault=None):
    """What every way must give, worked out without the library."""
    if min(sizes) <= 0 or fault:
        return "greater than 0" if min(sizes) <= 0 else fault
    sets = ([i for i in range(len(sizes)) if mask >> i & 1] for mask in range(1 << len(sizes)))
    return [F(str(size)) for size in sizes], list(map(f, sets))


def delimited(rows, delimiter):
    csv.writer(stream := io.StringIO(), delimiter=delimiter).writerows(rows)
    return stream.getvalue()


def native_ways(read, kind, names, sizes, key, entries):
    rows = zip(names, sizes, entries, strict=True)
    document = {"kind": kind, "items": [{"name": n, "size": s, key: e} for n, s, e in rows]}
    return {
        "JSON": lambda: read(json.dumps(document)),
        "document": lambda: subknap.from_native(document),
    }


def table_ways(read, rows):
    return {
        "CSV": lambda: read(delimited(rows, ",")),
        "TSV": lambda: read(delimited(rows, "\t")),
        "workbook": lambda: read(workbook(rows)),
        "pandas": lambda: subknap.load(pd.DataFrame(rows[1:], columns=rows[0])),
    }


@pytest.mark.parametrize("seed", range(15))
def test_additive(read, seed):
    names, sizes = drawn_items(draw := random.Random(seed))
    values = [float(f"{number(draw):.15g}") * draw.choice([1, 1, 1, 1, 1, 0, -1]) for _ in names]
    rows = [("name", "size", "value"), *zip(names, sizes, values, strict=True)]
    commas = [[name, *(str(cell).replace(".", ",") for cell in rest)] for name, *rest in rows]
    lines = [f"{value} {size}\n" for _, size, value in rows[1:]]
    numbered = "".join(f"{at} {line}" for at, line in enumerate(lines))
    ways = table_ways(read, rows) | native_ways(read, "additive", names, sizes, "value", values)
    ways |= {
        "decimal commas": lambda: read(delimited(commas, ";"), decimal="comma"),
        "polars": lambda: subknap.load(pl.DataFrame(rows[1:], rows[0], orient="row", strict=False)),
        "knapsack": lambda: read(f"{len(names)} 50\n{''.join(lines)}"),
        "capacity first": lambda: read(f"50 {len(names)}\n{''.join(lines)}", format="knapsack"),
        "jooken": lambda: read(f"{len(names)}\n{numbered}50\n"),
        "lists": lambda: Instance.additive(sizes, values),
        "arrays": lambda: Instance.additive(np.array(sizes), np.array(values)),
    }
    fault = "at least 0" * (min(values) < 0)
    assert_all_give(expected(sizes, lambda s: sum(F(str(values[i])) for i in s), fault), ways)


@pytest.mark.parametrize("seed", range(15))
def test_coverage(read, seed):
    names, sizes = drawn_items(draw := random.Random(seed))
    covers = [draw.choices(ELEMENTS, k=draw.randint(1, 4)) for _ in names]
    texts = [set(map(str, cover)) for cover in covers]
    elements = sorted({"yard", "é"}.union(*texts))
    ones = [[int(element in cover) for element in elements] for cover in texts]
    flat = [[str(e) if isinstance(e, tuple) else e for e in cover] for cover in covers]
    rows = [("name", "size", "covers"), *zip(names, sizes, map(repr, covers), strict=True)]
    items = list(zip(names, sizes, strict=True))
    long = [rows[0], *((*item, e) for item, t in zip(items, texts, strict=True) for e in sorted(t))]
    wide = [("name", "size", *elements), *((*i, *row) for i, row in zip(items, ones, strict=True))]
    rail = f"{len(elements)} {len(names)}\n" + "".join(
        f"{size} {sum(row)} {' '.join(map(str, np.flatnonzero(row) + 1))}\n"
        for size, row in zip(sizes, ones, strict=True)
    )
    ways = table_ways(read, rows) | native_ways(read, "coverage", names, sizes, "covers", flat)
    ways |= {
        "frame of lists": lambda: subknap.load(pd.DataFrame({"size": sizes, "covers": covers})),
        "long form": lambda: read(delimited(long, ","), separator="~"),
        "incidence table": lambda: read(workbook(wide), covers="indicators"),
        "rail": lambda: read(rail, format="rail"),
        "lists": lambda: Instance.coverage(sizes, covers),
        "incidence": lambda: Instance.coverage(sizes, incidence=np.array(ones, dtype=bool)),
    }
    assert_all_give(expected(sizes, lambda s: len(set().union(*(texts[i] for i in s)))), ways)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(("kind", "key"), [("facility", "benefits"), ("influence", "reaches")])
def test_matrices(read, seed, kind, key):
    names, sizes = drawn_items(draw := random.Random(seed))
    rows = [[draw.choice([0, 1, 0.1, draw.random()]) for _ in "xyz"] for _ in names]
    rows[-1][-1] = last = draw.choice([0.5, 0.5, -0.5, 1.5])
    keyed = [dict(zip("xyz", row, strict=True)) for row in rows]
    forms = [list, np.array, pd.DataFrame, sparse.csr_array, lambda _: keyed]
    ways = native_ways(read, kind, names, sizes, key, keyed)
    ways |= {form: lambda form=form: getattr(Instance, kind)(sizes, form(rows)) for form in forms}

    def f(chosen):
        columns = [[F(str(rows[i][at])) for i in chosen] for at in range(3)]
        if kind == "facility":
            return sum(max(column, default=0) for column in columns)
        return sum(1 - np.prod([1 - chance for chance in column] or [F(1)]) for column in columns)

    fault = "between 0 and 1" * (last != 0.5) if kind == "influence" else "at least 0" * (last < 0)
    assert_all_give(expected(sizes, f, fault), ways)


def test_a_repeated_name_is_refused_by_every_way_that_can_hold_one(read):
    ways = table_ways(read, [("name", "size", "value"), ("a", 1, 2), ("a", 3, 4)])
    assert_all_give(
        "duplicate name", ways | native_ways(read, "additive", "aa", [1, 3], "value", [2, 4])
    )


def test_an_element_that_is_a_number_is_the_same_in_text_and_in_a_document(read):
    covers = [[1.5, 2.0, 1e-7], ["1.5", 2, "1e-07"]]
    ways = native_ways(read, "coverage", "ab", [1, 1], "covers", covers)
    assert_all_give(([1, 1], [0, 3, 3, 3]), ways)


@pytest.mark.parametrize("contain", [list, np.array, pd.DataFrame, lambda rows: [np.array(*rows)]])
def test_truth_values_are_benefits_of_0_and_1(contain):
    assert Instance.facility([1], contain([[True, False, True]])).value([0]) == 2


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize("width", [1, 20_000])
def test_no_number_depends_on_numpys_print_options(dtype, width):
    cells = np.full((1, width), 0.1234567890123456, dtype=dtype)

    def numbers():
        frame = pd.DataFrame({"size": cells[:, 0], "covers": [list(cells[:, 0])]})
        loaded = subknap.load(frame)
        built = Instance.facility(list(cells[:, 0]), cells)
        return loaded.sizes, loaded.function.covers, built.sizes, built.value([0])

    usual = numbers()
    with np.printoptions(legacy="1.13", precision=3):
        assert numbers() == usual
    assert abs(usual[0][0] - F("0.1234567890123456")) < 1e-8


def test_whole_numbers_of_128_bits():
    column = pl.Series([2**100], dtype=pl.Int128)
    frame = pl.DataFrame({"size": column, "value": [3]})
    assert subknap.load(frame).sizes == Instance.additive(column, [1]).sizes == (2**100,)
    assert Instance.facility([1], frame.rename({"size": "x"})).value([0]) == 2**100 + 3


@pytest.mark.parametrize(("header", "cells"), [("fee", [2, 5]), ("site_id", [11, 12])])
def test_a_column_about_the_items_is_not_silently_taken_for_benefits(header, cells):
    frame = pd.DataFrame({"north": [9, 1], header: cells}, index=["port", "hill"])
    with pytest.warns(InputWarning, match=f"column '{header}'"):
        Instance.facility({"port": 2, "hill": 5}, frame)
