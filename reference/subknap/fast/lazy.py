"""The greedy order with lazily evaluated gains."""

import heapq
from collections.abc import Iterable, Iterator

from subknap.greedy import Step
from subknap.numbers import ratio
from subknap.problem import Problem


def lazy_order(problem: Problem, items: Iterable[int], packed: Iterable[int]) -> Iterator[Step]:
    """Gains only fall, so an item that leads with an up-to-date density is the densest."""
    prefix = problem.f.prefix(packed)
    sizes = problem.sizes
    heap = [(-ratio(prefix.gain(item), sizes[item]), item, 0) for item in items]
    heapq.heapify(heap)
    taken = 0
    while heap:
        _, item, evaluated_at = heap[0]
        gain = prefix.gain(item)
        if evaluated_at == taken:
            heapq.heappop(heap)
            yield Step(item, gain, prefix.value)
            prefix.add(item)
            taken += 1
        else:
            heapq.heapreplace(heap, (-ratio(gain, sizes[item]), item, taken))
