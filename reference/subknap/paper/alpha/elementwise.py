"""One result for each curvature of a list, a mapping, an array or a Series."""

from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from typing import Any

from subknap.errors import InputError
from subknap.numbers import Exact, in_unit_interval


def for_each(given: Any, result: Callable[[Exact], Decimal], place: str = "curvature") -> Any:
    """Apply `result` to each curvature, and keep the container's shape and labels."""
    is_single = isinstance(given, str | bytes) or getattr(given, "shape", None) == ()
    if is_single or not isinstance(given, Iterable):
        return result(in_unit_interval(given, place))
    if isinstance(given, Set):
        raise InputError(f"{place}: a set has no order; pass a list")
    if isinstance(given, Mapping):
        return {key: for_each(c, result, f"{place}[{key!r}]") for key, c in given.items()}
    if not hasattr(given, "__array__"):
        return [for_each(c, result, f"{place}[{index}]") for index, c in enumerate(given)]
    if hasattr(given, "columns"):
        raise InputError(f"{place}: expected one column, but got a frame; pass frame[name]")
    import numpy as np

    # Going through the array keeps float32 entries what they print as, and masked ones masked.
    array = np.asanyarray(given)
    results = np.empty(array.shape, object)
    for index in np.ndindex(array.shape):
        results[index] = result(in_unit_interval(array[index], f"{place}{list(index)}"))
    if not hasattr(given, "iloc"):
        return results
    series: Any = given
    return type(series)(results, index=series.index, name=series.name)
