"""The native format, subknap/1, as dictionaries and as JSON text."""

import json
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import chain
from typing import Any

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.inputs.native_reader import FORMAT, LAYOUTS, build
from subknap.inputs.reading import Reading
from subknap.instance import Instance
from subknap.numbers import Exact, shown, text
from subknap.objectives.table import tabulate

# How every file that `dumps` writes begins.
OPENING = f'{{\n  "format": "{FORMAT}"'.encode()
# Beyond this, a JSON reader that holds numbers as doubles would round.
_LARGEST_SAFE = 2**53 - 1


def from_native(document: Mapping[str, Any]) -> Instance:
    """The instance that parsed native JSON describes.

    >>> import subknap
    >>> subknap.from_native({"kind": "additive", "items": [{"size": 2, "value": 3}]}).value(["1"])
    3
    """
    reading = Reading()
    instance = build(document, reading)
    reading.warn("the document")
    return instance


def to_native(instance: Instance) -> dict[str, Any]:
    """Native JSON, ready for `json.dumps`. Names become text, and a callable becomes a table."""
    kind = instance.kind if instance.kind in LAYOUTS else "table"
    layout = LAYOUTS[kind]
    document: dict[str, Any] = {"format": FORMAT, "kind": kind}
    if instance.name is not None:
        document["name"] = str(instance.name)
    if instance.capacity is not None:
        document["capacity"] = json_number(instance.capacity)
    names = _labels(instance.names, "items", str).values()
    items = document["items"] = [
        {"name": name, "size": json_number(size)}
        for name, size in zip(names, instance.sizes, strict=True)
    ]
    per_item, at_top = _function_fields(instance, kind)
    if layout.item_key is not None:
        for item, entry in zip(items, per_item, strict=True):
            item[layout.item_key] = entry
    if layout.top_key is not None and at_top != {}:
        document[layout.top_key] = at_top
    return document


def dumps(instance: Instance) -> str:
    """The text of a native file, with one line for each item."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def written(value: object) -> str:
        # Reading composes accents, so text that this would change is written in escapes.
        plain = encode(value)
        is_safe = plain.isprintable() and unicodedata.is_normalized("NFC", plain)
        return plain if is_safe else json.dumps(value)

    lines = []
    for key, value in to_native(instance).items():
        if key == "items" and value:
            lines.append('"items": [\n    ' + ",\n    ".join(map(written, value)) + "\n  ]")
        else:
            lines.append(f'"{key}": {written(value)}')
    return "{\n  " + ",\n  ".join(lines) + "\n}\n"


def json_number(number: Exact) -> int | str:
    """A JSON number where every reader takes it exactly, and otherwise text in lowest terms."""
    if number.denominator == 1 and abs(number.numerator) <= _LARGEST_SAFE:
        return number.numerator
    written = text(number)
    if max(map(len, written.split("/"))) > limits.NUMBER_DIGITS:
        raise LimitError(
            f"{shown(written)} has more than {limits.NUMBER_DIGITS:,} digits, the limit for one "
            "number, so the file would not load again; round or rescale it"
        )
    return written


def _function_fields(instance: Instance, kind: str) -> tuple[Iterable[Any], Any]:
    """What stands with each item, and what stands at the top."""
    f: Any = instance.function
    if kind == "table":
        return (), list(map(json_number, _table(instance)))
    if kind == "additive":
        return map(json_number, f.values), None
    if kind == "tightness":
        return map(json_number, f.values), json_number(f.curvature)
    rows = getattr(f, str(LAYOUTS[kind].item_key))
    weights = {} if kind == "facility" else f.weights
    elements = chain(weights, chain.from_iterable(rows))
    label = _labels(elements, "elements", lambda element: str(element).strip()).__getitem__

    def keyed(row: Mapping[Hashable, Exact]) -> dict[str, int | str]:
        return {label(key): json_number(number) for key, number in row.items()}

    if kind == "coverage":
        # A set has no order of its own, and equal instances should give equal files.
        covers = (sorted(sorted(map(label, cover)), key=len) for cover in rows)
        return covers, keyed(weights)
    return map(keyed, rows), keyed(weights)


def _table(instance: Instance) -> Iterable[Exact]:
    f: Any = instance.function
    if instance.kind == "table":
        return tuple(f.values)
    if len(instance) > limits.TABLE_ITEMS:
        raise LimitError(
            f"items: a callable is saved as a table, which holds at most {limits.TABLE_ITEMS} "
            f"items, not {len(instance)}; describe f as one of the other kinds"
        )
    # A table that is not submodular would not load again.
    sizes = dict(zip(instance.names, instance.sizes, strict=True))
    return _table(Instance.table(sizes, tabulate(f, len(instance))))


def _labels(
    names: Iterable[Hashable], what: str, write: Callable[[Hashable], str]
) -> dict[Hashable, str]:
    labels = {name: write(name) for name in dict.fromkeys(names)}
    if len(set(labels.values())) < len(labels):
        last = {label: name for name, label in labels.items()}
        name = next(name for name, label in labels.items() if last[label] is not name)
        raise InputError(
            f"{what}: {shown(name)} and {shown(last[labels[name]])} would be the same text "
            "in a file; rename one of the two"
        )
    return labels
