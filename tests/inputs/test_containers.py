"""Data in other libraries' containers: matched by label, and never taken for something else."""

import subprocess
import sys
import warnings
from collections import namedtuple
from fractions import Fraction as F

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

import subknap
from subknap import InputError, InputWarning
from subknap import Instance as I

pytestmark = [
    pytest.mark.filterwarnings("error::subknap.InputWarning"),
    pytest.mark.filterwarnings("ignore::PendingDeprecationWarning"),
]

ABC = {"a": 1, "b": 1, "c": 1}
BENEFITS = [[9, 0, 0, 0], [4, 4, 4, 0], [0, 0, 1, 0]]
INCIDENCE = [[1, 0, 0, 0], [1, 1, 1, 0], [0, 0, 1, 1]]


class LabelledArray:
    """What xarray's arrays look like from outside."""

    def __init__(self, cells, **coords):
        self._cells, self.dims, self.coords = np.array(cells), tuple(coords), coords
        self.ndim = self._cells.ndim

    def __array__(self, dtype=None, copy=None):
        return self._cells


def polars(rows):
    return pl.DataFrame(rows, orient="row")


def of_array(convert):
    return lambda rows: convert(np.array(rows))


MATRICES = {
    "lists": list,
    "tuples": lambda rows: tuple(map(tuple, rows)),
    "iterators": lambda rows: map(iter, rows),
    "dict of lists": lambda rows: dict(enumerate(rows)),
    "dict of dicts": lambda rows: pd.DataFrame(rows).to_dict("index"),
    "list of arrays": of_array(list),
    "list of Series": lambda rows: list(map(pd.Series, rows)),
    "Series of lists": pd.Series,
    "polars Series of lists": pl.Series,
    "array": np.array,
    "floats": lambda rows: np.array(rows, dtype="float32"),
    "objects": lambda rows: np.array(rows, dtype=object),
    "matrix": np.matrix,
    "rows of a matrix": lambda rows: list(np.matrix(rows)),
    "masked": np.ma.array,
    "pandas": pd.DataFrame,
    "nullable": lambda rows: pd.DataFrame(rows).convert_dtypes(),
    "polars": polars,
    "lazy": lambda rows: polars(rows).lazy(),
    "labelled": lambda rows: LabelledArray(rows, item=range(3), element=range(4)),
    "sparse rows": lambda rows: list(sparse.csr_matrix(rows)),
    **{
        f"{layout}_{kind}": of_array(getattr(sparse, f"{layout}_{kind}"))
        for layout in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
        for kind in ("array", "matrix")
    },
}
matrices = pytest.mark.parametrize("contain", MATRICES.values(), ids=MATRICES)


def singles(instance):
    return [instance.value([name]) for name in instance.names]


@matrices
def test_a_row_for_each_item(contain):
    facility = I.facility([1] * 3, contain(BENEFITS))
    assert (singles(facility), facility.value([0, 1, 2])) == ([9, 12, 1], 17)
    for instance in (
        I.coverage([1] * 3, incidence=contain(INCIDENCE), weights=[1, 2, 4, 8]),
        I.influence([1] * 3, contain(INCIDENCE), [1, 2, 4, 8]),
    ):
        assert (singles(instance), instance.value([0, 1])) == ([1, 7, 12], 7)


@matrices
@pytest.mark.parametrize("entry", [int, bool, float])
def test_a_matrix_is_never_taken_for_lists_of_elements(contain, entry):
    rows = [list(map(entry, row)) for row in INCIDENCE]
    with pytest.raises(InputError, match="incidence="):
        I.coverage([1] * 3, contain(rows))
    assert singles(I.coverage([1] * 3, incidence=contain(rows))) == [1, 3, 2]


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 0], [0, 1]],
        [[1, 1], [0, 1]],
        [[False], [True]],
        [["1", "0", "0"], ["1", "1", "0"]],
        [pd.Series({"x": 1}), pd.Series({"x": 1, "y": 1})],
        np.array([[0], [1]]),
        np.array([[0, 1], [0, 1]]),
    ],
)
def test_nor_is_a_narrow_one(rows):
    with pytest.raises(InputError, match="incidence="):
        I.coverage([1, 1], rows)


@pytest.mark.parametrize(
    ("covers", "values"),
    [
        ([[1], [1]], [1, 1]),
        ([[0], [0, 1]], [1, 2]),
        ([[], [1, 0]], [0, 2]),
        ([{1, 0}, {0, 1}], [2, 2]),
        (np.array([[0, 1], [1, 2]]), [2, 2]),
        (np.matrix([[0, 1], [1, 2]]), [2, 2]),
        (np.ma.masked_equal([[5, -1, -1], [1, 2, 3]], -1), [1, 3]),
        ([{"x": True}, {"x": {}, "y": {}}], [1, 2]),
        ([set(np.flatnonzero(row)) for row in np.eye(2)], [1, 1]),
    ],
)
def test_elements_stay_elements(covers, values):
    assert singles(I.coverage([1, 1], covers)) == values


@pytest.mark.parametrize(
    "covers",
    [
        [[1, 0, 0], [1]],
        [[2, 0, 0, 1], [0, 1, 0, 0]],
        np.array([[7, -1, -1], [1, 2, 3]]),
        [{"x": 5}, {}],
    ],
)
def test_numbers_that_may_be_no_elements_get_a_warning(covers):
    with pytest.warns(InputWarning, match="covers: "):
        I.coverage([1, 1], covers)


@pytest.mark.parametrize("missing", ["", None, float("nan"), np.float32("nan"), pd.NA, pd.NaT])
@pytest.mark.parametrize("contain", [list, set])
def test_a_missing_entry_is_no_element(missing, contain):
    with pytest.warns(InputWarning, match=r"item 1: .* no elements"):
        assert singles(I.coverage([1, 1], [{"x"}, contain(["y", missing])])) == [1, 1]


@pytest.mark.parametrize(
    "values",
    [
        pd.Series({"c": 3, "a": 1, "b": 2}),
        pd.Series({"c": 3, "a": 1, "b": 2}).to_frame(),
        pl.DataFrame({"who": ["c", "a", "b"], "worth": [3, 1, 2]}),
        LabelledArray([3, 1, 2], item=["c", "a", "b"]),
        pd.Series([1, 2, 3]),
        pl.Series([1, 2, 3]),
        np.matrix([1, 2, 3]),
        sparse.dok_array(np.array([[1], [2], [3]])),
    ],
)
def test_values_and_weights_are_matched_by_label(values):
    assert singles(I.additive(ABC, values)) == [1, 2, 3]
    assert I.tightness(ABC, values, 0).function.values == (1, 2, 3)
    unit = pd.DataFrame(np.eye(3), index=list(ABC), columns=list(ABC))
    assert singles(I.coverage(ABC, incidence=unit, weights=values)) == [1, 2, 3]
    assert singles(I.influence(ABC, unit, values)) == [1, 2, 3]


def test_a_named_tuple_and_a_frame_of_lists_are_matched_by_label():
    assert singles(I.additive(ABC, namedtuple("Values", "c a b")(3, 1, 2))) == [1, 2, 3]
    columns = {"site": ["c", "a", "b"], "sees": [["x", "y"], ["x"], []]}
    for frame in (pd.DataFrame(columns), pl.DataFrame(columns)):
        assert singles(I.coverage(ABC, frame)) == [1, 0, 2]


def test_a_series_of_weights_meets_its_elements():
    weights = pd.Series({"z": 1, "x": 100, "y": 1})
    assert singles(I.coverage([1, 1], [{"x"}, {"y", "z"}], weights)) == [100, 2]
    assert singles(I.coverage([1, 1], [{5}, {0}], pd.Series({5: 7, 0: 2}))) == [7, 2]


FRAME = pd.DataFrame(BENEFITS, index=list(ABC), columns=list("wxyz"))
SHUFFLED = FRAME.loc[["c", "a", "b"], list("zxwy")]


@pytest.mark.parametrize(
    "benefits",
    [
        SHUFFLED,
        SHUFFLED.reset_index(),
        SHUFFLED.assign(site=SHUFFLED.index).reset_index(drop=True),
        pl.DataFrame(SHUFFLED.reset_index(names="site").to_dict("list")),
        {"b": FRAME.loc["b"], "a": SHUFFLED.loc["a"], "c": FRAME.loc["c", ["y"]]},
        LabelledArray(SHUFFLED.to_numpy(), item=SHUFFLED.index, client=SHUFFLED.columns),
    ],
)
def test_rows_and_columns_are_matched_by_label(benefits):
    instance = I.facility(ABC, benefits)
    assert (singles(instance), instance.value("ab"), instance.value("bc")) == ([9, 12, 1], 17, 12)


def test_a_series_of_sizes_leaves_the_names_and_says_how_to_get_its_labels():
    sizes = pd.Series({"roof": 8, "gate": 1})
    covers = pd.Series({"gate": {1}, "roof": {1, 2, 3}})
    for given in (covers, covers.to_dict(), {1: {1}, 0: {1, 2, 3}}, [{1, 2, 3}, {1}]):
        with pytest.warns(InputWarning, match=r"sizes\.to_dict\(\)") as caught:
            best = subknap.optimum(I.coverage(sizes, given), 1)
        assert (best.items, best.value, caught[0].filename) == ((1,), 1, __file__)
    assert subknap.optimum(I.coverage(sizes.to_dict(), covers), 1).items == ("gate",)
    assert I.additive(pd.Series([1, 2]), pd.Series({1: 5, 0: 7})).value([0]) == 7


def test_the_columns_of_one_frame_stay_together():
    warnings.filterwarnings("ignore", "sizes")
    frame = pd.DataFrame({"size": [1, 2, 3], "value": [10, 20, 30]})
    for rows in (frame.iloc[[2, 0, 1]], frame.iloc[1:], pd.concat([frame, frame])):
        for values in (rows["value"], rows["value"].to_numpy()):
            assert singles(I.additive(rows["size"], values)) == list(rows["value"])
    assert singles(I.additive(frame["size"].iloc[::-1], frame["value"].to_dict())) == [30, 20, 10]


@pytest.mark.parametrize(
    ("build", "message", "values"),
    [
        (lambda: I.additive([1, 1], pd.Series({"b": 5, "a": 7})), "by position", [5, 7]),
        (lambda: I.additive([1, 1], pd.Series({1: 5, 0: 7})), "by label", [7, 5]),
        (lambda: I.additive({1: 1, 2: 1}, pd.Series([5, 7])), "by position", [5, 7]),
        (lambda: I.additive([1, 1], np.ma.masked_equal([5, 7], 7)), "masked", [5, 0]),
        (lambda: I.facility([1, 1], np.ma.masked_equal([[5, 7], [1, 1]], 7)), "masked", [5, 2]),
        (lambda: I.facility([1, 1], [{"x": 1}, [2]]), "share no column", [1, 2]),
        (lambda: I.facility({"a": 1}, pd.DataFrame({"a": [2]})), "transpose", [2]),
        (lambda: I.facility({7: 1}, pl.DataFrame({"site": [7], "x": [2]})), "'site' holds", [9]),
        (lambda: I.coverage([1], [{"x"}], {"X": 5}), "'X' matches no element, while 'x'", [1]),
        (lambda: I.coverage([1], [{"x"}], {"x": 2, "y": 5}), "'y' matches no element", [2]),
        (lambda: I.coverage([1], [{"x"}], [5]), "0 matches no element", [1]),
        (lambda: I.coverage([1], [{1, 2}], [5, 7]), "while 2 has no weight", [8]),
        (lambda: I.influence([1], np.ones((1, 2)), [5]), "1 entries for 2 columns", [6]),
        (lambda: I.influence([1], [[1]], pd.Series({"x": 5})), "'x' matches no element", [1]),
    ],
)
def test_a_doubt_gets_one_warning(build, message, values):
    with pytest.warns(InputWarning, match=message) as caught:
        assert singles(build()) == values
    assert len(caught) == 1


REFUSED = {
    "values: 'c' must be named both": lambda: I.additive(ABC, pd.Series(1, index=list("abd"))),
    "values: 0 must be": lambda: I.additive(pd.Series(1, index=[1, 2]), pd.Series([1, 1])),
    "values: the label 'a' repeats": lambda: I.additive(ABC, pd.Series(1, index=list("abca"))),
    "weights: the label 'x'": lambda: I.coverage([1], [{"x"}], pd.Series(1, index=["x", "x"])),
    "benefits: 'c' must be named both": lambda: I.facility(ABC, FRAME.rename({"c": "d"})),
    "benefits: .*transpose": lambda: I.facility(ABC, FRAME.T),
    "incidence: .*transpose": lambda: I.coverage(ABC, incidence=np.ones((4, 3))),
    "benefits: .*unique": lambda: I.facility(ABC, FRAME.rename(columns={"w": "x"})),
    "benefits of item 'a', at 'x'": lambda: I.facility(ABC, FRAME.replace(0, np.nan)),
    "incidence of item 'a', at 'w': 9 is not 0 or 1": lambda: I.coverage(ABC, incidence=FRAME),
    "incidence of item 0, at 1: nan": lambda: I.coverage([1], incidence=np.array([[1, np.nan]])),
    "incidence: rows have 1 and 2": lambda: I.coverage([1, 1], incidence=[[1], [1, 0]]),
    "weights: 2 entries for 4 columns": lambda: I.coverage(ABC, None, [1, 2], incidence=FRAME > 0),
    "give either": lambda: I.coverage([1], [[1]], incidence=[[1]]),
    "covers: give either": lambda: I.coverage([1]),
    "sizes: expected one row or one column": lambda: I.additive(FRAME, [1, 1, 1]),
    "value of item 1: is masked": lambda: I.additive([1, 1], [1, np.ma.masked]),
    "value of item 1: None": lambda: I.additive([1, 1], pl.Series([1, None])),
    "begins with the frame's index": lambda: I.facility(ABC, FRAME.itertuples()),
    "bit mask 1": lambda: I.table([1], {0: 0, 2: 1}),
    "got a mask": lambda: I.additive([1, 1, 1], [1, 2, 4]).value(np.array([False, False, True])),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_does_not_match_is_refused(message):
    warnings.filterwarnings("ignore", "sizes")
    with pytest.raises(InputError, match=message):
        REFUSED[message]()


@pytest.mark.parametrize(
    "values",
    [
        {3: 6, 0: 0, 2: 4, 1: 3},
        pd.Series({3: 6, 0: 0, 2: 4, 1: 3}),
        {frozenset("ab"): 6, frozenset(): 0, frozenset("b"): 4, ("a",): 3},
    ],
)
def test_a_table_is_matched_by_label(values):
    assert I.table({"a": 1, "b": 1}, values).function.values == (0, 3, 4, 6)


def test_no_container_changes_a_number():
    tenth = np.array([0.1], dtype="float32")
    for sizes in (pd.Series(tenth), pd.Series(tenth, dtype="Float32"), pl.Series(tenth)):
        assert I.additive(sizes, [1]).sizes == (F(1, 10),)
    assert I.additive([tenth.reshape(())], [1]).sizes == (F(1, 10),)
    columns = {"x": tenth, "y": [0.2], "z": [2**53 + 1], "w": [True]}
    for frame in (pd.DataFrame(columns), pl.DataFrame(columns)):
        assert singles(I.facility([1], frame)) == [2**53 + F(23, 10)]


def test_a_sparse_matrix_means_what_it_means_to_scipy():
    stored = sparse.csr_array(([1, 2, 0], [0, 0, 1], [0, 3]), shape=(1, 2))
    assert singles(I.facility([1], stored)) == [3]
    assert stored.nnz == 3
    zero = sparse.csr_array(([1, 0], [0, 1], [0, 2]), shape=(1, 2))
    assert singles(I.coverage([1], incidence=zero)) == [1]


def test_no_items_in_a_matrix():
    assert len(I.coverage([], incidence=np.zeros((0, 3)))) == 0
    assert len(I.facility([], pd.DataFrame())) == 0


def test_plain_data_imports_no_library_of_containers():
    program = (
        "import subknap, sys; subknap.Instance.coverage([1], incidence=[[1, 0]]);"
        "print(*{'narwhals', 'numpy', 'pandas', 'polars', 'scipy'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "\n"
