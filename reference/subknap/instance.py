"""An instance as users give it: named items with exact sizes, and f."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, Self

from subknap import limits
from subknap.display import Displayed
from subknap.engine.algorithms import problem_of
from subknap.errors import InputError, LimitError
from subknap.inputs import covers as cover_entries
from subknap.inputs import entries
from subknap.inputs.entries import Items, PerItem
from subknap.numbers import (
    Exact,
    NumberLike,
    in_unit_interval,
    non_negative,
    shown,
    simplest,
)
from subknap.objectives.additive import Additive
from subknap.objectives.base import SetFunction
from subknap.objectives.coverage import Coverage
from subknap.objectives.oracle import Oracle
from subknap.objectives.table import Table, tabulate
from subknap.objectives.tightness import Tightness
from subknap.objectives.validity import check_table
from subknap.paper.problem import Problem


class Instance(Displayed):
    """Items, their sizes and a normalized, monotone, submodular f.

    `sizes` maps names to sizes, or lists the sizes of items called 0, 1, …. Whatever else has an
    entry or a row for each item is matched by label if it has labels, and else by position.

    `f` takes a frozenset of names. `validate` says how far f is checked: on every gain that an
    algorithm looks at ("observed"), on all sets at once ("all"), or not at all ("off").

    >>> import subknap
    >>> two_will_do = subknap.Instance({"a": 1, "b": 2, "c": 3}, lambda chosen: min(len(chosen), 2))
    >>> two_will_do.gain("c", given=["a"]), two_will_do.gain("c", given=["a", "b"])
    (1, 0)
    """

    names: Sequence[Hashable]
    sizes: Sequence[Exact]
    capacity: Exact | None
    name: str | None
    function: SetFunction

    def __init__(
        self,
        sizes: PerItem,
        f: Callable[[frozenset[Any]], object],
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
        validate: Literal["observed", "all", "off"] = "observed",
    ) -> None:
        self._set_items(sizes, capacity, name)
        if not callable(f):
            raise InputError(f"f: {shown(f)} is not callable; pass a function of a frozenset")
        if validate not in ("observed", "all", "off"):
            raise InputError(f'validate: {shown(validate)} is not "observed", "all" or "off"')
        self.function = oracle = Oracle(f, self.names, watch=validate != "off")
        if (at_empty := self.function.value(())) != 0:
            raise InputError(
                f"f is not normalized: f({{}}) = {shown(at_empty)}; subtract that from every value"
            )
        if validate == "all":
            self._require_table_size()
            values = tabulate(oracle, len(self))
            check_table(values, self.names, oracle.rounding)

    @classmethod
    def additive(
        cls,
        sizes: PerItem,
        values: PerItem,
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """f adds up the items' values.

        >>> import subknap
        >>> subknap.Instance.additive(sizes=[1, 2], values=[3, 4]).value([0, 1])
        7
        """
        self, items = cls._without_function(sizes, capacity, name)
        self.function = Additive(entries.values(values, items))
        return self

    @classmethod
    def coverage(
        cls,
        sizes: PerItem,
        covers: PerItem | None = None,
        weights: PerItem | None = None,
        *,
        incidence: PerItem | None = None,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """f weighs the elements that the items cover. An element weighs 1 unless told.

        Either `covers` lists each item's elements, or `incidence` is a 0/1 matrix with a row for
        each item and a column for each element: dense, sparse or a frame.

        >>> import subknap
        >>> subknap.Instance.coverage([1, 2], [{"x", "y"}, {"y"}], weights={"y": 5}).value([0, 1])
        6
        """
        self, items = cls._without_function(sizes, capacity, name)
        if covers is not None and incidence is None:
            found, columns = cover_entries.from_lists(covers, items), None
        elif incidence is not None and covers is None:
            found, columns = cover_entries.from_incidence(incidence, items)
        else:
            raise InputError("covers: give either lists of elements, or a matrix as incidence=")
        given = entries.weights(weights, columns)
        self.function = f = Coverage(found, given.by_element)
        given.warn_of_strays(f.elements if columns is None else lambda: set(columns))
        return self

    @classmethod
    def facility(
        cls,
        sizes: PerItem,
        benefits: PerItem,
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """f adds up each client's best benefit. An item has a {client: benefit} or a row.

        >>> import subknap
        >>> subknap.Instance.facility([1, 2], [[3, 1], [2, 4]]).value([0, 1])
        7
        """
        self, items = cls._without_function(sizes, capacity, name)
        self.function = entries.facility(benefits, items)
        return self

    @classmethod
    def influence(
        cls,
        sizes: PerItem,
        reaches: PerItem,
        weights: PerItem | None = None,
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """f is the expected weight reached. An item has a {target: probability} or a row.

        >>> import subknap
        >>> subknap.Instance.influence([1, 2], [{"ann": 0.5}, {"ann": 0.5}]).value([0, 1])
        Fraction(3, 4)
        """
        self, items = cls._without_function(sizes, capacity, name)
        self.function = entries.influence(reaches, weights, items)
        return self

    @classmethod
    def table(
        cls,
        sizes: PerItem,
        values: Iterable[Any],
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """f is given on all 2^n sets, by bit mask; the first item is bit 0.

        A mapping or a Series may be labelled with the masks, or with frozensets of names.

        >>> import subknap
        >>> subknap.Instance.table([1, 2], [0, 3, 4, 6]).curvature
        Fraction(1, 3)
        """
        self, items = cls._without_function(sizes, capacity, name)
        self._require_table_size()
        listed = entries.table(values, items)
        table = tuple(non_negative(entry, f"values[{i}]") for i, entry in enumerate(listed))
        check_table(table, self.names)
        self.function = Table(table)
        return self

    @classmethod
    def tightness(
        cls,
        sizes: PerItem,
        values: PerItem,
        curvature: NumberLike,
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """The f that ends Section 3 of the paper. The last item is i_0, the one before i_(k+1)."""
        self, items = cls._without_function(sizes, capacity, name)
        if len(self) < 2:
            raise InputError("items: the tightness function needs at least i_(k+1) and i_0")
        own = entries.values(values, items)
        share = in_unit_interval(curvature, "curvature")
        if own[-1] < (overlap := share * sum(own[:-2])):
            raise InputError(
                f"value of item {self.names[-1]!r}: f is not monotone unless this is at least "
                f"{shown(overlap)}, what the other items lose beside it"
            )
        self.function = Tightness(own, share)
        return self

    @classmethod
    def around(
        cls,
        sizes: PerItem,
        function: SetFunction,
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """Internal: for a function that a reader of files has built and checked itself."""
        self, _ = cls._without_function(sizes, capacity, name)
        self.function = function
        return self

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<Instance: {len(self)} items, {self.kind}>"

    @property
    def kind(self) -> str:
        """The name of the constructor, or "callable" for a function of your own."""
        return self.function.kind

    @cached_property
    def problem(self) -> Problem:
        """The view that the algorithms take, without the worthless items."""
        return problem_of(self.sizes, self.function)

    @cached_property
    def dropped(self) -> tuple[Hashable, ...]:
        """The items with f({j}) = 0. No algorithm packs them."""
        if len(self.problem.items) == len(self):
            return ()
        return self.named(sorted(set(range(len(self))).difference(self.problem.items)))

    @cached_property
    def curvature(self) -> Exact:
        """The largest share of its value that an item loses when it comes last, from 0 to 1."""
        return simplest(self.problem.curvature())

    def value(self, items: Iterable[Hashable]) -> Exact:
        """f of the items with these names."""
        return simplest(self.function.value(self.positions(items)))

    def size(self, items: Iterable[Hashable]) -> Exact:
        """The total size of the items with these names."""
        return simplest(sum(self.sizes[item] for item in self.positions(items)))

    def gain(self, item: Hashable, given: Iterable[Hashable] = ()) -> Exact:
        """What `item` adds to the value of the items `given`."""
        base = list(given)
        return simplest(self.value([*base, item]) - self.value(base))

    def named(self, positions: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(self.names[position] for position in positions)

    def positions(self, items: Iterable[Hashable]) -> list[int]:
        try:
            chosen = dict.fromkeys(items)
            positions = [self._position[item] for item in chosen]
        except KeyError as error:
            raise InputError(f"there is no item called {shown(error.args[0])}") from None
        except TypeError:
            raise InputError(f"items: expected a list of names, but got {shown(items)}") from None
        # True and False would pass for the names 1 and 0.
        is_mask = 0 < len(chosen) <= 2 and all(map(_is_truth_value, chosen))
        if is_mask and not _is_truth_value(self.names[positions[0]]):
            raise InputError("items: expected names, but got a mask; pass the names it selects")
        return positions

    def capacity_or_default(self, capacity: NumberLike | None) -> Exact:
        if capacity is not None:
            return non_negative(capacity, "capacity")
        if self.capacity is None:
            raise InputError("capacity: the instance has none of its own, so give one")
        return self.capacity

    @cached_property
    def _position(self) -> dict[Hashable, int]:
        return {name: position for position, name in enumerate(self.names)}

    @classmethod
    def _without_function(
        cls, sizes: PerItem, capacity: NumberLike | None, name: str | None
    ) -> tuple[Self, Items]:
        self = cls.__new__(cls)
        return self, self._set_items(sizes, capacity, name)

    def _set_items(self, sizes: PerItem, capacity: NumberLike | None, name: str | None) -> Items:
        items, self.sizes = entries.items(sizes)
        self.names = items.names
        self.capacity = None if capacity is None else non_negative(capacity, "capacity")
        self.name = name
        return items

    def _require_table_size(self) -> None:
        if len(self) > limits.TABLE_ITEMS:
            raise LimitError(
                f"items: all sets of at most {limits.TABLE_ITEMS} items can be tabulated, "
                f"not of {len(self)}; use another kind of f"
            )


def _is_truth_value(item: object) -> bool:
    return type(item).__name__ in ("bool", "bool_")
