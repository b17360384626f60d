"""Taking other libraries' containers apart into entries and labels.

They are known by their attributes, so pandas, polars, SciPy and xarray are never imported. NumPy
and narwhals are imported only once an array or a frame has come.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from subknap.errors import InputError, warn
from subknap.numbers import exact, shown

Labels: TypeAlias = Sequence[Hashable]

_LABEL_HEADERS = {"", "unnamed: 0", "index", "id", "item", "name", "label"}
WHOLE_FLOATS = 2**53


class Vector(NamedTuple):
    entries: list[Any]
    labels: Labels | None = None


class Matrix(NamedTuple):
    cells: Any  # a plain NumPy array or a SciPy CSR without repeats, perhaps the caller's own
    rows: Labels | None = None
    columns: Labels | None = None

    def row_entries(self) -> Iterable[Iterable[tuple[Hashable, Any]]]:
        """For each row, its (column, entry) pairs. A sparse row has only those that are stored."""
        cells = self.cells
        columns = range(cells.shape[1]) if self.columns is None else self.columns
        if not is_sparse(cells):
            return (zip(columns, row, strict=True) for row in cells)
        return (
            zip(map(columns.__getitem__, cells.indices[a:b].tolist()), cells.data[a:b], strict=True)
            for a, b in zip(cells.indptr[:-1], cells.indptr[1:], strict=True)
        )


def is_sparse(container: object) -> bool:
    return hasattr(container, "tocsr")


def is_frame(container: object) -> bool:
    # Asking the type spares a lazy frame the work of finding its columns.
    return hasattr(type(container), "columns")


def is_mapping(container: object) -> bool:
    """SciPy's dictionary of keys is a dict, but a matrix first."""
    return isinstance(container, Mapping) and not is_sparse(container)


def is_matrix(container: object) -> bool:
    return is_frame(container) or getattr(container, "ndim", None) == 2


def only_count(labels: Labels | None) -> bool:
    """Whether the labels say no more than the positions do, as pandas' default index."""
    return labels is None or list(labels) == list(range(len(labels)))


def vector(container: Any, place: str) -> Vector:
    """The entries of a list, a mapping, a Series, or a matrix of one row or one column."""
    if type(container) in (list, tuple, range):
        return Vector(list(container))
    if is_mapping(container):
        return Vector(list(container.values()), list(container))
    if isinstance(container, set | frozenset):
        raise InputError(f"{place}: a set has no order; pass a list")
    if is_matrix(container):
        return _flattened(matrix(container, place), place)
    if is_sparse(container):
        container = container.toarray()
    if isinstance(container, str | bytes) or getattr(container, "ndim", None) == 0:
        raise _not_a_list(container, place)
    labels = _labels(container, 0)
    if hasattr(container, "to_list") and not _has_narrow_floats(container):
        return Vector(container.to_list(), labels)
    if hasattr(container, "__array__"):
        return Vector(scalars(_array(container, place)), labels)
    if labels is None and hasattr(container, "keys"):
        return vector(dict(container), place)
    if not isinstance(container, Iterable):
        raise _not_a_list(container, place)
    return Vector(list(container), labels)


def matrix(container: Any, place: str) -> Matrix:
    """The cells and labels of something that `is_matrix`. Truth values become 0 and 1."""
    if is_frame(container):
        found = _of_frame(container, place)
    elif is_sparse(container):
        found = Matrix(container.tocsr())
        if not found.cells.has_canonical_format:
            found = Matrix(found.cells.copy())
            found.cells.sum_duplicates()
    else:
        found = Matrix(_array(container, place), _labels(container, 0), _labels(container, 1))
    if found.columns is not None:
        require_distinct(found.columns, place)
    return found._replace(cells=found.cells.astype("uint8")) if found.cells.dtype == bool else found


def eager_frame(frame: Any, place: str) -> Any:
    """Any library's frame behind narwhals' one interface."""
    import narwhals

    try:
        wrapped = narwhals.from_native(frame)
    except (TypeError, ValueError) as error:
        raise InputError(f"{place}: {' '.join(str(error).split())}") from None
    return wrapped.collect() if isinstance(wrapped, narwhals.LazyFrame) else wrapped


def scalars(array: Any) -> list[Any]:
    """The entries of an array. As a Python float, the float32 0.1 would be 0.10000000149."""
    return list(array) if _has_narrow_floats(array) else array.tolist()


def is_missing(entry: Any) -> bool:
    """None, NaN, NaT or pandas' NA, whose comparisons have no truth value."""
    try:
        return entry is None or bool(entry != entry)
    except TypeError:
        return True


def require_distinct(labels: Labels, place: str) -> None:
    if len(set(labels)) < len(labels):
        seen: set[Hashable] = set()
        for label in labels:
            if label in seen:
                raise InputError(f"{place}: the label {shown(label)} repeats; use each only once")
            seen.add(label)


def _not_a_list(container: object, place: str) -> InputError:
    return InputError(f"{place}: expected a list, but got {shown(container)}")


def _has_narrow_floats(container: object) -> bool:
    dtype = str(getattr(container, "dtype", "")).lower()
    return any(name in dtype for name in ("float32", "float16", "halffloat", "float[", "f4"))


def _labels(container: Any, axis: int) -> Labels | None:
    """pandas keeps labels in `index`, and xarray in the coordinates of a dimension."""
    if hasattr(container, "dims") and hasattr(container, "coords"):
        dimension = container.dims[axis]
        if dimension not in container.coords:
            return None
        index = getattr(container, "indexes", container.coords)[dimension]
    else:
        index = getattr(container, "index", None) if axis == 0 else None
    return list(index) if isinstance(index, Iterable) else None


def _array(container: Any, place: str) -> Any:
    import numpy

    if hasattr(container, "filled") and hasattr(container, "mask"):
        if container.mask.any():
            warn(f"{place}: masked entries count as 0; say so with .filled(0), or fill them in")
        container = container.filled(0)
    return numpy.asarray(container)


def _flattened(table: Matrix, place: str) -> Vector:
    height, width = table.cells.shape
    if 1 not in (height, width):
        raise InputError(
            f"{place}: expected one row or one column, but got {height:,} × {width:,} cells"
        )
    cells = table.cells.toarray() if is_sparse(table.cells) else table.cells
    return Vector(scalars(cells.ravel()), table.rows if width == 1 else table.columns)


def _of_frame(native: Any, place: str) -> Matrix:
    """A frame without an index of its own may have the labels of its rows in a column."""
    frame, rows = eager_frame(native, place), _labels(native, 0)
    if only_count(rows) and (header := _label_column(frame)) is not None:
        rows = frame.get_column(header).to_list()
        frame = frame.drop([header])
    return Matrix(_cells(frame), rows, tuple(frame.columns))


def _label_column(frame: Any) -> Any:
    if len(frame) == 0 or not frame.columns:
        return None
    first = frame.columns[0]
    if str(first).casefold() in _LABEL_HEADERS and frame.get_column(first).is_unique().all():
        return first
    for header, entry in zip(frame.columns, frame.row(0), strict=True):
        if isinstance(entry, str):
            try:
                exact(entry, "")
            except InputError:
                return header
    return None


def _cells(frame: Any) -> Any:
    """Columns of different types get a common one only if that changes no number."""
    import numpy

    if len(set(frame.schema.dtypes())) == 1:
        return frame.to_numpy()
    columns = [column.to_numpy() for column in frame.iter_columns()]
    if columns and all(map(_is_exact_as_double, columns)):
        return numpy.column_stack(columns)
    cells = numpy.empty(frame.shape, dtype=object)
    for position, column in enumerate(columns):
        cells[:, position] = scalars(column.astype("uint8") if column.dtype == bool else column)
    return cells


def _is_exact_as_double(column: Any) -> bool:
    if column.dtype.kind in "iu":
        return bool(((column > -WHOLE_FLOATS) & (column < WHOLE_FLOATS)).all())
    return column.dtype in ("bool", "float64")
