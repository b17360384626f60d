"""Record what an algorithm does and why, by watching a listing's calls of `order` and `fits`."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from subknap.api import Algorithm, algorithm_named, listed_problem
from subknap.engine.algorithms import lazy_order
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, ratio, simplest
from subknap.packing import Packing, packing_of
from subknap.paper import policy
from subknap.paper.greedy import Order, Step, greedy_order
from subknap.paper.problem import Problem

# Beyond these counts, a trace would grow with the square of the number of items.
_RIVALS_SHOWN = 8
_RANKS_SHOWN = 12

Action = Literal["discard", "order", "rank", "promote", "pack", "miss", "return"]
# A format string, followed by a number or a tuple of names for each {} in it.
Reason: TypeAlias = tuple[str, *tuple[Exact | tuple[Hashable, ...], ...]]


@dataclass(frozen=True)
class Event:
    """One step. `rivals` has the densities of the other candidates, if they are few."""

    action: Action
    reason: Reason
    item: Hashable | None = None
    gain: Exact | None = None
    size: Exact | None = None
    rivals: Mapping[Hashable, Exact] = field(default_factory=dict)

    @property
    def density(self) -> Exact | None:
        if self.gain is None or self.size is None:
            return None
        return simplest(ratio(self.gain, self.size))


class Trace(NamedTuple):
    packing: Packing
    events: Sequence[Event]


def trace(
    instance: Instance,
    capacity: NumberLike | None = None,
    algorithm: str = "policy",
    *,
    listing: bool = False,
) -> Trace:
    """Run the listing of one of `ALGORITHMS`, and record each decision.

    The greedy order is the lazy one, or with `listing` that of the listings too.
    """
    chosen = algorithm_named(algorithm)
    watcher = _Watcher(instance, instance.capacity_or_default(capacity), listing)
    packed = watcher.run_policy() if chosen.is_policy else watcher.run_greedy(chosen)
    return Trace(packing_of(instance, packed), tuple(watcher.events))


class _Watcher:
    def __init__(self, instance: Instance, capacity: Exact, listing: bool) -> None:
        self.source: Order = greedy_order if listing else lazy_order
        self.instance = instance
        self.problem = listed_problem(instance) if listing else instance.problem
        self.capacity = capacity
        self.events: list[Event] = []
        self.packed: list[int] = []
        self.room = capacity
        # The latest greedy order, as far as the listing has asked for it.
        self.candidates: set[int] = set()
        self.steps: list[Step] = []

    def order(self, problem: Problem, items: Iterable[int], on: Iterable[int]) -> Iterator[Step]:
        self.candidates, self.steps = set(items), []
        for step in self.source(problem, sorted(self.candidates), on):
            self.steps.append(step)
            yield step

    def run_greedy(self, algorithm: Algorithm) -> list[int]:
        result = algorithm.listing(self.problem, self.capacity, self.order)
        if oversized := [item for item in self.problem.items if item not in self.candidates]:
            self.say("discard", "{}: larger than the capacity", self.instance.named(oversized))
        for step, rivals in self.with_rivals(self.steps):
            fits = self.problem.sizes[step.item] <= self.room
            self.attempt(step.item, step.gain, fits, self.lead(step, rivals), rivals)
        if len(self.packed) == len(self.steps):
            self.finish("all that is left fits")
            return result
        missed = self.steps[-1]
        verb, worth = (
            ("would add {}", missed.gain)
            if algorithm.weighs == "gain"
            else ("is worth {} alone", self.problem.f.value([missed.item]))
        )
        name, prefix = self.instance.named([missed.item]), missed.prefix_value
        if result == self.packed:
            words = "the prefix: it is worth {}, and {} " + verb + ", no more"
            self.say("return", words, prefix, name, worth)
        else:
            words = "only {}: it " + verb + ", more than the prefix's {}"
            self.say("return", words, name, worth, prefix)
        return result

    def run_policy(self) -> list[int]:
        knapsack = policy.knapsack(self.problem, self.capacity)
        contents = self.problem.f.empty()
        sizes = self.problem.sizes

        def fits(item: int) -> bool:
            if self.steps:
                self.explain_order(first_tried=item)
            answer = knapsack(item)
            self.attempt(item, contents.gain(item), answer, ("next in order",), {})
            self.candidates.remove(item)
            if answer:
                contents.add(item)
            elif larger := sorted(i for i in self.candidates if sizes[i] >= sizes[item]):
                self.say(
                    "discard",
                    "{}: no smaller than {}",
                    self.instance.named(larger),
                    self.instance.named([item]),
                )
            return answer

        result = policy.adaptive_policy(self.problem, fits, self.order)
        self.finish("no item is left to try")
        return result

    def finish(self, words: str) -> None:
        size = self.instance.size
        if self.packed:
            self.say("return", words)
        elif worthless := tuple(n for n in self.instance.dropped if size([n]) <= self.capacity):
            self.say("return", "what fits is worth 0, and is never packed: {}", worthless)
        else:
            self.say("return", "nothing fits")

    def explain_order(self, first_tried: int) -> None:
        steps, self.steps = self.steps, []
        what = "update on top of what is packed" if self.packed else "starting policy"
        cut = f"; the first {_RANKS_SHOWN} of {len(steps):,}" if len(steps) > _RANKS_SHOWN else ""
        self.say("order", f"{what} (Algorithm {5 if self.packed else 3}){cut}")
        for step, rivals in self.with_rivals(steps[:_RANKS_SHOWN]):
            self.record("rank", self.lead(step, rivals), step.item, step.gain, rivals)
        if first_tried != steps[0].item:
            swap = next(step for step in steps if step.item == first_tried)
            reason = "the last to gain more than all before it ({})", swap.prefix_value
            self.record("promote", reason, swap.item, swap.gain, {})

    def with_rivals(self, steps: Sequence[Step]) -> Iterator[tuple[Step, dict[int, Exact]]]:
        prefix, left = self.problem.f.prefix(self.packed), set(self.candidates)
        for step in steps:
            left.remove(step.item)
            few = sorted(left) if len(left) <= _RIVALS_SHOWN else []
            yield step, {i: simplest(ratio(prefix.gain(i), self.problem.sizes[i])) for i in few}
            prefix.add(step.item)

    def lead(self, step: Step, rivals: Mapping[int, Exact]) -> Reason:
        density = ratio(step.gain, self.problem.sizes[step.item])
        tied = [item for item, other in rivals.items() if other == density]
        return (
            ("ties with {} and is listed first", self.instance.named(tied))
            if tied
            else ("densest",)
        )

    def attempt(
        self, item: int, gain: Exact, fits: bool, why: Reason, rivals: Mapping[int, Exact]
    ) -> None:
        verdict = "fits into" if fits else "too large for"
        reason = (f"{why[0]}, {verdict} the {{}} left", *why[1:], self.room)
        self.record("pack" if fits else "miss", reason, item, gain, rivals)
        if fits:
            self.packed.append(item)
            self.room -= self.problem.sizes[item]

    def record(
        self, action: Action, reason: Reason, item: int, gain: Exact, rivals: Mapping[int, Exact]
    ) -> None:
        names, size = self.instance.names, self.problem.sizes[item]
        named = {names[rival]: density for rival, density in rivals.items()}
        self.events.append(Event(action, reason, names[item], simplest(gain), size, named))

    def say(self, action: Action, words: str, *facts: Exact | tuple[Hashable, ...]) -> None:
        self.events.append(Event(action, (words, *facts)))
