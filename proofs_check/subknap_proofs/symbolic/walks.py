"""The one loop over a program's paths, for `verify`, `check` and `worst-case`.

A path that looks wrong proves nothing, since perhaps no instance takes it. So the solver is asked
for instances on it, and the program runs on those in exact arithmetic.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable
from typing import ClassVar, Generic, TypeVar

from subknap_proofs.symbolic.paths import Explorer
from subknap_proofs.symbolic.witnesses import NoInstance, Point, points_on_path

Result = TypeVar("Result")
Failure = TypeVar("Failure")


class Walk(ABC, Generic[Result, Failure]):
    """Once nothing is `pending`, and there is no `failure` and no `doubt`, every path was fine."""

    # So many paths of one sort may look wrong without an instance that shows it.
    most_unconfirmed: ClassVar[int]

    def __init__(self, explorer: Explorer, prefixes: Iterable[str] = ("",)) -> None:
        self.explorer = explorer
        self.pending = list(prefixes)
        self.paths = self.comparisons = 0
        self.failure: Failure | None = None
        self.doubt: str | None = None
        self._unconfirmed: Counter[bool] = Counter()

    @abstractmethod
    def run(self) -> Result:
        """Run the program once, on the explorer's symbolic numbers."""

    @abstractmethod
    def examine(self, result: Result | Exception) -> None:
        """Take note of how the current path ended, and call `suspect` if that looks wrong."""

    @abstractmethod
    def replay(self, point: Point) -> Failure | None:
        """Run the program on the exact numbers of the point."""

    def advance(self, goes_on: Callable[[], bool]) -> None:
        """Follow at least one more path, and further ones for as long as `goes_on()`."""
        for result in self.explorer.walk(self.run, self.pending):
            self.paths += 1
            self.comparisons += self.explorer.comparisons
            self.examine(result)
            if self.failure is not None or self._unconfirmed[True] == self.most_unconfirmed:
                self.pending.clear()
            if not goes_on():
                return

    def suspect(self, doubt: str, *, is_false: bool = True) -> None:
        """Turn the current path into a failure or a doubt, unless no instance takes it.

        Too many doubts end the walk if the program was plainly false on their paths. If it only
        could not be followed, the walk goes on, since another path may still show a failure.
        """
        if self._unconfirmed[is_false] < self.most_unconfirmed and self.try_instances():
            self._unconfirmed[is_false] += 1
            if self.failure is None:
                self.doubt = self.doubt or doubt

    def try_instances(self) -> bool:
        """Replay the current path until an instance fails. False only if no instance takes it."""
        try:
            for point in points_on_path(self.explorer):
                self.failure = self.replay(point)
                if self.failure is not None:
                    break
        except NoInstance:
            return False
        return True
