"""A damaged file either loads or is refused with an InputError. Nothing else may be raised."""

import json
import random
from pathlib import Path

import pytest

import subknap
from subknap.inputs.loading import FORMATS

pytestmark = pytest.mark.filterwarnings("ignore::subknap.InputWarning")

SAMPLES = sorted((Path(__file__).parent / "samples").iterdir())
JUNK = [
    *(bytes([byte]) for byte in b'\0\xff\xc3\n\r\t ,;"#[]{}:-./019e\\'),
    *(word.encode() for word in ("NaN", "null", "true", "1e999999999", "9" * 5000, "²", "\\ud800")),
]
TABLES = sorted((Path(__file__).parent / "cases").iterdir())
JSON_VALUES = [None, True, -1, 0, 2, 0.5, 1e308, float("nan"), "", "a", "1,", "1,1", [], {}]
JSON_VALUES += [nested for value in JSON_VALUES for nested in ([value], {"size": value})]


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
    for end in range(0, len(data), 1 + len(data) // 100):
        assert_loads_or_is_refused(read, data[:end])


def test_bytes_replaced(read):
    draw = random.Random(0)
    for sample in SAMPLES * 40 + TABLES * 20:
        data = sample.read_bytes()
        for _ in range(draw.randint(1, 3)):
            start = draw.randint(0, len(data))
            data = data[:start] + draw.choice([b"", *JUNK]) + data[start + draw.randint(0, 6) :]
        assert_loads_or_is_refused(read, data, format=draw.choice([None] * 12 + list(FORMATS)))


def test_any_json_value_in_any_place(read):
    draw = random.Random(0)
    for sample in [path for path in SAMPLES if path.suffix == ".json"] * 40:
        node = document = json.loads(sample.read_bytes())
        while True:
            key = draw.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not (node[key] and isinstance(node[key], dict | list)) or draw.random() < 1 / 4:
                break
            node = node[key]
        node[key] = draw.choice(JSON_VALUES)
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
