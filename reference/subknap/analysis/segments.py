"""The result of a profile."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from subknap.display import Displayed
from subknap.instance import Instance
from subknap.numbers import Exact, simplest
from subknap.paper.alpha import alpha


@dataclass(frozen=True, slots=True)
class Segment:
    """The values at `capacity` and, unless the profile is sampled, on to the next segment."""

    capacity: Exact
    policy: Exact
    agreedy: Exact
    mgreedy: Exact
    optimum: Exact | None  # None if a sample only bounds it
    optimum_at_most: Exact
    greedy: Exact | None = None
    kawase: Exact | None = None
    # The values of users' algorithms, each of which is an attribute too.
    own: tuple[tuple[str, Exact], ...] = field(default=(), repr=False)

    def __getattr__(self, name: str) -> Any:
        if name != "own" and name in (values := dict(self.own)):
            return values[name]
        raise AttributeError(f"a segment has no attribute {name!r}")

    @property
    def ratio_at_least(self) -> Exact | None:
        """A certified lower bound on policy / optimum; None if nothing fits."""
        if self.optimum_at_most == 0:
            return None
        return simplest(Fraction(self.policy, self.optimum_at_most))

    @property
    def ratio(self) -> Exact | None:
        """policy / optimum; None if nothing fits or the optimum is not known."""
        return None if self.optimum is None else self.ratio_at_least


@dataclass(frozen=True)
class Robustness:
    """The least share of the optimum over all capacities, and the first capacity that gives it."""

    factor: Exact
    capacity: Exact


@dataclass(frozen=True)
class Profile(Displayed):
    """An instance at every capacity at which something fits or, if `sampled`, at some."""

    segments: tuple[Segment, ...] = field(repr=False)
    sampled: bool
    # The fields of a segment that hold an algorithm's value in this profile.
    algorithms: tuple[str, ...]
    # The factor of each algorithm. A sample says nothing of other capacities, so it has none.
    factors: dict[str, Robustness]
    # Of the algorithms, those that never see the capacity.
    policies: tuple[str, ...] = field(repr=False)
    # The curvature, or for a sample the instance: there the curvature can take longer than the
    # whole profile, so it is computed only when asked for.
    source: Exact | Instance = field(repr=False, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the curvature in place of the instance, whose f may be a lambda."""
        return vars(self) | {"source": self.curvature}

    @property
    def curvature(self) -> Exact:
        return self.source.curvature if isinstance(self.source, Instance) else self.source

    @property
    def has_cheap_curvature(self) -> bool:
        return not (isinstance(self.source, Instance) and self.source.function.is_costly)

    @cached_property
    def alpha(self) -> Decimal:
        return alpha(self.curvature)

    @property
    def robustness(self) -> Exact | None:
        """The robustness factor of the paper's policy; None for a sample."""
        return None if self.sampled else self.factors["policy"].factor

    @property
    def worst_capacity(self) -> Exact | None:
        return None if self.sampled else self.factors["policy"].capacity

    @property
    def lowest(self) -> Segment | None:
        """The first segment with the least `ratio_at_least`; None if nothing fits in any."""
        if not self.sampled:
            return next(s for s in self.segments if s.capacity == self.worst_capacity)
        rated = [segment for segment in self.segments if segment.optimum_at_most]
        return min(rated, key=lambda s: Fraction(s.policy, s.optimum_at_most), default=None)
