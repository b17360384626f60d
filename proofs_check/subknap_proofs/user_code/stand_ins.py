"""Running a user's function on a symbolic instance, which offers the public interface.

Our own algorithms are answered by their listings, which `verify` compares with the engine.
"""

import signal
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any, NamedTuple, NoReturn

from subknap import api as algorithms
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, Number, exact, in_unit_interval, non_negative, simplest
from subknap.objectives.table import members
from subknap.optima import Optimum, optimum
from subknap.overriding import OVERRIDES
from subknap.packing import Packing
from subknap.paper import greedy, policy
from subknap.paper.alpha import alpha_bounds, at_least_alpha
from subknap.paper.problem import Problem, without_worthless
from subknap_proofs.processes.workers import Killed
from subknap_proofs.symbolic.forms import Atom, Symbolic
from subknap_proofs.symbolic.paths import Explorer, Unsettled
from subknap_proofs.symbolic.space import OTHER, Shape
from subknap_proofs.user_code.quantities import (
    Curvature,
    Doubts,
    as_fraction,
    as_term,
    is_quantity,
)

# α is irrational. It is followed between rational bounds, on ever narrower ranges of the curvature.
_alpha_bounds = cache(partial(alpha_bounds, bits=20))
_CURVATURE_HALVINGS = 6


class Ending(NamedTuple):
    """How a path ended. Without a doubt, every instance that takes it returns or raises alike."""

    result: Any
    raised: bool
    doubt: str | None


def fatal_fault(killed: Killed, seconds: float) -> str:
    """What a user's function did if its worker ended during a call."""
    return f"hangs: no answer in {seconds:g} s" if killed.at_limit else f"crashes: {killed}"


class Follower:
    """Runs a function `(instance, capacity)` on symbolic numbers, in a worker's main thread.

    The items are numbered. Unlike text, numbers come out of a set in one order in every process.
    """

    def __init__(self, shape: Shape, seconds: float, first_name: int = 0) -> None:
        self.explorer = Explorer(shape)
        self.space = self.explorer.space
        self.doubts = Doubts(self.explorer)
        self.is_stuck = False  # a path ran out of time, as the others probably would
        self._seconds = seconds
        self._decide, self.space.algebra.decide = self.space.algebra.decide, self._watched
        names = range(first_name, first_name + shape.items)
        self.naming = Instance.additive(dict.fromkeys(names, 1), [1] * shape.items)

    def run(self, function: Callable[[Any, Any], Any], capacity: Number) -> Ending:
        """Run the function down the explorer's current path."""
        self.doubts.first = None
        given = self.doubts.quantity(capacity)
        try:
            with self._time_limit():
                result = function(_StandIn(_Path(self), given), given)
        except BaseException:
            return Ending(None, True, self.doubts.first)
        return Ending(result, False, self.doubts.first)

    def _watched(self, atom: Atom) -> bool:
        if self.space.shape.scalable and self.space.group(atom.form) == OTHER:
            algebra = self.space.algebra
            if any(name in algebra.products or name in algebra.quotients for name, _ in atom.form):
                self.doubts.stop("compares products of values, which no linear program can")
        try:
            return self._decide(atom)
        except (Exception, Unsettled) as reason:
            self._give_up(f"could not be followed: {reason}")

    def _give_up(self, what: str) -> NoReturn:
        self.is_stuck = True
        self.doubts.stop(what)

    @contextmanager
    def _time_limit(self) -> Iterator[None]:
        """Interrupt a run that hangs. A kill would lose its path, and so the instance for it."""
        if not hasattr(signal, "setitimer"):
            yield
            return
        signal.signal(signal.SIGVTALRM, lambda *_: self._give_up("did not end on symbolic numbers"))
        signal.setitimer(signal.ITIMER_VIRTUAL, self._seconds, self._seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)


class _Path:
    """The symbolic instance on the current path. It wraps each number that it hands out."""

    def __init__(self, follower: Follower) -> None:
        self.doubts, self.naming = follower.doubts, follower.naming
        self.everything = follower.space.inputs.problem
        self.optima: dict[Any, Optimum] = {}
        self._choices = 0

    @cached_property
    def problem(self) -> Problem:
        return without_worthless(self.everything.sizes, self.everything.f)

    def size(self, items: Iterable[int]) -> Any:
        size = self.everything.size(items)
        return self.doubts.quantity(size) if type(size) is Symbolic else simplest(size)

    def value(self, items: Iterable[int]) -> Any:
        return self.doubts.quantity(self.everything.f.value(items))

    def packing(self, items: list[int]) -> Packing:
        return Packing(self.naming.named(items), self.size(items), self.value(items))

    def either_way(self) -> bool:
        """Fork the path on a new symbol, so that both answers are followed."""
        self._choices += 1
        return self.doubts.algebra.symbol(f"choice{self._choices}") > 0


class _StandIn:
    """What the user's function gets for an `Instance`. Any attribute not here leaves a doubt."""

    __slots__ = ("_path", "capacity", "names", "sizes")

    def __init__(self, path: _Path, capacity: Any) -> None:
        self._path, self.capacity = path, capacity
        self.names = path.naming.names
        self.sizes = tuple(path.size([item]) for item in path.everything.items)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return Instance

    def __len__(self) -> int:
        return len(self.names)

    def __copy__(self) -> "_StandIn":
        return _StandIn(self._path, self.capacity)

    def __getattr__(self, name: str) -> NoReturn:
        self._path.doubts.stop(f"needs the instance's `{name}`")

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self.__slots__:
            self._path.doubts.stop(f"keeps `{name}` on the instance")
        object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        self._path.doubts.note("turns the instance into text")
        return "<Instance>"

    def value(self, items: Iterable[Hashable]) -> Any:
        return self._path.value(self._path.naming.positions(items))

    def size(self, items: Iterable[Hashable]) -> Any:
        return self._path.size(self._path.naming.positions(items))

    def gain(self, item: Hashable, given: Iterable[Hashable] = ()) -> Any:
        base = list(given)
        return self.value([*base, item]) - self.value(base)

    @property
    def dropped(self) -> tuple[Hashable, ...]:
        kept = self._path.problem.items
        return tuple(name for item, name in enumerate(self.names) if item not in kept)

    @property
    def curvature(self) -> Any:
        f, items = self._path.problem.f, self._path.problem.items
        shares = list(zip(f.last_gains(items), f.single_values(items), strict=True))
        return Curvature(self._path.doubts, shares) if len(items) > 1 else 0

    def capacity_or_default(self, capacity: Any) -> Any:
        known = self.capacity if capacity is None else capacity
        if not is_quantity(known):
            return self._path.naming.capacity_or_default(known)
        if as_term(known) < 0:
            non_negative(-1, "capacity")
        return known


class _Optimum(Optimum):
    """Which of several optimal sets `optimum` returns is not promised, so each gets a path.

    That fork waits until the items or their size are asked for.
    """

    def __getattr__(self, name: str) -> Any:
        if name not in ("items", "size"):
            raise AttributeError(name)
        path, fitting, best = vars(self)["_found"]
        *others, last = (items for items in fitting if path.problem.f.value(items) >= best)
        chosen = path.packing(next((items for items in others if path.either_way()), last))
        vars(self).update(items=chosen.items, size=chosen.size)
        return vars(self)[name]


def _optimum(instance: _StandIn, capacity: Any = None, *, time_limit: Any = None) -> Optimum:
    path, known = instance._path, _capacity(instance, capacity)
    if time_limit is not None:
        path.doubts.stop("gives the optimum a time limit")
    if (key := known.form if type(known) is Symbolic else known) not in path.optima:
        problem = path.problem
        sets = ([problem.items[i] for i in members(m)] for m in range(1 << len(problem.items)))
        fitting = [items for items in sets if problem.size(items) <= known]
        maximal = (items for items in fitting if not any({*items} < {*o} for o in fitting))
        best = max(map(problem.f.value, maximal))
        found = path.optima[key] = object.__new__(_Optimum)
        value = path.doubts.quantity(best)
        vars(found).update(value=value, upper_bound=value, _found=(path, fitting, best))
    return path.optima[key]


def _capacity(instance: _StandIn, capacity: Any) -> Number:
    known = instance.capacity_or_default(capacity)
    return as_term(known) if is_quantity(known) else known


def _pack(
    algorithm: algorithms.Algorithm, instance: _StandIn, capacity: Any = None, **_: Any
) -> Any:
    path, known = instance._path, _capacity(instance, capacity)
    return path.packing(algorithm.listing(path.problem, known))


def _run_policy(owner: Any, fits: Callable[[Any], bool]) -> Packing:
    path: _Path = owner.instance._path
    return path.packing(policy.adaptive_policy(path.problem, lambda i: fits(path.naming.names[i])))


def _at_least_alpha(ratio: Any, c: Any) -> bool:
    """Decide by bisecting c. This uses that α falls as c grows, as the claim alpha-root says."""
    doubts: Doubts = (ratio if is_quantity(ratio) else c)._doubts
    ratio = ratio if is_quantity(ratio) else exact(ratio, "ratio")
    low: Exact
    high: Exact
    if not is_quantity(c):
        low = high = in_unit_interval(c, "curvature")
    elif type(c) is Curvature or 0 <= as_term(c) <= 1:
        low, high = 0, 1
    else:
        raise InputError("curvature: must lie between 0 and 1")
    for _ in range(_CURVATURE_HALVINGS):
        if ratio >= _alpha_bounds(low)[1]:
            return True
        # On a path that no instance takes, any answer will do, and this one saves many forks.
        if not doubts.explorer.possible() or ratio < _alpha_bounds(high)[0]:
            return False
        middle = Fraction(low + high, 2)
        low, high = (middle, high) if c >= middle else (low, middle)
    doubts.note("compares α(c), which is irrational, with a ratio that may lie very near it")
    return False


def _names_by(listing: Callable[[Problem], Iterable[int]]) -> Callable[..., Any]:
    return lambda instance: instance._path.naming.named(listing(instance._path.problem))


_ANSWERS: dict[Callable[..., Any], Callable[..., Any]] = {
    algorithms.Algorithm.pack: _pack,
    algorithms.Policy.run: _run_policy,
    algorithms.greedy_order: _names_by(lambda p: policy.update_policy(p, p.items, ())),
    algorithms.starting_policy: _names_by(lambda p: policy.starting_policy(p, p.items)),
    algorithms.indispensable: _names_by(greedy.indispensable),
    optimum: _optimum,
    at_least_alpha: _at_least_alpha,
}


def _if_symbolic(answer: Callable[..., Any]) -> Callable[..., Any]:
    def is_symbolic(argument: Any) -> bool:
        about = argument.instance if type(argument) is algorithms.Policy else argument
        return type(about) is _StandIn or (answer is _at_least_alpha and is_quantity(about))

    def override(body: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        chosen = answer if any(map(is_symbolic, (*arguments, *options.values()))) else body
        return chosen(*arguments, **options)

    return override


@contextmanager
def answering_symbolically() -> Iterator[None]:
    """Have our public functions, and `Fraction(a, b)`, take symbolic arguments. For a worker."""
    plain_new = vars(Fraction)["__new__"]

    def new(cls: type, numerator: Any = 0, denominator: Any = None, **options: Any) -> Any:
        if is_quantity(numerator) or is_quantity(denominator):
            return as_fraction(numerator, denominator)
        return plain_new(cls, numerator, denominator, **options)

    OVERRIDES.update({function: _if_symbolic(answer) for function, answer in _ANSWERS.items()})
    Fraction.__new__ = staticmethod(new)  # type: ignore[method-assign]
    try:
        yield
    finally:
        Fraction.__new__ = plain_new  # type: ignore[method-assign]
        OVERRIDES.clear()
