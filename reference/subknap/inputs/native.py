"""The native format, subknap/1, as dictionaries and as JSON text.

Every key must be known, so that a misspelt one shows.
"""

import json
import re
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache, partial
from itertools import chain
from numbers import Number
from typing import Any
from unicodedata import is_normalized, normalize

from subknap import limits
from subknap.building.columns import (
    Columns,
    Place,
    as_text,
    first_repeat,
    is_missing,
    is_truth_value,
    look_like_indicators,
)
from subknap.errors import InputError, LimitError
from subknap.inputs import strict_json
from subknap.inputs.numerals import Numerals, without_units
from subknap.inputs.reading import Reading, note_lookalikes
from subknap.instance import Instance, from_columns
from subknap.numbers import Exact, shown, text
from subknap.objectives.table import tabulate
from subknap.objectives.validity import check_table

FORMAT = "subknap/1"
# How every file that `dumps` writes begins.
OPENING = f'{{\n  "format": "{FORMAT}"'.encode()

# For each kind of f, the key that each item has for it, and the key at the top.
KEYS = {
    "additive": ("value", ""),
    "coverage": ("covers", "weights"),
    "facility": ("benefits", ""),
    "influence": ("reaches", "weights"),
    "table": ("", "values"),
    "tightness": ("value", "curvature"),
}
_SYNONYMS = {"cost": "size", "weight": "size", "profit": "value", "budget": "capacity"}
_PLAIN = re.compile(r"[0-9a-z_:-]*")
_TABLE_KIND = re.compile(r'"kind"\s*:\s*"table"')
# Beyond this, a JSON reader that holds numbers as doubles would round.
_LARGEST_SAFE = 2**53 - 1


def from_native(document: Mapping[str, Any]) -> Instance:
    """Build the instance that a document in the native format describes.

    Parameters
    ----------
    document : dict
        What `json.load` makes of a native file, or what `to_native` returns.

    Examples
    --------
    >>> import subknap
    >>> subknap.from_native({"kind": "additive", "items": [{"size": 2, "value": 3}]}).value(["1"])
    3
    """
    reading = Reading()
    instance = from_columns(_columns(document, reading, False), reading.notes.append)
    reading.warn("the document")
    return instance


def read(content: str, reading: Reading) -> Columns:
    reading.allow_only("native JSON", "format", "encoding", "decimal")
    # Parsing a table far beyond the limit would take long, only to refuse it.
    if _TABLE_KIND.search(content) and content.count(",") >= 2 << limits.TABLE_ITEMS:
        raise LimitError(
            f"values: a table holds the sets of at most {limits.TABLE_ITEMS} items; "
            "use another kind of f"
        )
    # `save` writes a decomposed accent as an escape, so one written out was not meant apart.
    joins_accents = not is_normalized("NFC", content)
    return _columns(strict_json.parse(content), reading, joins_accents)


def _columns(document: object, reading: Reading, joins_accents: bool) -> Columns:
    top = _top_level(document)
    key, _ = KEYS[top["kind"]]
    required = ["size", key] if key else ["size"]
    items = [_item(item, required, at) for at, item in enumerate(_list(top["items"], "items"))]
    names = tuple(_name(item.get("name"), at) for at, item in enumerate(items))
    numerals, elements = Numerals(reading.decimal), _Elements(joins_accents)

    def locate(what: str, item: int) -> str:
        return f"item {item + 1} ({shown(names[item])}), {what}" if what else f"item {item + 1}"

    def numbers(cells: Sequence[Any], place: Place) -> Sequence[Any]:
        # In JSON a point alone is always the decimal mark.
        if not (found := [at for at, c in enumerate(cells) if type(c) is str and "," in c]):
            return cells
        bare = without_units([cells[at] for at in found], lambda k: place(found[k]))
        plain = dict(zip(found, numerals.column(bare, lambda k: place(found[k])), strict=True))
        return [plain.get(at, cell) for at, cell in enumerate(cells)]

    def row(entry: object, place: Callable[[], str]) -> dict[Hashable, Any]:
        if not isinstance(entry, dict):
            raise InputError(f"{place()}: expected an object in {{ }}, but found {shown(entry)}")
        if twice := first_repeat(keys := elements.listed(list(entry), place)):
            key = shown(keys[twice[0]])
            raise InputError(f"{place()}: duplicate key {key}, apart from blanks; keep one")
        cells = numbers(list(entry.values()), lambda at: f"{place()}, at {shown(keys[at])}")
        return dict(zip(keys, cells, strict=True))

    columns = Columns(top["kind"], names, (), locate=locate)
    columns.sizes = numbers([item["size"] for item in items], columns.place("size"))
    columns.f_data = entries = [item[key] for item in items] if key else []
    if key == "value":
        columns.f_data = numbers(entries, columns.place(key))
    elif not key:
        columns.f_data = numbers(_list(top["values"], "values"), "values[{}]".format)
    elif key != "covers" or joins_accents or not _are_tidy(entries):
        read_entry = elements.listed if key == "covers" else row
        columns.f_data = [read_entry(e, partial(locate, key, at)) for at, e in enumerate(entries)]
        note_lookalikes(elements.names.values(), reading.notes)
    covers = columns.f_data if key == "covers" else []
    if look_like_indicators(covers) and any(len(set(cover)) < len(cover) for cover in covers):
        raise InputError(
            "covers: these look like the rows of a 0/1 matrix; list the elements that each item "
            "covers, such as [1, 4] for the row [1, 0, 0, 1], and each only once"
        )
    columns.weights = row(top.get("weights", {}), lambda: "weights")
    single = ("capacity", "curvature")
    columns.capacity, columns.curvature = numbers(list(map(top.get, single)), single.__getitem__)
    columns.name = _label(top["name"], "name") if "name" in top else None
    return columns


def _top_level(document: object) -> dict[str, Any]:
    # The version comes first: a newer file may have any keys.
    version = document.get("format") if isinstance(document, dict) else None
    if version is not None and _folded(version) != FORMAT:
        raise InputError(
            f"format: this version reads {FORMAT!r}, not {shown(version)}; "
            "correct it, or upgrade subknap"
        )
    top_keys = dict.fromkeys(key for _, key in KEYS.values() if key)
    known = ["format", "kind", "name", "capacity", "items", *top_keys]
    top = _known_keys(document, known, "the top level")
    if (kind := _folded(top.get("kind"))) not in KEYS:
        fault = f"{shown(top['kind'])} is unknown" if "kind" in top else "this key is missing"
        raise InputError(f"kind: {fault}; write one of {', '.join(KEYS)}")
    _, own = KEYS[kind]
    for key in top_keys:
        if key in top and key != own:
            raise InputError(f"{key}: kind {kind!r} has no such key; remove it or change the kind")
    _require(top, ["items"] if own in ("", "weights") else ["items", own], "the top level")
    return top | {"kind": kind}


def _item(item: object, required: list[str], position: int) -> dict[str, Any]:
    if (
        type(item) is dict
        and len(item) - ("name" in item) == len(required)
        and all(map(item.__contains__, required))
    ):
        return item
    fields = _known_keys(item, ["name", *required], f"item {position + 1}")
    _require(fields, required, f"item {position + 1}")
    return fields


def _name(name: object, position: int) -> str:
    if type(name) is str:
        return name
    return str(position + 1) if name is None else _label(name, f"item {position + 1}, name")


def _known_keys(given: object, known: Collection[str], place: str) -> dict[str, Any]:
    """The entries under their standard keys. One that is null counts as left out."""
    if not isinstance(given, dict):
        raise InputError(f"{place}: expected an object in {{ }}, but found {shown(given)}")
    spelling: dict[str, str] = {}
    for written in given:
        key = _SYNONYMS.get(_folded(written), _folded(written))
        if key not in known:
            guess = get_close_matches(_folded(written), known, n=1)
            remedy = f"did you mean {guess[0]!r}?" if guess else f"use only {', '.join(known)}"
            raise InputError(f"{place}: unknown key {shown(written)}; {remedy}")
        if spelling.setdefault(key, written) != written:
            raise InputError(
                f"{place}: {spelling[key]!r} and {written!r} both give the {key}; keep one"
            )
    return {key: given[written] for key, written in spelling.items() if given[written] is not None}


def _require(fields: Mapping[str, Any], keys: list[str], place: str) -> None:
    for key in keys:
        if key not in fields:
            raise InputError(f"{place}: the key {key!r} is missing; add it")


def _list(value: object, place: str) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{place}: expected a list in [ ], but found {shown(value)}")
    return value


def _folded(word: object) -> str:
    return word.strip().casefold() if isinstance(word, str) else ""


def _label(value: object, place: str) -> str:
    """A name or an element as text, so that the element 1 is the key "1" of its weight."""
    if is_truth_value(value) or not isinstance(value, str | Number):
        raise InputError(f"{place}: expected text or a number, but found {shown(value)}")
    return as_text(value)


def _are_tidy(covers: list[Any]) -> bool:
    """Whether all are lists of names, with no blanks to strip and no lookalikes to note.

    Such covers are kept as parsed, which is much faster than looking up each of a million names.
    """
    if not set(map(type, covers)) <= {list}:
        return False
    try:
        if all(map(_PLAIN.fullmatch, map("".join, covers))):
            return True
        names = set().union(*covers)
    except TypeError:
        return False
    if not all(type(name) is str and name == name.strip() for name in names):
        return False
    notes: list[str] = []
    note_lookalikes(names, notes)
    return not notes


class _Elements:
    """Reads the names of elements, without the blanks around them, and keeps one copy of each.

    With `joins_accents`, an accent is the same whether it is composed or not, and keeps its first
    spelling.
    """

    def __init__(self, joins_accents: bool) -> None:
        self.names: dict[str, str] = {}
        self._joins_accents, self._cached = joins_accents, lru_cache(None, typed=True)(self._name)

    def _name(self, written: object) -> str | None:
        if is_missing(written):
            return None
        name = _label(written, "").strip()
        key = min(name, normalize("NFC", name), key=len) if self._joins_accents else name
        return self.names.setdefault(key, name)

    def listed(self, written: Any, place: Callable[[], str]) -> list[Any]:
        try:
            return list(map(self._cached, _list(written, "")))
        except InputError as error:
            raise InputError(f"{place()}{error}") from None
        except TypeError:
            raise InputError(f"{place()}: expected a flat list, not {shown(written)}") from None


def to_native(instance: Instance) -> dict[str, Any]:
    """Describe an instance in the native format, ready for `json.dumps`.

    Parameters
    ----------
    instance : Instance
        Its names and elements become text. A function of your own becomes a table of all its
        values, which must be monotone and submodular exactly.

    Examples
    --------
    >>> import subknap
    >>> subknap.to_native(subknap.Instance.additive({"tent": 0.5}, [3]))["items"]
    [{'name': 'tent', 'size': '1/2', 'value': 3}]
    """
    kind = instance.kind if instance.kind in KEYS else "table"
    item_key, top_key = KEYS[kind]
    document: dict[str, Any] = {"format": FORMAT, "kind": kind}
    if instance.name is not None:
        document["name"] = str(instance.name)
    if instance.capacity is not None:
        document["capacity"] = json_number(instance.capacity)
    names = _distinct_texts(instance.names, "items", as_text).values()
    items = document["items"] = [
        {"name": name, "size": json_number(size)}
        for name, size in zip(names, instance.sizes, strict=True)
    ]
    per_item, at_top = _function_fields(instance, kind)
    for item, entry in zip(items, per_item, strict=bool(item_key)):
        item[item_key] = entry
    if top_key and at_top != {}:
        document[top_key] = at_top
    return document


def dumps(instance: Instance) -> str:
    """The text of a native file, with one line for each item."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def written(value: object) -> str:
        # Reading composes accents, so text that this would change is written in escapes.
        plain = encode(value)
        is_safe = plain.isprintable() and is_normalized("NFC", plain)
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
        values = f.values if instance.kind == "table" else _tabulated(instance)
        return (), list(map(json_number, values))
    if kind == "additive":
        return map(json_number, f.values), None
    if kind == "tightness":
        return map(json_number, f.values), json_number(f.curvature)
    rows = getattr(f, KEYS[kind][0])
    weights = {} if kind == "facility" else f.weights
    elements = chain(weights, chain.from_iterable(rows))
    label = _distinct_texts(elements, "elements", lambda e: as_text(e).strip()).__getitem__

    def keyed(row: Mapping[Hashable, Exact]) -> dict[str, int | str]:
        return {label(key): json_number(number) for key, number in row.items()}

    if kind == "coverage":
        # A set has no order of its own, and equal instances should give equal files.
        covers = (sorted(sorted(map(label, cover)), key=len) for cover in rows)
        return covers, keyed(weights)
    return map(keyed, rows), keyed(weights)


def _tabulated(instance: Instance) -> list[Exact]:
    """All values of the user's own f. A table that is not submodular would not load again."""
    if len(instance) > limits.TABLE_ITEMS:
        raise LimitError(
            f"items: a callable is saved as a table, which holds at most {limits.TABLE_ITEMS} "
            f"items, not {len(instance)}; describe f as one of the other kinds"
        )
    f: Any = instance.function
    values = tabulate(f, len(instance))
    try:
        check_table(values, instance.names)
    except InputError as error:
        # A fault beyond rounding is raised here, under its own name.
        check_table(values, instance.names, f.rounding)
        raise InputError(
            "f returns floats, and their rounding breaks what a saved table must meet exactly "
            f"({error}); let f add up ints or Fractions"
        ) from None
    return values


def _distinct_texts(
    names: Iterable[Hashable], what: str, write: Callable[[Hashable], str]
) -> dict[Hashable, str]:
    labels = {name: write(name) for name in dict.fromkeys(names)}
    if twice := first_repeat(list(labels.values())):
        one, other = (shown(list(labels)[at]) for at in twice)
        raise InputError(
            f"{what}: {one} and {other} would be the same text in a file; rename one of the two"
        )
    return labels
