"""Comparing the coordinates that the paper plots with certified bounds on the true values."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from subknap_proofs.claim import Case, Check
from subknap_proofs.testing.enclosures import Bounds, are_within


class Coordinate(NamedTuple):
    printed: str
    true: Bounds
    at: Mapping[str, Any]

    def is_within(self, limit: Fraction, moved_by: Fraction | int) -> bool | None:
        printed = Fraction(self.printed) + moved_by
        return are_within((printed, printed), self.true, limit)


def all_within(coordinates: Callable[[], Iterable[Coordinate]], tolerance: str) -> Check[[]]:
    """The check of a figure. Its twin moves each coordinate, to show that each one is compared."""
    limit = Fraction(tolerance)

    def cases(moved_by: Fraction | int = 0) -> Iterator[Case]:
        for point in coordinates():
            yield Case(point.is_within(limit, moved_by), {**point.at, "printed": point.printed})

    def some_survives_a_move() -> Iterator[Case]:
        moved = (case for by in (2 * limit, -2 * limit) for case in cases(by))
        survives = any(case.holds is not False for case in moved)
        yield Case(survives, {"moved_by": 2 * limit})

    return Check(
        cases,
        finding=f"every plotted coordinate is within {tolerance} of its certified value",
        twins={"some coordinate still is when moved by twice that": some_survives_a_move},
        complete=True,
    )
