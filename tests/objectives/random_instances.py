"""Seeded instances of every kind, rich in ties and in indispensable items."""

from fractions import Fraction
from itertools import combinations

from subknap import Instance
from subknap.objectives.table import tabulate

KINDS = ["additive", "coverage", "facility", "influence", "table", "tightness", "callable"]


def subsets(items):
    return [chosen for size in range(len(items) + 1) for chosen in combinations(items, size)]


def random_instance(rng, kind, count):
    unit = rng.choice([1, 1, Fraction(1, 6), 10**200 + 1, Fraction(1, 10**90 + 1)])
    if rng.random() < 0.3:
        sizes = [rng.randint(1, 3) for _ in range(count)]
        worth = [rng.randint(0, 4) for _ in sizes]
    else:
        sizes = [rng.randint(2, 4) ** rng.randint(0, 5) for _ in range(count)]
        worth = [size * rng.randint(8, 11) for size in sizes]
    worth = [value * unit for value in worth]
    sizes = [size * rng.choice([1, Fraction(3, 2)]) for size in sizes] if unit != 1 else sizes
    if kind == "additive":
        return Instance.additive(sizes, worth)
    if kind == "tightness":
        share = Fraction(rng.randint(0, 4), 4)
        small = worth[:-1] or [1]
        last = share * sum(small[:-1]) + worth[-1]
        return Instance.tightness([*sizes, 1][: len(small) + 1], [*small, last], share)
    if kind == "facility":
        rows = [{rng.randrange(4): value, rng.randrange(4, 12): value} for value in worth]
        return Instance.facility(sizes, rows)
    chances = [0, Fraction(1, 3), Fraction(1, 2), 1]
    shared = [rng.sample(range(count), rng.randint(0, min(2, count))) for _ in sizes]
    if kind == "influence":
        rows = [{**{t: rng.choice(chances) for t in s}, i: 1} for i, s in enumerate(shared)]
        return Instance.influence(sizes, rows, worth)
    covers = [{i, *(e for e in s if worth[e] <= worth[i])} for i, s in enumerate(shared)]
    coverage = Instance.coverage(sizes, covers, worth)
    if kind == "coverage":
        return coverage if rng.random() < 0.8 else Instance.coverage(sizes, map(set, shared))
    # Capping a coverage function keeps it submodular, and leaves that family.
    cap = coverage.value(range(count)) * Fraction(rng.randint(2, 4), 4)
    if kind == "table":
        return Instance.table(sizes, [min(v, cap) for v in tabulate(coverage.function, count)])
    return Instance(sizes, lambda chosen: min(coverage.value(chosen), cap))


def some_capacities(rng, instance, count):
    """Exact fits and near misses."""
    fits = [sum(size for size in instance.sizes if rng.random() < 0.4) for _ in range(count)]
    return [max(0, fit - rng.choice([0, 0, Fraction(1, 2)])) for fit in fits] + [
        rng.choice(instance.sizes)
    ]
