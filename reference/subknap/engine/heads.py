"""The items that the first loop of Algorithm 4 tries, without starting afresh after each miss.

The head of a starting policy is its last swap item, one that gains more than the prefix before
it is worth, or else its first item. Two facts save work:

- No swap item comes once the prefix is worth as much as the most valuable single item.
- All items before a swap item are smaller than it (Lemma 4.2 (i)). They outlast its miss, so
  the next greedy order starts with them, and only the steps from the swap item on are undone.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from subknap.engine.lazy import Candidates
from subknap.engine.ranking import Entry
from subknap.numbers import Number
from subknap.objectives.base import Prefix, Screened
from subknap.objectives.deadline import check_deadline
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem

if TYPE_CHECKING:
    from subknap.engine.screening import ScreenedCandidates


class _Fork(NamedTuple):
    """A first item or a swap item, and where to go back to if it misses."""

    step: Step
    prefix_length: int
    history_length: int


def heads(problem: Problem) -> Iterator[tuple[int, Sequence[int]]]:
    """Each Π(1) in turn while nothing fits, with the items before it in the greedy order.

    The list of those items is reused, so it holds only until the next head is asked for.
    """
    candidates: _RewindableCandidates | ScreenedCandidates
    if isinstance(problem.f, Screened):
        from subknap.engine import screening

        candidates = screening.ScreenedCandidates(problem, problem.items, rewindable=True)
        most_valuable = _MostValuable(problem, problem.f.float_singles.tolist())
    else:
        candidates = _RewindableCandidates(problem)
        most_valuable = _MostValuable(problem, problem.single_values)
    path = _Path(problem)
    forks: list[_Fork] = []
    while True:
        may_fork = not path.items or path.prefix.value < most_valuable.value
        if may_fork and (step := candidates.take_densest(path.prefix)):
            if not path.items or step.gain > step.prefix_value:
                forks.append(_Fork(step, len(path.items), len(candidates.history)))
            path.add(step)
        elif forks:
            head, prefix_length, history_length = forks.pop()
            path.shorten(prefix_length, head.prefix_value)
            yield head.item, path.items
            candidates.rewind(history_length)
            candidates.discard_from(problem.sizes[head.item])
            most_valuable.discard_from(problem.sizes[head.item])
        else:
            return


class _Path:
    """A greedy prefix that can be shortened again."""

    def __init__(self, problem: Problem) -> None:
        self._f = problem.f
        self._undo: list[Callable[[], None] | None] = []
        self.items: list[int] = []
        self.prefix = problem.f.empty()

    def add(self, step: Step) -> None:
        self._undo.append(self.prefix.undoer(step.item))
        self.prefix.add_with_gain(step.item, step.gain)
        self.items.append(step.item)

    def shorten(self, length: int, value: Number) -> None:
        undone = self._undo[length:]
        del self.items[length:], self._undo[length:]
        for undo in reversed(undone):
            if undo is None:
                self.prefix = self._f.prefix(self.items)
                return
            undo()
        self.prefix.value = value


class _RewindableCandidates(Candidates):
    """Keeps the entries that it replaces, since a shorter prefix needs its own bounds back."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, problem.items)
        self.history: list[Entry] = []
        # For an item that was looked at: its one entry that counts, or None if it is taken.
        self._valid: dict[int, Entry | None] = {}

    def take_densest(self, prefix: Prefix) -> Step | None:
        check_deadline()
        entry = self._queue.pop()
        while entry is not None:
            item = self._item(entry)
            if self._valid.get(item, entry) is not entry:
                entry = self._queue.pop()
            elif self._too_large is not None and self._sizes[item] >= self._too_large:
                self._count_skip()
                entry = self._queue.pop()
            else:
                self.history.append(entry)
                gain = prefix.gain(item)
                current = self._valid[item] = self._entry(item, gain)
                entry = self._queue.push_pop(current)
                if entry is current:
                    self._valid[item] = None
                    return Step(item, gain, prefix.value)
        return None

    def rewind(self, history_length: int) -> None:
        """Go back to the moment when the history was this long."""
        earliest = {self._item(entry): entry for entry in reversed(self.history[history_length:])}
        del self.history[history_length:]
        self._valid.update(earliest)
        for entry in earliest.values():
            self._queue.push(entry)


class _MostValuable:
    """The largest f({j}), or ceiling on it, among the items that are not discarded."""

    def __init__(self, problem: Problem, singles: Sequence[Number]) -> None:
        self._problem, self._singles = problem, singles
        self._ascending: list[int] | None = None
        self.value = max(map(singles.__getitem__, problem.items), default=0)

    def discard_from(self, size: Number) -> None:
        sizes, singles = self._problem.sizes, self._singles
        if self._ascending is None:
            self._ascending = [item for item in self._problem.items if sizes[item] < size]
            self._ascending.sort(key=singles.__getitem__)
        while self._ascending and sizes[self._ascending[-1]] >= size:
            self._ascending.pop()
        self.value = singles[self._ascending[-1]] if self._ascending else 0
