"""From native JSON to an instance. Every key must be known, so that a misspelt one shows."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.inputs import strict_json
from subknap.inputs.covers import distinct, look_like_indicators
from subknap.inputs.numerals import Check, Numerals
from subknap.inputs.reading import Reading, by_name, note_lookalikes
from subknap.instance import Instance
from subknap.numbers import Exact, in_unit_interval, non_negative, positive, shown, text
from subknap.objectives.coverage import Coverage
from subknap.objectives.influence import Influence

FORMAT = "subknap/1"


class Layout(NamedTuple):
    """The keys of one kind of f. They follow the sizes as arguments of its constructor."""

    item_key: str | None
    top_key: str | None


LAYOUTS = {
    "additive": Layout("value", None),
    "coverage": Layout("covers", "weights"),
    "facility": Layout("benefits", None),
    "influence": Layout("reaches", "weights"),
    "table": Layout(None, "values"),
    "tightness": Layout("value", "curvature"),
}
_SYNONYMS = {"cost": "size", "weight": "size", "profit": "value", "budget": "capacity"}
_PLAIN = re.compile(r"[0-9a-z_:-]*")
_TABLE_KIND = re.compile(r'"kind"\s*:\s*"table"')


def read(content: str, reading: Reading) -> Instance:
    reading.allow_only("native JSON", "format", "encoding", "decimal")
    # Parsing a table far beyond the limit would take long, only to refuse it.
    if _TABLE_KIND.search(content) and content.count(",") >= 2 << limits.TABLE_ITEMS:
        raise LimitError(
            f"values: a table holds the sets of at most {limits.TABLE_ITEMS} items; "
            "use another kind of f"
        )
    # `save` writes a decomposed accent as an escape, so one written out was not meant apart.
    joins_accents = not unicodedata.is_normalized("NFC", content)
    return build(strict_json.parse(content), reading, joins_accents)


def build(document: object, reading: Reading, joins_accents: bool = False) -> Instance:
    top = _top_level(document)
    layout = LAYOUTS[top["kind"]]
    listed = _expect(top["items"], list, "items")
    required = list(filter(None, ["size", layout.item_key]))
    items = [_item(item, required, position) for position, item in enumerate(listed)]
    names = [_name(item, position) for position, item in enumerate(items)]

    def place(position: int) -> str:
        return f"item {position + 1} ({shown(names[position])})"

    fields = _Fields(reading, joins_accents)
    sizes = fields.column([item["size"] for item in items], positive, lambda i: f"{place(i)}, size")
    arguments: list[Any] = [by_name(names, sizes, lambda i: f"item {i + 1}")]
    if key := layout.item_key:
        entries = [item[key] for item in items]
        arguments.append(fields.per_item(key, entries, lambda i: f"{place(i)}, {key}"))
    if layout.top_key in top:
        arguments.append(fields.at_top(layout.top_key, top[layout.top_key]))
    capacity = top.get("capacity")
    constructor = _WEIGHTED.get(top["kind"]) or getattr(Instance, top["kind"])
    instance: Instance = constructor(
        *arguments,
        capacity=None if capacity is None else fields.number(capacity, non_negative, "capacity"),
        name=_label(top["name"], "name") if "name" in top else None,
    )
    if isinstance(f := instance.function, Coverage | Influence) and f.weights:
        _note_misspelt_weight(f.weights, f.elements(), reading.notes)
    return instance


def _coverage(sizes: Any, covers: list[Any], /, weights: Any = (), **rest: Any) -> Instance:
    found = tuple(map(distinct, covers))
    if look_like_indicators(covers) and sum(map(len, found)) < sum(map(len, covers)):
        raise InputError(
            "covers: these look like the rows of a 0/1 matrix; list the elements that each item "
            "covers, such as [1, 4] for the row [1, 0, 0, 1], and each only once"
        )
    return Instance.around(sizes, Coverage(found, dict(weights)), **rest)


def _influence(sizes: Any, reaches: list[Any], /, weights: Any = (), **rest: Any) -> Instance:
    return Instance.around(sizes, Influence(reaches, dict(weights)), **rest)


# A stored file may well weigh an element that nothing covers, so these issue no warning of it.
_WEIGHTED: Mapping[str, Callable[..., Instance]] = {"coverage": _coverage, "influence": _influence}


def _top_level(document: object) -> dict[str, Any]:
    given = _expect(document, dict, "the top level")
    # The version comes first: a newer file may have any keys.
    if (version := given.get("format")) is not None and _folded(version) != FORMAT:
        raise InputError(
            f"format: this version reads {FORMAT!r}, not {shown(version)}; "
            "correct it, or upgrade subknap"
        )
    common = ["format", "kind", "name", "capacity", "items"]
    top_keys = dict.fromkeys(layout.top_key for layout in LAYOUTS.values() if layout.top_key)
    top = _known_keys(given, [*common, *top_keys], "the top level")
    if (kind := _folded(top.get("kind"))) not in LAYOUTS:
        fault = f"{shown(top['kind'])} is unknown" if "kind" in top else "this key is missing"
        raise InputError(f"kind: {fault}; write one of {', '.join(LAYOUTS)}")
    own = LAYOUTS[kind].top_key
    for key in top_keys:
        if key in top and key != own:
            raise InputError(f"{key}: kind {kind!r} has no such key; remove it or change the kind")
    _require(top, ["items"] if own in (None, "weights") else ["items", str(own)], "the top level")
    return top | {"kind": kind}


def _item(item: object, required: list[str], position: int) -> dict[str, Any]:
    if (
        type(item) is dict
        and len(item) - ("name" in item) == len(required)
        and all(map(item.__contains__, required))
    ):
        return item
    place = f"item {position + 1}"
    fields = _known_keys(_expect(item, dict, place), ["name", *required], place)
    _require(fields, required, place)
    return fields


def _name(item: dict[str, Any], position: int) -> str:
    name = item.get("name")
    if type(name) is str:
        return name
    return str(position + 1) if name is None else _label(name, f"item {position + 1}, name")


def _known_keys(given: Mapping[Any, Any], known: Collection[str], place: str) -> dict[str, Any]:
    """The entries under their standard keys. One that is null counts as left out."""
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


def _expect(value: object, shape: type, place: str) -> Any:
    if not isinstance(value, shape):
        wanted = "a list in [ ]" if shape is list else "an object in { }"
        raise InputError(f"{place}: expected {wanted}, but found {shown(value)}")
    return value


def _folded(word: object) -> str:
    return word.strip().casefold() if isinstance(word, str) else ""


def _label(value: object, place: str) -> str:
    """A key of JSON is text, so the element 1 must be the same as the key "1" of its weight."""
    if isinstance(value, str):
        return value
    if type(value) is int:
        return text(value)
    raise InputError(f"{place}: expected text or a whole number, but found {shown(value)}")


def _are_tidy(covers: list[Any]) -> bool:
    """Whether all are lists of names, with no blanks to strip and no lookalikes to note.

    Such covers are kept as parsed. A table of a million names would outgrow the processor's cache.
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


def _note_misspelt_weight(
    weights: Mapping[Any, Exact], mentioned: Collection[Any], notes: list[str]
) -> None:
    bare = [element for element in mentioned if element not in weights]
    if bare and (unused := weights.keys() - mentioned):
        notes.append(
            f"weights: no item mentions {shown(min(unused))}, while {shown(min(bare))} has "
            "no weight and so weighs 1; check the spelling"
        )


class _Labels(dict[object, str]):
    """Keeps one copy of each element's name, however many items mention it."""

    def __missing__(self, value: object) -> str:
        label = self[value] = _label(value, "").strip()
        return label


class _JoiningLabels(_Labels):
    """An accent is the same whether it is composed or not, and keeps its first spelling."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def __missing__(self, value: object) -> str:
        label = _label(value, "").strip()
        composed = min(label, unicodedata.normalize("NFC", label), key=len)
        kept = self[value] = self._first.setdefault(composed, label)
        return kept


class _Fields(Numerals):
    """Reads what stands under each key."""

    def __init__(self, reading: Reading, joins_accents: bool) -> None:
        super().__init__(reading.decimal)
        self._notes = reading.notes
        self._joins_accents = joins_accents
        self._elements = _JoiningLabels() if joins_accents else _Labels()

    def number(self, cell: object, check: Check, place: str) -> Exact:
        # In JSON a point alone is always the decimal mark.
        if isinstance(cell, str) and "," in cell:
            return super().number(cell, check, place)
        return check(cell, place)

    def per_item(self, key: str, entries: list[Any], place: Callable[[int], str]) -> list[Any]:
        if key == "value":
            return self.column(entries, non_negative, place)
        if key == "covers" and not self._joins_accents and _are_tidy(entries):
            return entries
        check = in_unit_interval if key == "reaches" else non_negative
        rows: list[Any] = []
        try:
            for entry in entries:
                rows.append(self._cover(entry) if key == "covers" else self._row(entry, check))
        except InputError as error:
            raise type(error)(f"{place(len(rows))}{error}") from None
        note_lookalikes(self._elements.values(), self._notes)
        return rows

    def at_top(self, key: str, entry: object) -> Any:
        if key == "curvature":
            return self.number(entry, in_unit_interval, key)
        if key == "values":
            return self.column(_expect(entry, list, key), non_negative, lambda i: f"values[{i}]")
        try:
            return self._row(entry, non_negative)
        except InputError as error:
            raise type(error)(f"{key}{error}") from None

    def _cover(self, entry: object) -> tuple[str, ...]:
        try:
            return tuple(map(self._elements.__getitem__, _expect(entry, list, "")))
        except TypeError:
            raise InputError(f": expected a flat list, but found {shown(entry)}") from None

    def _row(self, entry: object, check: Check) -> dict[str, Exact]:
        keys = list(map(self._elements.__getitem__, _expect(entry, dict, "")))
        cells = list(_expect(entry, dict, "").values())
        numbers = self.column(cells, check, lambda i: f", at {shown(keys[i])}")
        row = dict(zip(keys, numbers, strict=True))
        if len(row) < len(keys):
            [(repeated, _)] = Counter(keys).most_common(1)
            raise InputError(f": duplicate key {shown(repeated)}, apart from blanks; keep one")
        return row
