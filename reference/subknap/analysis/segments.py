"""The result of a profile."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from subknap.numbers import Exact, simplest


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
class Profile:
    """An instance at every capacity at which something fits or, if `sampled`, at some."""

    segments: tuple[Segment, ...] = field(repr=False)
    sampled: bool
    # The fields of a segment that hold an algorithm's value in this profile.
    algorithms: tuple[str, ...]
    # For each algorithm. A sample says nothing of other capacities, so it has none.
    factors: dict[str, Robustness]
    curvature: Exact
    alpha: Decimal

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
