"""The functions that users call, against the listings and the proved statements.

Coq proves the engine on exact numbers and on any f that keeps to its interface. These checks cover
what lies around that: the way from a public call to the engine, and the library's kinds of f.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from heapq import merge
from itertools import accumulate, chain, groupby, takewhile
from operator import eq
from typing import Any

import subknap
from subknap.analysis.trace import trace
from subknap.numbers import Exact, whole_multiples
from subknap.objectives.oracle import Oracle
from subknap.objectives.table import members
from subknap.objectives.tabulation import subset_sums
from subknap.optima import upper_bound
from subknap.paper import greedy, policy
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem
from subknap_proofs.claim import Case, Predicate
from subknap_proofs.self_checks import samples
from subknap_proofs.self_checks.samples import Sample
from subknap_proofs.testing.specimen import Items, Specimen, questioned

VARIED_ITEMS = 12
# The listings take cubic time.
LISTED_ITEMS = 5
# More than the optimum's general search takes alone, and few enough to go through all sets.
ENUMERATED_ITEMS = 13
STATEMENT_ITEMS = 8

_PACKERS: dict[str, Callable[..., subknap.Packing]] = {
    "mgreedy": subknap.mgreedy,
    "agreedy": subknap.agreedy,
    "policy": lambda instance, capacity, **how: subknap.Policy(instance, **how).pack(capacity),
}


def on_varied(seed: int, twin: bool) -> Iterator[Case]:
    yield from _compared(chain(samples.awkward(), samples.varied(seed, VARIED_ITEMS)), twin)
    for listings in map(Listings, chain(samples.awkward(), samples.varied(seed, LISTED_ITEMS))):
        for capacity in _spread(listings.capacities(), 3):
            yield from listings.check_packings(capacity, listing=True)
            yield from listings.check_traces(capacity)


def on_matrices(seed: int, twin: bool) -> Iterator[Case]:
    return _compared(samples.matrices(seed, VARIED_ITEMS), twin)


def _compared(drawn: Iterable[Sample], twin: bool) -> Iterator[Case]:
    for listings in map(Listings, drawn):
        yield from listings.check_orders_and_curvature(twin)
        expected = greedy.indispensable(listings.problem, listings.order)
        yield listings.same("indispensable", subknap.indispensable(listings.instance), expected)
        capacities = _spread(listings.capacities(), 6)
        yield from chain.from_iterable(map(listings.check_packings, capacities))
        yield listings.check_bound(capacities[len(capacities) // 2])


def _spread(capacities: Sequence[Exact], count: int) -> list[Exact]:
    """The last, and up to this many of the others at even steps."""
    return [*capacities[: -1 : (len(capacities) - 2) // count + 1], capacities[-1]]


def on_large(seed: int, twin: bool) -> Iterator[Case]:
    for listings in map(Listings, samples.large(seed)):
        yield from listings.check_orders_and_curvature(twin)
        total = sum(listings.sizes)
        yield from listings.check_packings(total * 2 // 3, ["agreedy"])
        # The listing of the policy takes quadratic time in what it packs.
        yield from listings.check_packings(small := min(total // 3, 503), ["mgreedy", "policy"])
        yield listings.check_bound(small)


def obey(predicates: Sequence[Predicate], seed: int, twin: bool) -> Iterator[Case]:
    """Try these claims, or their false twins, on what the public functions return."""
    drawn = (
        one.instance for one in samples.varied(seed, STATEMENT_ITEMS, ["additive", "coverage"])
    )
    for specimen in map(PublicFunctions, chain([subknap.load("example:figure-4")], drawn)):
        for predicate in predicates:
            for cases in predicate.twins.values() if twin else [predicate.cases]:
                for case in cases(specimen):
                    yield case._replace(at={**case.at, "instance": specimen.instance})


def optima(seed: int, twin: bool) -> Iterator[Case]:
    kinds = ["additive", "coverage", "facility", "influence"]
    plain = samples.varied(seed, ENUMERATED_ITEMS, kinds, ["fractional"])
    matrix = samples.matrix(seed, ENUMERATED_ITEMS, "tenths", "facility", "dense")
    for _, instance, f, _ in (*plain, matrix):
        largest, total = max(instance.sizes), sum(instance.sizes)
        for capacity in (largest + Fraction(total - largest) * part / 6 for part in range(4)):
            best = max(map(f, _full_packings(instance.sizes, capacity)))
            found, packed = subknap.optimum(instance, capacity), subknap.agreedy(instance, capacity)
            certified = subknap.bound(instance, packed, capacity).upper_bound
            bound = min(upper_bound(instance, capacity), certified)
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


class PublicFunctions(Specimen):
    """Lets a claim's predicate judge what users get."""

    def __init__(self, instance: subknap.Instance) -> None:
        super().__init__(instance)
        for name in _PACKERS:
            setattr(self, name, cache(partial(self._packed, name)))

    def _packed(self, name: str, capacity: Exact) -> Items:
        return tuple(self.instance.positions(_PACKERS[name](self.instance, capacity).items))


class Listings(Specimen):
    """The listings on a sample's plain formula, with none of the library's own kinds of f.

    Each `check_` method holds public functions, on the sample's instance, against them.
    """

    def __init__(self, sample: Sample) -> None:
        self._name, self.instance, self._formula, self._block = sample
        everything = range(len(sample.instance))
        valuable = [item for item in everything if sample.f(frozenset([item])) > 0]
        self._examine(Problem(sample.instance.sizes, Oracle(sample.f, everything, False), valuable))
        self._in_block, self._due = cache(self._block_order), cache(self._due_packing)

    def check_orders_and_curvature(self, twin: bool) -> Iterator[Case]:
        problem, instance, f = self.problem, self.instance, self._formula
        order = [step.item for step in self.order(problem, problem.items, ())]
        if twin:
            order.sort(key=lambda item: _falling(self.value([item]), self.sizes[item]))
        yield self.same("greedy_order", subknap.greedy_order(instance), order)
        expected = policy.starting_policy(problem, problem.items, self.order)
        yield self.same("starting_policy", subknap.starting_policy(instance), expected)
        due = 1 - min(
            Fraction(f(block) - f(block - {item}), f(frozenset([item])))
            for block in map(frozenset, self._by_block(tuple(problem.items)).values())
            for item in block
        )
        place = {"function": "curvature", "sample": self._name, "due": due}
        yield Case(instance.curvature == due, {**place, "got": instance.curvature})

    def check_packings(
        self, capacity: Exact, names: Iterable[str] = _PACKERS, listing: bool = False
    ) -> Iterator[Case]:
        instance, route = self.instance, "(listing=True)" if listing else ""
        for name in names:
            got = _PACKERS[name](instance, capacity, listing=listing)
            yield self._packs(name + route, got, name, capacity)

        def run(_: Problem, fits: policy.Fits) -> list[int]:
            public = subknap.Policy(instance, listing=listing)
            return instance.positions(public.run(lambda j: fits(*instance.positions([j]))).items)

        if "policy" in names:
            packed, tried = map(instance.named, questioned(run, self.problem, capacity))
            due, asked = self._due("policy", capacity)
            yield self.same(f"Policy{route}.run", packed, due, capacity=capacity)
            yield self.same(f"the attempts of Policy{route}.run", tried, asked, capacity=capacity)

    def check_traces(self, capacity: Exact) -> Iterator[Case]:
        for name in _PACKERS:
            for listing in (False, True):
                got = trace(self.instance, capacity, name, listing=listing).packing
                yield self._packs(f"the trace of {name}({listing=})", got, name, capacity)

    def check_bound(self, capacity: Exact) -> Case:
        bound = subknap.bound(self.instance, [], capacity).upper_bound
        value = self.value(self._due("policy", capacity)[0])
        place = {"function": "bound", "sample": self._name, "capacity": capacity}
        return Case(bound >= value, {**place, "bound": bound, "packed": value})

    def same(self, function: str, got: Sequence[Any], items: Sequence[int], **at: Exact) -> Case:
        """Whether the names that a function gave are those of these items, and where they part."""
        expected = self.instance.named(items)
        agreed = sum(takewhile(bool, map(eq, got, expected)))
        place = {"function": function, "sample": self._name, **at, "from_place": agreed + 1}
        parts = {"got": got[agreed : agreed + 5], "expected": expected[agreed : agreed + 5]}
        place |= {key: f"[{', '.join(map(str, part))}]" for key, part in parts.items()}
        # A sample in several blocks is large, so it is only named.
        if len(self.instance) == self._block and self.instance.kind != "callable":
            place["instance"] = self.instance
        return Case(tuple(got) == expected, place)

    def _packs(self, function: str, got: subknap.Packing, name: str, capacity: Exact) -> Case:
        items, _ = self._due(name, capacity)
        case, value = self.same(function, got.items, items, capacity=capacity), self.value(items)
        holds = case.holds and (got.size, got.value) == (self.problem.size(items), value)
        return Case(holds, {**case.at, "value": got.value, "due": value})

    def _due_packing(self, name: str, capacity: Exact) -> tuple[list[int], list[int]]:
        """What an algorithm must pack, and what the policy must try.

        The engine runs the very code of Algorithms 1 and 2, so their rules are written anew here.
        """
        if name == "policy":
            return self.attempts(capacity)
        fitting = [item for item in self.problem.items if self.sizes[item] <= capacity]
        order = [step.item for step in self.order(self.problem, fitting, ())]
        k = sum(used <= capacity for used in accumulate(self.sizes[item] for item in order))
        prefix, missed, value = order[:k], order[k : k + 1], self.value
        rival = value(prefix + missed) - value(prefix) if name == "agreedy" else value(missed)
        return prefix if value(prefix) >= rival else missed, []

    def _new_order(self, items: Items, packed: Items) -> Iterator[Step]:
        """The listing's orders of the blocks, merged. Blocks do not affect each other."""
        under, blocks = self._by_block(packed), self._by_block(items)
        value = self.value(packed)
        for _, item, gain in merge(*(self._in_block(blocks[b], under.get(b, ())) for b in blocks)):
            yield Step(item, gain, value)
            value += gain

    def _by_block(self, items: Items) -> dict[int, Items]:
        return {at: tuple(part) for at, part in groupby(items, lambda item: item // self._block)}

    def _block_order(self, items: Items, packed: Items) -> list[tuple[Fraction, int, Exact]]:
        steps = greedy.greedy_order(self.problem, items, packed)
        return [(_falling(gain, self.sizes[item]), item, gain) for item, gain, _ in steps]


# Equal densities become one object, which makes comparing them quick.
@cache
def _falling(gain: Exact, size: Exact) -> Fraction:
    return Fraction(-gain) / size
