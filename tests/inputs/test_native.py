import json
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subknap
from subknap import InputError, Instance
from subknap.errors import InputWarning
from subknap.inputs.native import dumps, from_native, to_native
from subknap.objectives.table import tabulate
from subknap_proofs.strategies import instances

ITEM = '{"kind": "additive", "items": [%s]}'


# These files were written as subknap/1 and must open for ever. Never regenerate them.
@pytest.mark.parametrize(
    ("sample", "sizes", "capacity", "first_two", "everything"),
    [
        ("additive", [1, 4, 12, 3, 6], 13, 13, 52),
        ("coverage", [2, 3, 8, 4, 1], 9, 6, 15),
        ("facility", [3, 7, 4, 2], 8, 30, 34),
        ("influence", [3, 2, 9, 4], 10, F(105, 2), F(528, 5)),
        ("table", [1, 2, 4], 4, 6, 12),
        ("minimal", [5, F(5, 2)], None, F(551, 500), F(551, 500)),
    ],
)
def test_stored_files_keep_their_meaning(samples, sample, sizes, capacity, first_two, everything):
    instance = subknap.load(samples / f"{sample}.json")
    assert list(instance.sizes) == sizes
    assert instance.capacity == capacity
    assert instance.value(instance.names[:2]) == first_two
    assert instance.value(instance.names) == everything


def test_a_stored_tightness_file_keeps_its_meaning(samples):
    instance = subknap.load(samples / "tightness.json")
    assert instance.curvature == F(1, 2)
    assert subknap.mgreedy(instance).value == 2 * (1 - F(1007, 1056) ** 5)


@pytest.mark.filterwarnings("ignore::subknap.InputWarning")
@settings(max_examples=60)
@given(instances(max_items=5))
def test_round_trip_keeps_sizes_and_every_value(read, instance):
    for copy in (read(dumps(instance)), from_native(to_native(instance))):
        assert copy.kind == instance.kind
        assert list(copy.names) == list(map(str, instance.names))
        assert list(copy.sizes) == list(instance.sizes)
        assert tabulate(copy.function, len(copy)) == tabulate(instance.function, len(copy))


@given(st.lists(st.text(st.characters(), max_size=5), unique=True, max_size=4))
def test_round_trip_keeps_any_name(read, names):
    names = list(dict.fromkeys([*names, "e\u0301", "\ufeff", " x "]))
    instance = Instance.additive(dict.fromkeys(names, 1), [1] * len(names))
    assert list(read(dumps(instance)).names) == names


def test_numbers_of_many_digits_are_saved_loaded_and_printed(tmp_path, subknap_command):
    huge = 7**9000
    instance = Instance.additive({"a": F(1, huge)}, [huge], capacity=1)
    subknap.save(instance, path := tmp_path / "huge.json")
    assert subknap.load(path).value(["a"]) == huge
    printed = json.loads(subknap_command("solve", path, "--json", "--trace").stdout)
    assert subknap.numbers.exact(printed["size"], "") == F(1, huge)
    assert "value      ≈ 7.6" in subknap_command("solve", path, "--trace").stdout


def test_a_bare_json_number_of_many_digits_loads(read):
    assert read(ITEM % f'{{"size": 1{"0" * 5000}, "value": 1}}').sizes[0] == 10**5000


def test_a_callable_is_saved_as_a_table():
    document = to_native(Instance([1, 2], lambda chosen: min(len(chosen), 1)))
    assert (document["kind"], document["values"]) == ("table", [0, 1, 1, 1])


@pytest.mark.parametrize(
    "instance",
    [
        Instance.additive({1: 1, "1": 1}, [1, 1]),
        Instance.facility([1, 1], [{1: 1}, {"1": 1}]),
        Instance.coverage([1, 1], [["a"], ["a "]]),
        Instance([1, 1], lambda chosen: len(chosen) ** 2),
        Instance.additive([10**100_000], [1]),
    ],
)
def test_what_would_not_load_the_same_is_not_saved(instance, tmp_path):
    (path := tmp_path / "out.json").write_text("before")
    with pytest.raises(InputError):
        subknap.save(instance, path)
    assert path.read_text() == "before"


def test_keys_and_numbers_as_people_write_them(read):
    instance = read(
        '{"Kind": "Additive", "capacity": null, "items": [{"Cost": " 2,5 ", "profit": "1/3"},'
        ' {"name": 7, "weight": 0.1, "value": 3.0}]}'
    )
    assert list(instance.names) == ["1", "7"]
    assert list(instance.sizes) == [F(5, 2), F(1, 10)]
    assert instance.value(["1", "7"]) == F(10, 3)


def test_an_element_is_the_same_however_it_is_written(read):
    items = [{"size": 1, "covers": [element]} for element in (1, 1.0, "1", " 1 ")]
    instance = read(json.dumps({"kind": "coverage", "items": items, "weights": {"1": 5}}))
    assert instance.value(instance.names) == 5


@pytest.mark.parametrize(
    ("covers", "weights", "note"),
    [(["door"], {"dor": 3}, "'dor' matches no element"), (["door", "Door"], {}, "two elements")],
)
def test_a_misspelt_element_gets_a_note(read, covers, weights, note):
    document = {"kind": "coverage", "items": [{"size": 1, "covers": covers}], "weights": weights}
    with pytest.warns(InputWarning, match=note):
        read(json.dumps(document))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ITEM % '{"size": 0, "value": 1}', r"item 1 \('1'\), size: must be greater than 0"),
        (ITEM % '{"size": 1, "value": NaN}', "value: 'nan' is not a finite number"),
        (ITEM % '{"size": true, "value": 1}', "True is not a number"),
        (ITEM % '{"size": "1,234", "value": 1}', "ambiguous.*--decimal"),
        (ITEM % '\n{"size": 1, "size": 2, "value": 1}', "line 2: duplicate key 'size'"),
        (ITEM % '{"size": 1, "cost": 2, "value": 1}', "'size' and 'cost' both give the size"),
        (ITEM % '{"nmae": "a", "size": 1, "value": 1}', "item 1: .*did you mean 'name'"),
        (ITEM % '{"size": 1}', "item 1: the key 'value' is missing"),
        (
            ITEM % '{"size": 1, "value": 1}, {"name": "1", "size": 1, "value": 1}',
            "item 2: duplicate name '1', also used at item 1",
        ),
        ('{"kind": "additive", "capactiy": 3, "items": []}', "did you mean 'capacity'"),
        ('{"kind": "additive", "weights": {}, "items": []}', "weights: kind 'additive' has no"),
        ('{"items": []}', "kind: this key is missing"),
        ('{"format": "subknap/2", "novelty": 1}', "not 'subknap/2'"),
        ('{"kind": "additive", "items": [{"si', "line 1, column 33.*cut off"),
        ('// mine\n{"kind": "additive", "items": []}', "line 1, column 1: not valid JSON"),
        ('{"kind": "coverage", "items": [{"size": 1, "covers": "ab"}]}', "expected a list"),
        ('{"kind": "coverage", "items": [], "weights": {"a": 1, "a ": 2}}', "duplicate key 'a'"),
        (
            '{"kind": "influence", "items": [{"size": 1, "reaches": {"t": 2}}]}',
            "reaches, at 't': must lie between 0 and 1",
        ),
        (
            '{"kind": "table", "items": [{"size": 1}, {"size": 1}], "values": [0, "1/3", 1, 2]}',
            r"not submodular: f\(\{2\}\) = 1 and f\(\{1\}\) = 1/3 .* f\(\{1, 2\}\) = 2",
        ),
        ('{"kind": "table", "items": [{"size": 1}], "values": [0]}', "need 2 values"),
        ('{"kind": "tightness", "items": [], "curvature": 1.5}', "curvature: must lie between"),
    ],
)
def test_a_fault_is_named_with_its_place(read, content, message):
    with pytest.raises(InputError, match=f"input: .*{message}"):
        read(content)


@pytest.mark.parametrize("name", ["\u2126", "e\u0301", "a\ufeffb"])
def test_a_character_and_its_escape_are_one_name(read, name):
    items = [{"name": name, "size": 1, "covers": [name]}]
    document = {"kind": "coverage", "items": items, "weights": {name: 5}}
    plain, escaped = (json.dumps(document, ensure_ascii=choice) for choice in (False, True))
    mixed = plain.replace(name, json.dumps(name)[1:-1], 2)
    assert [read(text).value([name]) for text in (plain, escaped, mixed)] == [5, 5, 5]


def test_two_spellings_of_an_accent_are_apart_only_as_save_writes_them(read):
    items = [{"size": 1, "covers": ["é", "e\u0301"]}]
    document = {"kind": "coverage", "items": items, "weights": {"é": 5}}
    assert read(json.dumps(document, ensure_ascii=False)).value("1") == 5
    with pytest.warns(InputWarning, match=r"'\\xe9' and 'e\\u0301' count as two"):
        assert read(json.dumps(document)).value("1") == 6


@pytest.mark.filterwarnings("ignore::subknap.InputWarning")
def test_a_stored_file_of_awkward_names_opens_whole(samples):
    instance = subknap.load(samples / "spellings.json")
    assert instance.names == ("\u2126", "\u03a9", "é", "e\u0301")
    assert [instance.value([name]) for name in instance.names] == [2, 4, 2, 2]
    assert instance.value(instance.names) == 10


def test_rows_of_a_matrix_are_not_lists_of_elements(read):
    items = [{"size": 1, "covers": row} for row in ([1, 0, 0], [1, 1, 0])]
    with pytest.raises(InputError, match="0/1 matrix"):
        read(json.dumps({"kind": "coverage", "items": items}))
