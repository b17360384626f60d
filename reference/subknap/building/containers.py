"""Taking other libraries' containers apart into entries and labels.

They are known by their attributes, so pandas, polars, SciPy and xarray are never imported. NumPy
and narwhals are imported only once an array or a frame has come.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from subknap.building.columns import WHOLE_FLOATS, first_repeat
from subknap.errors import InputError, warn
from subknap.numbers import exact, shown

Labels: TypeAlias = Sequence[Hashable]

_LABEL_HEADERS = {"", "unnamed: 0", "index", "id", "item", "name", "label"}


def is_sparse(container: object) -> bool:
    return hasattr(container, "tocsr")


def is_frame(container: object) -> bool:
    # Asking the type spares a lazy frame the work of finding its columns.
    return hasattr(type(container), "columns")


def is_mapping(container: object) -> bool:
    """Whether this is a mapping. SciPy's dictionary of keys is a dict, but counts as a matrix."""
    return isinstance(container, Mapping) and not is_sparse(container)


def is_matrix(container: object) -> bool:
    return is_frame(container) or getattr(container, "ndim", None) == 2


def only_count(labels: Labels | None) -> bool:
    """Whether the labels say no more than the positions do, as pandas' default index."""
    return labels is None or list(labels) == list(range(len(labels)))


def vector(container: Any, place: str) -> tuple[list[Any], Labels | None]:
    """The entries and labels of a list, a mapping, a Series, or a matrix of one row or column."""
    if type(container) in (list, tuple, range):
        return list(container), None
    if is_mapping(container):
        return list(container.values()), list(container)
    if isinstance(container, set | frozenset):
        raise InputError(f"{place}: a set has no order; pass a list")
    if is_matrix(container):
        cells, rows, columns = matrix(container, place)
        if 1 not in cells.shape:
            shape = "{:,} × {:,}".format(*cells.shape)
            raise InputError(f"{place}: expected one row or one column, but got {shape} cells")
        entries = scalars((cells.toarray() if is_sparse(cells) else cells).ravel())
        return entries, rows if cells.shape[1] == 1 else columns
    if is_sparse(container):
        container = container.toarray()
    if not isinstance(container, str | bytes) and getattr(container, "ndim", None) != 0:
        labels = _labels(container, 0)
        if hasattr(container, "to_list") and not _has_narrow_floats(container):
            return container.to_list(), labels
        if hasattr(container, "__array__"):
            return scalars(_array(container, place)), labels
        if labels is None and hasattr(container, "keys"):
            return vector(dict(container), place)
        if isinstance(container, Iterable):
            return list(container), labels
    raise InputError(f"{place}: expected a list, but got {shown(container)}")


def matrix(container: Any, place: str) -> tuple[Any, Labels | None, Labels | None]:
    """The cells of something that `is_matrix`, and the labels of its rows and of its columns.

    The cells are a NumPy array, or SciPy's compressed rows without repeats. They may be the
    caller's own.
    """
    if is_sparse(container):
        if not (cells := container.tocsr()).has_canonical_format:
            cells = cells.copy()
            cells.sum_duplicates()
        return cells, None, None
    rows = _labels(container, 0)
    if not is_frame(container):
        require_distinct((columns := _labels(container, 1)) or (), place)
        return _array(container, place), rows, columns
    frame = eager_frame(container, place)
    # A frame without an index of its own may have the labels of its rows in a column.
    if only_count(rows) and (header := _label_column(frame)) is not None:
        rows, frame = frame.get_column(header).to_list(), frame.drop([header])
    return _cells(frame), rows, tuple(frame.columns)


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


def column_entries(column: Any) -> list[Any]:
    """The entries of a column of an `eager_frame`."""
    return scalars(column.to_numpy()) if _has_narrow_floats(column) else list(column.to_list())


def require_distinct(labels: Labels, place: str) -> None:
    if twice := first_repeat(labels):
        label = shown(labels[twice[0]])
        raise InputError(f"{place}: the label {label} repeats; use each only once")


def _has_narrow_floats(container: object) -> bool:
    dtype = str(getattr(container, "dtype", "")).lower()
    return any(name in dtype for name in ("float32", "float16", "halffloat", "float[", "f4"))


def _labels(container: Any, axis: int) -> Labels | None:
    """The labels along an axis: pandas' `index`, or the coordinates of xarray's dimension."""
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
    """One array for a frame. Columns of different types share one only if no number changes."""
    import numpy

    # NumPy has no type for whole numbers of 128 bits.
    if not any("Int128" in str(dtype) for dtype in frame.schema.dtypes()):
        if len(set(frame.schema.dtypes())) == 1:
            return frame.to_numpy()
        columns = [column.to_numpy() for column in frame.iter_columns()]
        if columns and all(map(_is_exact_as_double, columns)):
            return numpy.column_stack(columns)
    cells = numpy.empty(frame.shape, dtype=object)
    for position, column in enumerate(frame.iter_columns()):
        cells[:, position] = numpy.fromiter(column_entries(column), object, len(frame))
    return cells


def _is_exact_as_double(column: Any) -> bool:
    if column.dtype.kind in "iu":
        return bool(((column > -WHOLE_FLOATS) & (column < WHOLE_FLOATS)).all())
    return column.dtype in ("bool", "float64")
