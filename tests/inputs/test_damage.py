"""A damaged file either loads or is refused with an InputError. Nothing else may be raised."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subknap
from subknap.inputs.loading import FORMATS

pytestmark = pytest.mark.filterwarnings("ignore::subknap.InputWarning")

SAMPLES = sorted((Path(__file__).parent / "samples").iterdir())
JUNK = [
    *(bytes([byte]) for byte in b'\0\xff\xc3\n\r\t ,;"#[]{}:-./019e\\'),
    *(word.encode() for word in ("NaN", "null", "true", "1e999999999", "9" * 5000, "²", "\\ud800")),
]
damages = st.lists(
    st.tuples(st.integers(0, 2000), st.integers(0, 6), st.sampled_from([b"", *JUNK])),
    min_size=1,
    max_size=3,
)
json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | st.text("a1,", max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("size"), inner),
    max_leaves=3,
)


def assert_loads_or_is_refused(read, content, **options):
    try:
        instance = read(content, **options)
    except subknap.InputError as error:
        message = str(error)
    else:
        assert subknap.Policy(instance).pack(10).size <= 10
        return
    assert "input: " in message
    assert "\n" not in message
    assert len(message) < 1200


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_cut_off_anywhere(read, sample):
    data = sample.read_bytes()
    for end in range(len(data)):
        assert_loads_or_is_refused(read, data[:end])


@settings(max_examples=1500)
@given(st.sampled_from(SAMPLES), damages, st.sampled_from([None] * 12 + list(FORMATS)))
def test_bytes_replaced(read, sample, changes, format):
    data = sample.read_bytes()
    for position, length, junk in changes:
        start = position % (len(data) + 1)
        data = data[:start] + junk + data[start + length :]
    assert_loads_or_is_refused(read, data, format=format)


@settings(max_examples=500)
@given(st.sampled_from([path for path in SAMPLES if path.suffix == ".json"]), st.data())
def test_any_json_value_in_any_place(read, sample, data):
    node = document = json.loads(sample.read_bytes())
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not isinstance(node[key], dict | list) or data.draw(st.integers(0, 3)) == 3:
            break
        node = node[key]
    node[key] = data.draw(json_values)
    assert_loads_or_is_refused(read, json.dumps(document))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"PK\x03\x04...", "save the sheet as CSV"),
        (b"\x1f\x8b\x08", "gzip"),
        (b" \n", "empty"),
        ("name,size,value\né,1,1\n".encode() + b"\xe9,1,1", "line 3: byte 24 is not valid utf-8"),
    ],
)
def test_what_is_not_text_says_so(read, content, message):
    with pytest.raises(subknap.InputError, match=message):
        read(content)
