"""Deciding whether a table of values is normalized, monotone and submodular."""

from collections.abc import Hashable, Iterable, Sequence
from operator import gt, sub

from subknap.errors import InputError
from subknap.numbers import Exact, first_few, ratio, shown, whole_multiples
from subknap.objectives.table import members
from subknap.objectives.tabulation import SCALE_BITS

_NAMES_SHOWN = 200


def set_text(items: Iterable[int], names: Sequence[Hashable]) -> str:
    return "{" + first_few(sorted(items), _NAMES_SHOWN, lambda item: str(names[item])) + "}"


def check_table(
    values: Sequence[Exact], names: Sequence[Hashable], rounding: Exact = 0, scale: int = 1
) -> None:
    """Raise an InputError that gives violating sets and their values, if there are any.

    `values` are those of f times `scale`. A gain may be negative, or grow, by the share `rounding`
    of the largest value.
    """

    def at(mask: int) -> str:
        return f"f({set_text(members(mask), names)}) = {shown(ratio(values[mask], scale))}"

    if values[0] != 0:
        raise InputError(f"f is not normalized: {at(0)}; subtract that from every value")
    count = len(names)
    scaled, _ = whole_multiples(values, SCALE_BITS)  # integers compare many times faster
    tolerance = rounding and rounding * max(scaled)
    if tolerance and set(map(type, scaled)) == {int}:
        tolerance = int(tolerance)  # says the same of whole numbers, sooner
    for item in range(count):
        bit = 1 << item
        masks = [mask for mask in range(1 << count) if not mask & bit]
        gains = list(map(sub, [scaled[m | bit] for m in masks], [scaled[m] for m in masks]))
        if min(gains) < -tolerance:
            mask = masks[gains.index(min(gains))]
            raise InputError(f"f is not monotone: {at(mask)} is more than {at(mask | bit)}")
        allowed = [gain + tolerance for gain in gains] if tolerance else gains
        # Gains that never grow when one other item joins never grow at all.
        for other in range(item):
            step = 1 << other
            if any(_gains_grow(gains, allowed, step)):
                low = next(
                    masks[i]
                    for i in range(len(masks))
                    if not i & step and gains[i + step] > allowed[i]
                )
                raise InputError(
                    f"f is not submodular: {at(low | bit)} and {at(low | step)} add up to less "
                    f"than {at(low | bit | step)} and {at(low)}"
                )


def _gains_grow(gains: list[Exact], allowed: list[Exact], step: int) -> Iterable[bool]:
    """Compare what each gain allows with the gain `step` later, in as few slices as possible."""
    if step * step < len(gains):
        for start in range(step):
            yield any(map(gt, gains[start + step :: 2 * step], allowed[start :: 2 * step]))
    else:
        for start in range(0, len(gains), 2 * step):
            middle = start + step
            yield any(map(gt, gains[middle : middle + step], allowed[start:middle]))
