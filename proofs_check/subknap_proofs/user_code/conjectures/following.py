"""A conjecture on every instance with a given number of items. This runs in a worker."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from time import process_time

from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact
from subknap_proofs.drawing.instances import whole_multiples
from subknap_proofs.symbolic.paths import Undecided
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.symbolic.walks import Walk
from subknap_proofs.symbolic.witnesses import Point
from subknap_proofs.user_code.conjectures.trials import Conjecture, Failure, Posed
from subknap_proofs.user_code.stand_ins import Ending, Follower, answering_symbolically

# An instance of a path is first tried with whole numbers up to each of these, to be easy to read.
_ROUNDED_TO = (3, 5, 8, 12, 20, 50, 100)


@dataclass
class Followed:
    """What the paths showed. Without a failure or a doubt, the conjecture holds on all of them."""

    paths: int = 0
    met: int = 0
    is_met: bool = False  # by an instance, since some paths are taken by none
    failure: Failure | None = None
    doubt: str | None = None
    division: str | None = None
    seconds: float = 0.0
    is_stuck: bool = False


def follow(posed: Posed, items: int, seconds: float) -> Followed:
    """Follow every path on instances whose items have the default names 0, 1, …"""
    start, found = process_time(), Followed()
    conjecture = Conjecture(posed)
    walk = None
    try:
        shape = Shape(items, None, posed.curvature, worthless=True)
        walk = _ConjectureWalk(conjecture, Follower(shape, posed.timeout), found)
        with answering_symbolically():
            walk.advance(lambda: process_time() < start + seconds)
        if walk.pending:
            raise Undecided(f"the time limit came before the last path for {items} items")
    except Undecided as reason:
        found.doubt = str(reason)
    if walk is not None:
        found.paths, found.failure = walk.paths, walk.failure
        found.division, found.is_stuck = walk.follower.doubts.division, walk.follower.is_stuck
        found.doubt = walk.doubt or found.doubt
    found.doubt = conjecture.doubt() or found.doubt
    found.seconds = process_time() - start
    return found


class _ConjectureWalk(Walk[Ending, Failure]):
    most_unconfirmed = 40

    def __init__(self, conjecture: Conjecture, follower: Follower, found: Followed) -> None:
        super().__init__(follower.explorer)
        self.follower, self._conjecture, self._found = follower, conjecture, found

    def run(self) -> Ending:
        return self.follower.run(self._conjecture.holds, self.explorer.inputs.capacity)

    def examine(self, ending: Ending | Exception) -> None:
        assert isinstance(ending, Ending), ending
        self._found.met += ending.result is not None
        if ending.result is False or ending.raised or (ending.doubt and not self.doubt):
            unconfirmed = (
                f"it {'raises' if ending.raised else 'fails'} on a path that the solver did not "
                "rule out, though on no instance that was found for it"
            )
            self.suspect(ending.doubt or unconfirmed, is_false=ending.result is False)
        elif ending.result and self._conjecture.hypothesis is not None and not self._found.is_met:
            self.try_instances()
        if self.follower.is_stuck:
            self.doubt = self.doubt or ending.doubt
            self.pending.clear()

    def replay(self, point: Point) -> Failure | None:
        for instance in self._instances_near(point):
            outcome = self._conjecture.trial(instance)
            if isinstance(outcome, Failure):
                return outcome
            self._found.is_met |= outcome
        return None

    def _instances_near(self, point: Point) -> Iterator[Instance]:
        """The point itself comes last. Rounding it, or even scaling it, may leave the path."""
        space = self.explorer.space
        lengths = [point(length) for length in (*space.sizes, space.inputs.capacity)]
        exact: list[Sequence[Exact]] = [lengths, point.values()]
        whole: list[Sequence[Exact]] = [whole_multiples(numbers) for numbers in exact]
        rounded = ([_rounded(numbers, top) for numbers in whole] for top in _ROUNDED_TO)
        for (*sizes, capacity), values in (*rounded, whole, exact):
            with suppress(InputError):
                instance = Instance.table(sizes, values, capacity=capacity)
                if capacity and instance.curvature <= space.shape.curvature:
                    yield instance


def _rounded(numbers: Sequence[Exact], top: int) -> Sequence[Exact]:
    return [round(Fraction(number * top, max(*numbers, top))) for number in numbers]
