"""The functions that users call, against the listings and the proved statements."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from heapq import merge
from itertools import accumulate, chain, groupby, takewhile
from typing import Any

import subknap
from subknap.analysis.trace import trace
from subknap.api import ALGORITHMS
from subknap.numbers import Exact, whole_multiples
from subknap.objectives.oracle import Oracle
from subknap.objectives.table import members
from subknap.objectives.tabulation import subset_sums
from subknap.optima.solving import upper_bound
from subknap.paper import greedy, policy
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem
from subknap_proofs.claim import Case, Predicate
from subknap_proofs.self_checks.samples import Sample, awkward, large, matrices, varied
from subknap_proofs.testing.specimen import Items, Specimen, questioned

VARIED_ITEMS = 20
# The listings take cubic time.
LISTED_ITEMS = 6
# More than the optimum's general search takes alone, and few enough to go through all sets.
ENUMERATED_ITEMS = 13
STATEMENT_ITEMS = 10
# A witness with more items is named, not saved.
MOST_SAVED_ITEMS = 100

_GREEDY = {"mgreedy": subknap.mgreedy, "agreedy": subknap.agreedy}


class Listings(Specimen):
    """The listings on a sample's plain formula, with none of the library's own kinds of f."""

    def __init__(self, sample: Sample) -> None:
        self.instance, self._block = sample.instance, sample.block
        everything = range(len(sample.instance))
        valuable = [item for item in everything if sample.f(frozenset([item])) > 0]
        self._examine(Problem(sample.instance.sizes, Oracle(sample.f, everything, False), valuable))
        self._in_block = cache(self._block_order)

    def _new_order(self, items: Items, packed: Items) -> Iterator[Step]:
        """Blocks do not affect each other, so the greedy order merges the listing's of each."""
        under = self._by_block(packed)
        parts = (
            self._in_block(part, under.get(at, ())) for at, part in self._by_block(items).items()
        )
        value = self.value(packed)
        for _, item, gain in merge(*parts):
            yield Step(item, gain, value)
            value += gain

    def _by_block(self, items: Items) -> dict[int, Items]:
        return {at: tuple(part) for at, part in groupby(items, lambda item: item // self._block)}

    def _block_order(self, items: Items, packed: Items) -> list[tuple[Fraction, int, Exact]]:
        steps = greedy.greedy_order(self.problem, items, packed)
        return [
            (_falling(step.gain, self.sizes[step.item]), step.item, step.gain) for step in steps
        ]


# Equal densities become one object, which makes comparing them quick.
@cache
def _falling(gain: Exact, size: Exact) -> Fraction:
    return Fraction(-gain) / size


class PublicFunctions(Specimen):
    """Lets a claim's predicate judge what users get."""

    def mgreedy(self, capacity: Exact) -> Items:
        return self._positions(subknap.mgreedy(self.instance, capacity))

    def agreedy(self, capacity: Exact) -> Items:
        return self._positions(subknap.agreedy(self.instance, capacity))

    def policy(self, capacity: Exact) -> Items:
        return self._positions(subknap.Policy(self.instance).pack(capacity))

    def _positions(self, packing: subknap.Packing) -> Items:
        return tuple(self.instance.positions(packing.items))


def on_varied(seed: int, twin: bool) -> Iterator[Case]:
    for sample in chain(awkward(), varied(seed, LISTED_ITEMS)):
        listings = Listings(sample)
        yield from _other_routes(sample, listings, _spread(listings.capacities(), 4))
    yield from _compared(chain(awkward(), varied(seed, VARIED_ITEMS)), twin)


def on_matrices(seed: int, twin: bool) -> Iterator[Case]:
    return _compared(matrices(seed, VARIED_ITEMS), twin)


def _compared(samples: Iterable[Sample], twin: bool) -> Iterator[Case]:
    for sample in samples:
        listings = Listings(sample)
        yield from _orders(sample, listings, twin)
        yield _curvature(sample, listings)
        expected = greedy.indispensable(listings.problem, listings.order)
        yield _same(sample, "indispensable", subknap.indispensable(sample.instance), expected)
        capacities = _spread(listings.capacities(), 12)
        yield from _packings(sample, listings, capacities, capacities)
        yield from (_bound(sample, listings, capacity) for capacity in _spread(capacities, 3))


def _spread(capacities: Sequence[Exact], count: int) -> list[Exact]:
    """The last, and up to this many of the others at even steps."""
    return [*capacities[: -1 : (len(capacities) - 2) // count + 1], capacities[-1]]


def on_large(seed: int, twin: bool) -> Iterator[Case]:
    for sample in large(seed):
        listings, total = Listings(sample), sum(sample.instance.sizes)
        yield from _orders(sample, listings, twin)
        yield _curvature(sample, listings)
        # The listing of the policy takes quadratic time in what it packs.
        yield from _packings(sample, listings, [total * 2 // 3], [min(total // 2, 2003)])
        yield _bound(sample, listings, min(total // 2, 2003))


def obey(predicates: Sequence[Predicate], seed: int, twin: bool) -> Iterator[Case]:
    """The twins are those of the claims."""
    drawn = (sample.instance for sample in varied(seed, STATEMENT_ITEMS, ["additive", "coverage"]))
    for instance in (subknap.load("example:figure-4"), *drawn):
        specimen = PublicFunctions(instance)
        for predicate in predicates:
            for cases in predicate.twins.values() if twin else [predicate.cases]:
                for case in cases(specimen):
                    yield case._replace(at={**case.at, "instance": specimen.instance})


def optima(seed: int, twin: bool) -> Iterator[Case]:
    kinds = ["additive", "coverage", "facility", "influence"]
    samples = chain(varied(seed, ENUMERATED_ITEMS, kinds), matrices(seed, ENUMERATED_ITEMS))
    for sample in samples:
        if not sample.name.endswith(("fractional", "dense facility, tenths")):
            continue
        instance = sample.instance
        largest, total = max(instance.sizes), sum(instance.sizes)
        for capacity in (largest + Fraction(total - largest) * part / 6 for part in range(4)):
            best = max(map(sample.f, _full_packings(instance.sizes, capacity)))
            found, packed = subknap.optimum(instance, capacity), subknap.agreedy(instance, capacity)
            bound = min(
                upper_bound(instance, capacity),
                subknap.bound(instance, packed, capacity).upper_bound,
            )
            holds = found.size <= capacity and found.upper_bound == found.value == best <= bound
            place = {"capacity": capacity, "found": found.value, "optimum": best, "bound": bound}
            yield Case(packed.value == best if twin else holds, {**place, "instance": instance})


def _full_packings(sizes: Sequence[Exact], capacity: Exact) -> Iterator[frozenset[int]]:
    """The sets that fit, but not with any further item. f is monotone, so one is optimal."""
    (room, *whole), _ = whole_multiples([capacity, *sizes])
    for mask, used in enumerate(subset_sums(whole)):
        left_out = (size for item, size in enumerate(whole) if not mask >> item & 1)
        if used <= room and all(used + size > room for size in left_out):
            yield frozenset(members(mask))


def _orders(sample: Sample, listings: Listings, twin: bool) -> Iterator[Case]:
    problem, instance = listings.problem, sample.instance
    order = [step.item for step in listings.order(problem, problem.items, ())]
    if twin:
        order.sort(key=lambda item: _falling(listings.value([item]), listings.sizes[item]))
    yield _same(sample, "greedy_order", subknap.greedy_order(instance), order)
    expected = policy.starting_policy(problem, problem.items, listings.order)
    yield _same(sample, "starting_policy", subknap.starting_policy(instance), expected)


def _curvature(sample: Sample, listings: Listings) -> Case:
    def kept_share(item: int) -> Fraction:
        start = item - item % sample.block
        block = frozenset(range(start, min(start + sample.block, len(sample.instance))))
        return Fraction(sample.f(block) - sample.f(block - {item}), sample.f(frozenset([item])))

    got, due = sample.instance.curvature, 1 - min(map(kept_share, listings.problem.items))
    return Case(
        got == due, {"function": "curvature", "sample": sample.name, "got": got, "due": due}
    )


def _packings(
    sample: Sample, listings: Listings, for_greedy: Iterable[Exact], for_policy: Iterable[Exact]
) -> Iterator[Case]:
    instance = sample.instance
    for capacity in for_greedy:
        for name, public in _GREEDY.items():
            listed = ALGORITHMS[name].listing(listings.problem, capacity, listings.order)
            yield _packs(sample, name, capacity, public(instance, capacity), listed)
            defined = _as_defined(listings, capacity, by_gain=name == "agreedy")
            words = f"the listing of {name}"
            yield _same(sample, words, instance.named(listed), defined, capacity=capacity)
    for capacity in for_policy:
        yield from _policy(sample, listings, capacity, "Policy", subknap.Policy(instance))


def _other_routes(sample: Sample, listings: Listings, capacities: list[Exact]) -> Iterator[Case]:
    """The public calls with `listing=True`, and the trace with and without it."""
    instance, listed_policy = sample.instance, subknap.Policy(sample.instance, listing=True)
    for capacity in capacities:
        yield from _policy(sample, listings, capacity, "Policy(listing=True)", listed_policy)
        for name, algorithm in ALGORITHMS.items():
            items = algorithm.listing(listings.problem, capacity, listings.order)
            got = {
                f"the trace of {name}": trace(instance, capacity, name).packing,
                f"the trace of {name}(listing=True)": (
                    trace(instance, capacity, name, listing=True).packing
                ),
            }
            if name in _GREEDY:
                got[f"{name}(listing=True)"] = _GREEDY[name](instance, capacity, listing=True)
            yield from (_packs(sample, route, capacity, got[route], items) for route in got)


def _policy(
    sample: Sample, listings: Listings, capacity: Exact, name: str, public: subknap.Policy
) -> Iterator[Case]:
    instance, (packed, asked) = sample.instance, listings.attempts(capacity)
    yield _packs(sample, f"{name}.pack", capacity, public.pack(capacity), packed)

    def run(_: Problem, fits: policy.Fits) -> list[int]:
        return instance.positions(public.run(lambda item: fits(*instance.positions([item]))).items)

    got, tried = map(instance.named, questioned(run, listings.problem, capacity))
    yield _same(sample, f"{name}.run", got, packed, capacity=capacity)
    yield _same(sample, f"the attempts of {name}.run", tried, asked, capacity=capacity)


def _bound(sample: Sample, listings: Listings, capacity: Exact) -> Case:
    bound = subknap.bound(sample.instance, [], capacity).upper_bound
    value = listings.value(listings.policy(capacity))
    place = {"function": "bound", "sample": sample.name, "capacity": capacity}
    return Case(bound >= value, {**place, "bound": bound, "packed": value})


def _packs(
    sample: Sample, function: str, capacity: Exact, got: subknap.Packing, items: Sequence[int]
) -> Case:
    case = _same(sample, function, got.items, items, capacity=capacity)
    value = sample.f(frozenset(items))
    holds = case.holds and (got.size, got.value) == (sample.instance.problem.size(items), value)
    return Case(holds, {**case.at, "value": got.value, "due": value})


def _as_defined(listings: Listings, capacity: Exact, by_gain: bool) -> list[int]:
    """The engine shares all of Algorithms 1 and 2 but the order with the listings."""
    fitting = [item for item in listings.problem.items if listings.sizes[item] <= capacity]
    order = [step.item for step in listings.order(listings.problem, fitting, ())]
    used = accumulate(listings.sizes[item] for item in order)
    k = len(list(takewhile(lambda size: size <= capacity, used)))
    prefix, missed, value = order[:k], order[k : k + 1], listings.value
    rival = value(prefix + missed) - value(prefix) if by_gain else value(missed)
    return prefix if value(prefix) >= rival else missed


def _same(
    sample: Sample, function: str, got: Sequence[Any], items: Sequence[int], **at: Exact
) -> Case:
    """Whether the names that a function gave are those of these items, and where they part."""
    expected = sample.instance.named(items)
    agreed = sum(1 for _ in takewhile(bool, map(lambda a, b: a == b, got, expected)))
    place: dict[str, Any] = {
        "function": function,
        "sample": sample.name,
        **at,
        "from_place": agreed + 1,
    }
    parts = {"got": got[agreed : agreed + 5], "expected": expected[agreed : agreed + 5]}
    place |= {key: f"[{', '.join(map(str, part))}]" for key, part in parts.items()}
    if len(sample.instance) <= MOST_SAVED_ITEMS and sample.instance.kind != "callable":
        place["instance"] = sample.instance
    return Case(list(got) == list(expected), place)
