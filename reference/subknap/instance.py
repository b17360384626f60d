"""An instance as users give it: named items with exact sizes, and f."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import Any, Literal, Self

from subknap.building import arguments, builders
from subknap.building.arguments import PerItem, SizedItems
from subknap.building.columns import Columns, is_truth_value
from subknap.building.covers import from_incidence, from_lists
from subknap.display import Displayed
from subknap.engine.algorithms import problem_of
from subknap.errors import InputError, warn
from subknap.numbers import Exact, NumberLike, first_few, non_negative, shown, simplest
from subknap.objectives.base import SetFunction
from subknap.objectives.oracle import Oracle
from subknap.objectives.table import tabulate
from subknap.objectives.validity import check_table
from subknap.paper.problem import Problem

_NAMES_SHOWN = 20


class Instance(Displayed):
    """Items with sizes, and a normalized, monotone, submodular function f on sets of them.

    Call the class with a function of your own, or use the constructor for a kind of f. All of them
    take `sizes`, `capacity` and `name` as described here. An argument with an entry or a row for
    each item is matched to the items by label if it has labels, and else by position. A number may
    be an int, a Fraction, a Decimal, text such as "1/3" or a NumPy scalar, and a float counts as
    the decimal that it prints as.

    Parameters
    ----------
    sizes : mapping or sequence of numbers
        Maps names to sizes greater than 0, or lists the sizes of items called 0, 1, ….
        Its order settles ties.
    f : callable
        Takes a frozenset of names, and returns a number.
    capacity : number, optional
        The capacity that the algorithms use unless they are given another.
    name : str, optional
        What reports and pictures call the instance.
    validate : {"observed", "all", "off"}
        Whether f is checked on each gain that an algorithm looks at, on all sets at once, or only
        on the empty set.

    Attributes
    ----------
    names, sizes : sequences
        The items in their order, and their exact sizes.
    capacity, name
        As given, or None.

    Examples
    --------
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
        self._set_items(SizedItems(sizes).columns("callable"), capacity, name)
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
            builders.require_table_size(len(self))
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
        """An instance whose f adds up the values of the items: the classical knapsack problem.

        Parameters
        ----------
        values : mapping or sequence of numbers
            The value of each item, at least 0.

        Examples
        --------
        >>> import subknap
        >>> subknap.Instance.additive(sizes=[1, 2], values=[3, 4]).value([0, 1])
        7
        """
        items = SizedItems(sizes)
        return cls._built(items.columns("additive", items.align(values, "values")), capacity, name)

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
        """An instance whose f is the weight of the elements that the items cover.

        Parameters
        ----------
        covers : mapping or sequence of collections, optional
            The elements of each item, which may be any hashable values.
        weights : mapping or sequence of numbers, optional
            The weight of each element. One that has none weighs 1.
        incidence : matrix, optional
            In place of `covers`, a 0/1 matrix with a row for each item and a column for each
            element: nested lists, an array, a sparse matrix or a frame.

        Examples
        --------
        >>> import subknap
        >>> subknap.Instance.coverage([1, 2], [{"x", "y"}, {"y"}], weights={"y": 5}).value([0, 1])
        6
        """
        if covers is not None and incidence is None:
            return cls._built(from_lists(SizedItems(sizes), covers, weights), capacity, name)
        if incidence is not None and covers is None:
            return cls._built(from_incidence(SizedItems(sizes), incidence, weights), capacity, name)
        raise InputError("covers: give either lists of elements, or a matrix as incidence=")

    @classmethod
    def facility(
        cls,
        sizes: PerItem,
        benefits: PerItem,
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """An instance whose f adds up the best benefit that each client gets from some item.

        Parameters
        ----------
        benefits : matrix, or a mapping for each item
            A row or a {client: benefit} for each item. A benefit is at least 0.

        Examples
        --------
        >>> import subknap
        >>> subknap.Instance.facility([1, 2], [[3, 1], [2, 4]]).value([0, 1])
        7
        """
        items = SizedItems(sizes)
        rows, _ = items.rows(benefits, "benefits")
        return cls._built(items.columns("facility", rows), capacity, name)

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
        """An instance whose f is the expected weight of the targets that the items reach.

        Parameters
        ----------
        reaches : matrix, or a mapping for each item
            A row or a {target: probability} for each item. The items succeed independently.
        weights : mapping or sequence of numbers, optional
            The weight of each target. One that has none weighs 1.

        Examples
        --------
        >>> import subknap
        >>> subknap.Instance.influence([1, 2], [{"ann": 0.5}, {"ann": 0.5}]).value([0, 1])
        Fraction(3, 4)
        """
        return cls._built(arguments.influence(SizedItems(sizes), reaches, weights), capacity, name)

    @classmethod
    def table(
        cls,
        sizes: PerItem,
        values: Iterable[Any],
        *,
        capacity: NumberLike | None = None,
        name: str | None = None,
    ) -> Self:
        """An instance whose f is given on all 2^n sets, and is checked on all of them.

        Parameters
        ----------
        values : sequence or mapping of numbers
            The value of each set by its bit mask, in which the first item is bit 0. A mapping or a
            Series may be labelled with the masks, or with frozensets of names.

        Examples
        --------
        >>> import subknap
        >>> subknap.Instance.table([1, 2], [0, 3, 4, 6]).curvature
        Fraction(1, 3)
        """
        return cls._built(arguments.table(SizedItems(sizes), values), capacity, name)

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
        """An instance with the f that ends Section 3 of Klimm and Knaack's paper.

        Parameters
        ----------
        values : mapping or sequence of numbers
            What each of i_1, …, i_k, i_(k+1) and i_0 is worth on its own, in this order.
        curvature : number
            The share of its value that each of i_1, …, i_k loses beside i_0.
        """
        items = SizedItems(sizes)
        columns = items.columns("tightness", items.align(values, "values"))
        columns.curvature = curvature
        return cls._built(columns, capacity, name)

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
        """The names of the items at these positions."""
        return tuple(self.names[position] for position in positions)

    def positions(self, items: Iterable[Hashable]) -> list[int]:
        """The positions of the items with these names, each once."""
        try:
            chosen = dict.fromkeys(items)
            positions = [self._position[item] for item in chosen]
        except KeyError as error:
            raise InputError(f"there is no item called {shown(error.args[0])}") from None
        except TypeError:
            raise InputError(f"items: expected a list of names, but got {shown(items)}") from None
        # True and False would pass for the names 1 and 0.
        is_mask = 0 < len(chosen) <= 2 and all(map(is_truth_value, chosen))
        if is_mask and not is_truth_value(self.names[positions[0]]):
            raise InputError("items: expected names, but got a mask; pass the names it selects")
        return positions

    def capacity_or_default(self, capacity: NumberLike | None) -> Exact:
        """The given capacity as an exact number, or else the instance's own."""
        if capacity is not None:
            return non_negative(capacity, "capacity")
        if self.capacity is None:
            raise InputError("capacity: the instance has none of its own, so give one")
        return self.capacity

    @cached_property
    def _position(self) -> dict[Hashable, int]:
        return {name: position for position, name in enumerate(self.names)}

    @classmethod
    def _built(cls, columns: Columns, capacity: NumberLike | None, name: str | None) -> Self:
        self = cls.__new__(cls)
        self._set_items(columns, capacity, name)
        self.function = builders.function(columns, warn)
        return self

    def _set_items(
        self, columns: Columns, capacity: NumberLike | None, name: str | None, free: bool = False
    ) -> None:
        self.names, self.sizes = columns.names, builders.checked_sizes(columns, free)
        self.capacity = None if capacity is None else non_negative(capacity, "capacity")
        self.name = name


def from_columns(columns: Columns, note: builders.Note, free_given: bool = False) -> Instance:
    """The instance that a reader has found. With `free_given`, items of size 0 count as packed."""
    self = Instance.__new__(Instance)
    self._set_items(columns, columns.capacity, columns.name, free_given)
    self.function = builders.function(columns, note)
    if free_given and (free := [item for item, size in enumerate(self.sizes) if not size]):
        note(
            f"the items of size 0 were taken as packed already: "
            f"{first_few(self.named(free), _NAMES_SHOWN)}, with the value "
            f"{shown(simplest(self.function.value(free)))}; all other values come on top of that"
        )
        self.function = self.function.given(free)
        self.names = tuple(compress(self.names, self.sizes))
        self.sizes = tuple(filter(None, self.sizes))
    return self
