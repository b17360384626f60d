"""Slow answers straight from the definitions, which share no code with subknap.analysis."""

from bisect import bisect_left
from fractions import Fraction
from functools import cache
from itertools import combinations

from subknap.paper import greedy


@cache
def valuable(instance):
    return [name for name in instance.names if instance.value([name]) > 0]


def all_sets(instance):
    items = valuable(instance)
    return [s for count in range(len(items) + 1) for s in combinations(items, count)]


def subset_sizes(instance):
    return sorted({instance.size(s) for s in all_sets(instance) if s})


def optimum_by_capacity(instance):
    table = [(instance.size(s), instance.value(s)) for s in all_sets(instance)]
    return cache(lambda capacity: max(value for size, value in table if size <= capacity))


def mgreedy_by_capacity(instance):
    return lambda capacity: instance.function.value(greedy.mgreedy(instance.problem, capacity))


@cache
def density(instance, item, packed):
    return Fraction(instance.gain(item, packed), instance.size([item]))


def skipping_greedy(instance, capacity, packed=()):
    packed = list(packed)
    untried = [item for item in valuable(instance) if item not in packed]
    while untried:
        item = max(untried, key=lambda i: density(instance, i, frozenset(packed)))
        untried.remove(item)
        if instance.size([*packed, item]) <= capacity:
            packed.append(item)
    return instance.value(packed)


def kawase(instance, capacity, optimum):
    fitting = [
        item
        for item in valuable(instance)
        if instance.size([item]) <= capacity
        and instance.value([item]) >= 2 * optimum(Fraction(instance.size([item]), 2))
    ]
    first = sorted(fitting, key=lambda item: -instance.value([item]))[:1]
    return skipping_greedy(instance, capacity, first)


def every_policy(items):
    """All full binary trees (item, if it fits, if it misses). Stopping early never helps."""
    if not items:
        return [None]
    found = []
    for item in items:
        rest = every_policy([other for other in items if other != item])
        found += [(item, fits, misses) for fits in rest for misses in rest]
    return found


def best_of_every_policy(instance, benchmark):
    targets = {capacity: benchmark(capacity) for capacity in subset_sizes(instance)}
    facts = {frozenset(s): (instance.size(s), instance.value(s)) for s in all_sets(instance)}

    def share(policy, capacity):
        packed = frozenset()
        while policy:
            item, fits, misses = policy
            packed, policy = (
                (packed | {item}, fits)
                if facts[packed | {item}][0] <= capacity
                else (packed, misses)
            )
        return Fraction(facts[packed][1], targets[capacity])

    return max(min(share(p, c) for c in targets) for p in every_policy(valuable(instance)))


def minimax(instance, benchmark):
    """The same game, played over explicit lists of the capacities that are still possible."""
    targets = {capacity: benchmark(capacity) for capacity in subset_sizes(instance)}

    size_of, value_of, items = cache(instance.size), cache(instance.value), set(valuable(instance))

    @cache
    def value(packed, capacities):
        if not capacities:
            return 1
        best = Fraction(value_of(packed), max(map(targets.get, capacities)))
        for item in items - packed:
            if fitting := capacities[bisect_left(capacities, size_of(packed | {item})) :]:
                missing = capacities[: -len(fitting)]
                best = max(best, min(value(packed | {item}, fitting), value(packed, missing)))
        return best

    return value(frozenset(), tuple(targets))


def leaf_at(instance, tree, capacity):
    """Play the tree with the items' sizes, not with the totals that it states."""
    packed = []
    while hasattr(tree, "item"):
        assert tree.item not in packed
        assert tree.needs == instance.size([*packed, tree.item])
        if instance.size([*packed, tree.item]) <= capacity:
            packed.append(tree.item)
            tree = tree.fits
        else:
            tree = tree.misses
    assert tree.packing.items == tuple(packed)
    assert (tree.packing.size, tree.packing.value) == (
        instance.size(packed),
        instance.value(packed),
    )
    assert tree.below is None or capacity < tree.below
    return tree
