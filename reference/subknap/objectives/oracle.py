"""A user's Python callable as f."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from subknap.errors import InputError
from subknap.numbers import Exact, exact, shown
from subknap.objectives.base import Prefix, SetFunction
from subknap.objectives.tabulation import Scaled
from subknap.objectives.validity import check_table, set_text
from subknap.progress import Progress, check_deadline

OPT_OUT = 'to run on it all the same, pass validate="off"'
# The share of f's values that counts as rounding, if it returns floats.
DOUBLE_ROUNDING = Fraction(1, 10**9)
SINGLE_ROUNDING = Fraction(1, 10**5)


@dataclass(eq=False)
class Oracle(SetFunction):
    """Calls `function` on frozensets of names. If `watch`, each gain seen is checked."""

    kind = "callable"
    is_costly = True
    function: Callable[[frozenset[Any]], object]
    names: Sequence[Hashable]
    watch: bool
    # The share of rounding for the coarsest type of result so far; 0 while all were exact.
    rounding: Exact = field(default=0, init=False)
    _singles: dict[int, Exact] = field(default_factory=dict, init=False, repr=False)

    def empty(self) -> Prefix:
        return _Chosen(self)

    def value(self, items: Iterable[int]) -> Exact:
        chosen = tuple(items)
        if len(chosen) == 1:
            if chosen[0] not in self._singles:
                self._singles[chosen[0]] = self._call(chosen)
            return self._singles[chosen[0]]
        result = self._call(chosen)
        return 0 if not chosen and self._is_rounding(max(result, -result), 0) else result

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        total, gains = self.value(items), []
        for item, single in zip(items, self.single_values(items), strict=True):
            others = [i for i in items if i != item]
            gain = total - self.value(others)
            self.check_gain(item, gain, others, total, single, ())
            # What was let pass as rounding must not move the curvature out of [0, 1].
            gains.append(max(min(gain, single), 0) if self.watch else gain)
        return gains

    def tolerance(self, value: Exact) -> Exact:
        singles = (self.value([item]) for item in range(len(self.names)))
        return self.rounding and self.rounding * max([value, *singles])

    def on_all_subsets(self, items: Sequence[int], report: Progress) -> Scaled:
        """f of each subset. With `watch`, the values must be monotone and submodular."""
        values, scale = super().on_all_subsets(items, report)
        if self.watch:
            try:
                check_table(values, [self.names[item] for item in items], self.rounding, scale)
            except InputError as error:
                raise InputError(f"{error}; {OPT_OUT}") from None
        return values, scale

    def check_gain(
        self,
        item: int,
        gain: Exact,
        on: Iterable[int],
        value: Exact,
        earlier: Exact,
        earlier_on: Iterable[int],
    ) -> None:
        """Raise an InputError if the gain is negative, or above an earlier one on a subset.

        `value` is about f of the set that the gain is on, and says how much may be rounding.
        """
        if not self.watch or 0 <= gain <= earlier:
            return
        if self._is_rounding(max(-gain, gain - earlier), value):
            return
        now = f"{self.names[item]} gains {shown(gain)} on {set_text(on, self.names)}"
        if gain < 0 and not self._is_rounding(-gain, value):
            raise InputError(f"f is not monotone: {now}; {OPT_OUT}")
        raise InputError(
            f"f is not submodular: {now}, but only {shown(earlier)} on "
            f"{set_text(earlier_on, self.names)}; {OPT_OUT}"
        )

    def _is_rounding(self, error: Exact, value: Exact) -> bool:
        return error <= self.rounding * value or error <= self.tolerance(value)

    def _call(self, chosen: tuple[int, ...]) -> Exact:
        check_deadline()
        try:
            result = self.function(frozenset(self.names[item] for item in chosen))
        except Exception as error:
            raise InputError(f"f({set_text(chosen, self.names)}) raised {error!r}") from error
        if isinstance(result, float):
            self.rounding = self.rounding or DOUBLE_ROUNDING
        elif "float" in (dtype := str(getattr(result, "dtype", ""))):
            is_short = dtype.endswith(("16", "32"))
            self.rounding = max(self.rounding, SINGLE_ROUNDING if is_short else DOUBLE_ROUNDING)
        try:
            return exact(result, "its result")
        except InputError as error:
            raise type(error)(f"f({set_text(chosen, self.names)}): {error}") from None


class _Chosen(Prefix):
    def __init__(self, f: Oracle) -> None:
        self._f = f
        self._items: list[int] = []
        # For each item: its latest gain, and how many items had been chosen by then.
        self._seen: dict[int, tuple[Exact, int]] = {}

    def gain(self, item: int) -> Exact:
        if self._items and item not in self._seen and self._f.watch:
            self._seen[item] = self._f.value([item]), 0
        earlier, count = self._seen.get(item, (0, -1))
        if count == len(self._items):
            return earlier
        gain: Exact = self._f.value([*self._items, item]) - self.value
        bound = earlier if count >= 0 else gain
        self._f.check_gain(item, gain, self._items, self.value, bound, self._items[:count])
        self._seen[item] = gain, len(self._items)
        return gain

    def _absorb(self, item: int) -> None:
        self._items.append(item)
