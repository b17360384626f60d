"""A user's Python callable as f."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from subknap.errors import InputError
from subknap.functions.base import Prefix, SetFunction
from subknap.functions.validity import set_text
from subknap.numbers import Exact, exact, shown

_OPT_OUT = 'if this is only rounding in a float-valued f, pass validate="off"'


@dataclass(frozen=True)
class Oracle(SetFunction):
    """Calls `function` on frozensets of names. If `watch`, each gain seen is checked."""

    kind = "callable"
    function: Callable[[frozenset[Any]], object]
    names: Sequence[Hashable]
    watch: bool

    def empty(self) -> Prefix:
        return _Chosen(self)

    def value(self, items: Iterable[int]) -> Exact:
        chosen = tuple(items)
        try:
            result = self.function(frozenset(self.names[item] for item in chosen))
        except Exception as error:
            raise InputError(f"f({set_text(chosen, self.names)}) raised {error!r}") from error
        try:
            return exact(result, "its result")
        except InputError as error:
            raise type(error)(f"f({set_text(chosen, self.names)}): {error}") from None

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        gains = super().last_gains(items)
        for item, gain, single in zip(items, gains, self.single_values(items), strict=True):
            self.check_gain(item, gain, (i for i in items if i != item), single, ())
        return gains

    def check_gain(
        self, item: int, gain: Exact, on: Iterable[int], earlier: Exact, earlier_on: Iterable[int]
    ) -> None:
        if not self.watch or 0 <= gain <= earlier:
            return
        now = f"{self.names[item]} gains {shown(gain)} on {set_text(on, self.names)}"
        if gain < 0:
            raise InputError(f"f is not monotone: {now}; {_OPT_OUT}")
        raise InputError(
            f"f is not submodular: {now}, but only {shown(earlier)} on "
            f"{set_text(earlier_on, self.names)}; {_OPT_OUT}"
        )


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
        self._f.check_gain(item, gain, self._items, bound, self._items[:count])
        self._seen[item] = gain, len(self._items)
        return gain

    def _absorb(self, item: int) -> None:
        self._items.append(item)
