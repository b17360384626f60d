"""The functions that users call, against the listings and the proved statements."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from heapq import merge
from itertools import accumulate, chain, groupby, takewhile
from typing import Any

import subknap
from subknap.api import ALGORITHMS
from subknap.instance import Instance
from subknap.numbers import Exact
from subknap.objectives.oracle import Oracle
from subknap.optima.solving import upper_bound
from subknap.paper import greedy, policy
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem
from subknap_proofs.claim import Case, Predicate
from subknap_proofs.self_checks.samples import Sample, large, matrices, rewinding, varied
from subknap_proofs.testing.specimen import Items, Specimen, questioned

VARIED_ITEMS = 20
# More than the optimum's general search takes alone, and few enough to go through all sets.
ENUMERATED_ITEMS = 13
STATEMENT_ITEMS = 10
# A witness with more items is named, not saved.
MOST_SAVED_ITEMS = 100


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
    return _compared(chain(varied(seed, VARIED_ITEMS), [rewinding()]), twin)


def on_matrices(seed: int, twin: bool) -> Iterator[Case]:
    return _compared(matrices(seed, VARIED_ITEMS), twin)


def _compared(samples: Iterable[Sample], twin: bool) -> Iterator[Case]:
    for sample in samples:
        listings = Listings(sample)
        yield from _orders(sample, listings, twin)
        yield _curvature(sample, listings)
        expected = greedy.indispensable(listings.problem, listings.order)
        yield _same(sample, "indispensable", subknap.indispensable(sample.instance), expected)
        everything = listings.capacities()
        capacities = [*everything[:: len(everything) // 12 + 1], everything[-1]]
        yield from _packings(sample, listings, capacities, capacities)


def on_large(seed: int, twin: bool) -> Iterator[Case]:
    for sample in large(seed):
        listings, total = Listings(sample), sum(sample.instance.sizes)
        yield from _orders(sample, listings, twin)
        yield _curvature(sample, listings)
        # The listing of the policy takes quadratic time in what it packs.
        yield from _packings(sample, listings, [total * 2 // 3], [min(total // 2, 2003)])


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
        instance, specimen = sample.instance, Specimen(sample.instance)
        largest, total = max(instance.sizes), sum(instance.sizes)
        for capacity in (largest + Fraction(total - largest) * part / 6 for part in range(4)):
            found, best = subknap.optimum(instance, capacity), specimen.optimum(capacity)
            packed = subknap.agreedy(instance, capacity)
            bounds = (
                upper_bound(instance, capacity),
                subknap.bound(instance, packed, capacity).upper_bound,
            )
            holds = found.size <= capacity and found.upper_bound == found.value == best <= min(
                bounds
            )
            place = {
                "capacity": capacity,
                "found": found.value,
                "optimum": best,
                "bound": min(bounds),
            }
            yield Case(packed.value == best if twin else holds, {**place, "instance": instance})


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

    def packs(name: str, capacity: Exact, got: subknap.Packing, items: Sequence[int]) -> Case:
        expected = subknap.Packing(
            tuple(items), listings.problem.size(items), listings.value(items)
        )
        case = _same(sample, name, got.items, items, capacity=capacity)
        return Case(got == expected, {**case.at, "value": got.value, "due": expected.value})

    for capacity in for_greedy:
        for name, public in (("mgreedy", subknap.mgreedy), ("agreedy", subknap.agreedy)):
            listed = ALGORITHMS[name].listing(listings.problem, capacity, listings.order)
            yield packs(name, capacity, public(instance, capacity), listed)
            defined = _as_defined(listings, capacity, by_gain=name == "agreedy")
            yield _same(sample, f"the listing of {name}", listed, defined, capacity=capacity)
    for capacity in for_policy:
        packed, asked = listings.attempts(capacity)
        yield packs("Policy.pack", capacity, subknap.Policy(instance).pack(capacity), packed)
        got = questioned(_public_run(instance), listings.problem, capacity)
        yield _same(sample, "Policy.run", got[0], packed, capacity=capacity)
        yield _same(sample, "the attempts of Policy.run", got[1], asked, capacity=capacity)
        bound, value = subknap.bound(instance, [], capacity).upper_bound, listings.value(packed)
        place = {"function": "bound", "sample": sample.name, "capacity": capacity}
        yield Case(bound >= value, {**place, "bound": bound, "packed": value})


def _public_run(instance: Instance) -> Callable[[Problem, policy.Fits], list[int]]:
    return lambda _, fits: instance.positions(subknap.Policy(instance).run(fits).items)


def _as_defined(listings: Listings, capacity: Exact, by_gain: bool) -> list[int]:
    """The fast engine shares all of Algorithms 1 and 2 but the order with the listings."""
    fitting = [item for item in listings.problem.items if listings.sizes[item] <= capacity]
    order = [step.item for step in listings.order(listings.problem, fitting, ())]
    used = accumulate(listings.sizes[item] for item in order)
    k = len(list(takewhile(lambda size: size <= capacity, used)))
    prefix, missed, value = order[:k], order[k : k + 1], listings.value
    rival = value(prefix + missed) - value(prefix) if by_gain else value(missed)
    return prefix if value(prefix) >= rival else missed


def _same(
    sample: Sample, function: str, got: Sequence[Any], expected: Sequence[int], **at: Exact
) -> Case:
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
