"""How good a given packing is, on an instance of any size."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from subknap.display import Displayed
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, ratio, shown, simplest
from subknap.objectives.oracle import Oracle
from subknap.optima import bounds
from subknap.optima.search import Search
from subknap.packing import Packing, packing_of


@dataclass(frozen=True)
class Bound(Displayed):
    """A packing's `value`, and an `upper_bound` on that of any packing that fits."""

    value: Exact
    upper_bound: Exact

    @property
    def ratio_at_least(self) -> Exact:
        """The share of the optimum that the packing is certain to have; 1 if that is 0."""
        return simplest(ratio(self.value, self.upper_bound)) if self.upper_bound > 0 else 1


def bound(
    instance: Instance, packing: Packing | Iterable[Hashable], capacity: NumberLike | None = None
) -> Bound:
    """Certify how near a packing is to the optimum, at about the cost of a greedy run.

    `packing` is a `Packing` or the names of its items. The capacity defaults to the instance's own.

    >>> import subknap
    >>> instance = subknap.load("example:figure-4")
    >>> subknap.bound(instance, subknap.agreedy(instance, 10), 10).ratio_at_least
    Fraction(19, 22)
    """
    known = instance.capacity_or_default(capacity)
    if isinstance(packing, str):
        raise InputError(f"packing: expected a list of names, but got {shown(packing)}")
    items = instance.positions(packing.items if isinstance(packing, Packing) else packing)
    given = packing_of(instance, items)
    if given.size > known:
        raise InputError(
            f"packing: its size is {shown(given.size)}, more than the capacity {shown(known)}; "
            "give the capacity that it was packed for"
        )
    f, problem = instance.function, instance.problem.within(known)
    search = Search(problem, known, best_items=items, best_value=given.value)
    every = bounds.affords_every_prefix(search)
    if every or not isinstance(f, Oracle):  # a callable may take very long on all the items
        search.lower_ceiling(f.at_most(problem.items))
    gain_bounds = bounds.GainBounds(search, thorough=every)
    if search.is_open():
        gain_bounds.try_set(items)
    if search.is_open():
        gain_bounds.try_prefixes(2 * known if every else known)
    ceiling = max(search.ceiling, given.value)
    if isinstance(f, Oracle) and f.rounding and problem.items:
        # Each item of G may lose the tolerance, and each of an optimal set may gain it twice.
        count = bounds.most_that_fit(instance.sizes, known) + 1
        ceiling += 4 * count * f.tolerance(2 * ceiling)
    return Bound(given.value, simplest(ceiling))
