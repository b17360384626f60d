"""One builder for each kind of f. They check the columns, whichever source those came from."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from math import inf
from typing import Any, TypeAlias

from subknap import limits
from subknap.building.columns import (
    Columns,
    NumberReader,
    Place,
    as_text,
    exact_column,
    first_repeat,
    is_missing,
    is_truth_value,
)
from subknap.errors import InputError, LimitError
from subknap.numbers import Exact, exact, in_unit_interval, non_negative, positive, shown
from subknap.objectives.additive import Additive
from subknap.objectives.base import SetFunction
from subknap.objectives.coverage import Coverage
from subknap.objectives.facility import Facility
from subknap.objectives.influence import Influence
from subknap.objectives.table import Table
from subknap.objectives.tightness import Tightness
from subknap.objectives.validity import check_table

# Takes a remark for the user.
Note: TypeAlias = Callable[[str], None]

# Rows with fewer entries are not worth importing NumPy.
FEWEST_ENTRIES = 10_000


class FreeItemError(InputError):
    """An item has the size 0."""


def checked_sizes(columns: Columns, allow_free: bool = False) -> tuple[Exact, ...]:
    """The exact sizes of items whose names all differ. Only with `allow_free` may one be 0."""
    # In Python the names are the keys of a mapping, so only those of a file can repeat.
    if (at := columns.locate) and (items := first_repeat(columns.names)):
        raise InputError(
            f"{at('', items[1])}: duplicate name {shown(columns.names[items[1]])}, also used at "
            f"{at('', items[0])}; rename one of the two"
        )
    check = non_negative if allow_free else _size
    return tuple(exact_column(columns.sizes, columns.place("size"), check))


def function(columns: Columns, note: Note) -> SetFunction:
    """The f that the columns describe, or an InputError that says what is wrong with them."""
    return _BUILDERS[columns.kind](columns, note)


def require_table_size(count: int) -> None:
    if count > limits.TABLE_ITEMS:
        raise LimitError(
            f"items: all sets of at most {limits.TABLE_ITEMS} items can be tabulated, "
            f"not of {count}; use another kind of f"
        )


def _size(cell: object, place: str) -> Exact:
    if (size := exact(cell, place)) == 0:
        raise FreeItemError(f"{place}: must be greater than 0, but is 0")
    return positive(size, place)


def _additive(columns: Columns, note: Note) -> Additive:
    return Additive(tuple(exact_column(columns.f_data, columns.place("value"), non_negative)))


def _tightness(columns: Columns, note: Note) -> Tightness:
    curvature = in_unit_interval(columns.curvature, "curvature")
    if len(columns.names) < 2:
        raise InputError("items: the tightness function needs at least i_(k+1) and i_0")
    values = _additive(columns, note).values
    if values[-1] < (overlap := curvature * sum(values[:-2])):
        raise InputError(
            f"{columns.place('value')(len(values) - 1)}: f is not monotone unless this is at "
            f"least {shown(overlap)}, what the other items lose beside it"
        )
    return Tightness(values, curvature)


def _table(columns: Columns, note: Note) -> Table:
    require_table_size(count := len(columns.names))
    if len(columns.f_data) != 1 << count:
        raise InputError(
            f"values: {count} items need {1 << count} values, one for each set, "
            f"but there are {len(columns.f_data)}"
        )
    values = tuple(exact_column(columns.f_data, "values[{}]".format, non_negative))
    check_table(values, columns.names)
    return Table(values)


def _coverage(columns: Columns, note: Note) -> Coverage:
    covers: list[tuple[Hashable, ...]] = []
    are_sets = set(map(type, rows := columns.f_data)) <= {set, frozenset}
    try:
        covers.extend(map(tuple, rows if are_sets else map(dict.fromkeys, rows)))
    except TypeError as error:
        raise InputError(
            f"{columns.place('covers')(len(covers))}: elements must be names or numbers ({error})"
        ) from None
    weights = _weights(columns)
    if not columns.has_plain_elements and not _are_plain(covers):
        _tidy(covers, weights, columns.place("covers"), note)
    f = Coverage(tuple(covers), weights)
    _note_idle_weights(f, columns, note)
    return f


def _are_plain(covers: list[tuple[Any, ...]]) -> bool:
    """Whether the elements are all whole numbers, or all text that is not empty."""
    # Adding them up, or joining them, is much quicker than asking each for its type.
    with suppress(TypeError, ArithmeticError):
        if type(next(chain.from_iterable(covers), 0)) is int:
            return type(sum(map(sum, covers))) is int
        return all(all(cover) and "".join(cover) for cover in covers if cover)
    return False


def _tidy(
    covers: list[tuple[Any, ...]], weights: dict[Hashable, Exact], place: Place, note: Note
) -> None:
    """Take out missing entries, and join an element such as 1 with the text "1", as files do."""
    elements = dict.fromkeys(chain.from_iterable(covers))
    missing = {e for e in elements if is_missing(e) or (isinstance(e, str) and not e)}
    if missing:
        first = next(item for item, cover in enumerate(covers) if not missing.isdisjoint(cover))
        note(f"{place(first)}: None, nan and empty text are no elements")
    texts = {element for element in elements if isinstance(element, str)}
    others = elements.keys() - texts - missing if texts else ()
    twins = {e: text for e in elements if e in others and (text := as_text(e)) in texts}
    for element, text in list(twins.items())[:1]:
        note(f"covers: {shown(element)} and {shown(text)} count as one element, as in a file")
    for element in twins.keys() & weights.keys():
        if weights.setdefault(twins[element], weight := weights.pop(element)) != weight:
            raise InputError(f"weights: the element {twins[element]} has two; keep one")
    if missing or twins:
        covers[:] = [
            (*{twins.get(e, e): 0 for e in cover if e not in missing},) for cover in covers
        ]


def _facility(columns: Columns, note: Note) -> Facility:
    rows = _checked_rows(columns, "benefits", non_negative, inf)
    if isinstance(rows, list):
        return Facility(rows)
    from subknap.objectives.arrays.facility import MatrixFacility

    return MatrixFacility(rows)


def _influence(columns: Columns, note: Note) -> Influence:
    weights = _weights(columns)
    rows = _checked_rows(columns, "reaches", in_unit_interval, 1)
    if isinstance(rows, list):
        f = Influence(rows, weights)
    else:
        from subknap.building.matrices import influence_on

        f = influence_on(rows, weights)
    _note_idle_weights(f, columns, note)
    return f


def _checked_rows(columns: Columns, what: str, check: NumberReader, most: float) -> Any:
    """A list with a dictionary for each item, or the `Rows` of an array of machine numbers.

    `check` must accept exactly the finite numbers from 0 to `most`.
    """
    place = columns.place(what)

    def checked(item: int, row: Any) -> dict[Hashable, Exact]:
        keyed = row if isinstance(row, Mapping) else dict(enumerate(row))
        cells = list(keyed.values())
        if any(map(is_truth_value, dict(zip(map(type, cells), cells, strict=True)).values())):
            cells = [int(cell) if is_truth_value(cell) else cell for cell in cells]
        return _checked_by_key(list(keyed), cells, lambda: place(item), check)

    rows = columns.f_data
    if isinstance(rows, list) and sum(map(len, rows)) < FEWEST_ENTRIES:
        return [checked(item, row) for item, row in enumerate(rows)]
    from subknap.building import matrices

    matrix = matrices.from_rows(rows) if isinstance(rows, list) else rows
    if matrix is None:
        # Numbers that came as text may turn out to be whole, and so to suit an array.
        rows = [checked(item, row) for item, row in enumerate(rows)]
        if (matrix := matrices.from_rows(rows)) is None:
            return rows
    return matrices.checked_rows(matrix, most, checked)


def _weights(columns: Columns) -> dict[Hashable, Exact]:
    keys, cells = list(columns.weights), list(columns.weights.values())
    return _checked_by_key(keys, cells, lambda: "weights", non_negative)


def _checked_by_key(
    keys: Sequence[Hashable], cells: Sequence[Any], place: Callable[[], str], check: NumberReader
) -> dict[Hashable, Exact]:
    numbers = exact_column(cells, lambda at: f"{place()}, at {shown(keys[at])}", check)
    return dict(zip(keys, numbers, strict=True))


def _note_idle_weights(f: Coverage | Influence, columns: Columns, note: Note) -> None:
    """A weight that belongs to no element is often a misspelling of one."""
    if not f.weights:
        return
    known: Collection[Hashable] = f.elements() if columns.elements is None else columns.elements
    if not (idle := f.weights.keys() - known):
        return
    others = f" (and {len(idle) - 1:,} more)" if len(idle) > 1 else ""
    fault = (
        f"weights: {shown(next(filter(idle.__contains__, f.weights)))}{others} matches no element"
    )
    if bare := [element for element in known if element not in f.weights]:
        note(
            f"{fault}, while {min(map(shown, bare[:1000]))} has no weight and so weighs 1; "
            "label each weight with its element, and check the spelling"
        )
    elif columns.notes_idle_weights:
        note(f"{fault}, and so counts for nothing; check the spelling, or leave it out")


_BUILDERS: Mapping[str, Callable[[Columns, Note], SetFunction]] = {
    "additive": _additive,
    "coverage": _coverage,
    "facility": _facility,
    "influence": _influence,
    "table": _table,
    "tightness": _tightness,
}
