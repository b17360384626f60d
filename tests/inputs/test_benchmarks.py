from fractions import Fraction as F

import pytest

import subknap
from subknap import InputError
from subknap.inputs.native import to_native

NAMES = ["knapsack", "jooken", "scp", "rail"]


@pytest.mark.parametrize(
    ("name", "sizes", "values", "everything", "capacity"),
    [
        ("knapsack", [4, 3, 7, 2], [F(11, 2), 6, 12, 2], F(51, 2), 10),
        ("jooken", [4, 3, 7], [5, 6, 7], 18, 10),
        ("scp", [1, 2, 3, 4], [1, 2, 1, 2], 3, None),
        ("rail", [2, 1, 3], [2, 3, 1], 4, None),
    ],
)
@pytest.mark.parametrize("told", [False, True])
def test_each_format(samples, name, sizes, values, everything, capacity, told):
    instance = subknap.load(samples / f"{name}.txt", name if told else None)
    assert list(instance.names) == [str(i + 1) for i in range(len(sizes))]
    assert list(instance.sizes) == sizes
    assert [instance.value([item]) for item in instance.names] == values
    assert (instance.value(instance.names), instance.capacity) == (everything, capacity)


@pytest.mark.filterwarnings("ignore::subknap.InputWarning")
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n\r\n").encode("utf-16"),
        lambda text: text.replace(" ", "\t").replace(".", ","),
        lambda text: text.replace(" ", ";"),
        lambda text: "My instance\n# made by hand\n" + text,
    ],
)
def test_however_it_was_saved(read, samples, name, change):
    text = (samples / f"{name}.txt").read_text()
    assert to_native(read(change(text))) == to_native(read(text))


@pytest.mark.parametrize("name", ["scp", "rail"])
@pytest.mark.parametrize("blank", [" ", "\n"])
def test_line_breaks_mean_nothing_in_covering_files(read, samples, name, blank):
    text = (samples / f"{name}.txt").read_text()
    assert to_native(read(blank.join(text.split()))) == to_native(read(text))


@pytest.mark.parametrize("name", ["jooken", "scp", "rail"])
def test_no_file_that_is_cut_between_numbers_loads(read, samples, name):
    text = (samples / f"{name}.txt").read_text().rstrip()
    for end in (i for i, character in enumerate(text) if character.isspace()):
        with pytest.raises(InputError):
            read(text[:end], format=name)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3 10\n5 4\n6 3\n", "line 3: the file ends after 2 of the 3 items"),
        ("1 10\n5 4\n6 3\n", "line 3: '6' follows the 1 items"),
        ("2 10\n5 4\n6 0\n", "line 3, size: must be greater than 0"),
        ("2 10\n5 4\nNaN 3\n", "line 3, value: 'NaN' is not a finite number"),
        ("3\n0 5 4\n1 6 3\n10\n", "line 4: expected 'id value size' for item 3 of 3"),
        ("4 3\n2 2 1 2\n1 3 2 3 9\n3 1 4\n", "line 3: column 2 lists '9'.*read as rail"),
        ("4 3\n2 2 1 2\n0 3 2 3 4\n3 1 4\n", "line 3, the cost of column 2: must be greater"),
        ("4 2\n2 2 1 2\n1 3 2 3 4\n3 1 4\n", "line 4: '3' follows the 2 columns"),
        ("3 4\n1 2 3 4\n2\n1 2\n3\n2 3\n", "line 6: the file ends within row 2 of 3.*as scp"),
    ],
)
def test_a_fault_is_named_with_its_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "format", "sizes"),
    [("1 2\n3 4\n0\n", "knapsack", [4]), ("2 2\n1 3\n1 1\n1 2\n", "scp", [1, 3])],
)
def test_numbers_that_could_be_two_formats_need_the_flag(read, content, format, sizes):
    with pytest.raises(InputError, match="--format"):
        read(content)
    assert list(read(content, format=format).sizes) == sizes


@pytest.mark.parametrize("head", ["12 3", "12\n3", "12.5\t3", "4 3"])
@pytest.mark.parametrize("solution", ["", "1 0 1\n"])
def test_the_capacity_may_come_before_the_count(read, subknap_in_process, head, solution):
    content = f"{head}\n5 4\n6 3\n7 2\n{solution}"
    instance = read(content)
    assert (instance.capacity, instance.sizes) == (F(head.split()[0]), (4, 3, 2))
    assert "stands before the number" in subknap_in_process("inspect", "-", input=content).stderr


def test_a_last_line_that_may_be_an_item_or_a_solution(read):
    with pytest.raises(InputError, match="line 4 may be a solution for 2 items, or the last of 3"):
        read("2 3\n5 4\n6 3\n1 1\n")
