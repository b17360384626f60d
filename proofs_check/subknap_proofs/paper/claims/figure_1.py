"""Figure 1: the curve α(c), and the level of Kawase et al."""

from collections.abc import Iterator
from fractions import Fraction

from subknap_proofs.claim import Claim
from subknap_proofs.paper.definitions.plotted import Coordinate, all_within
from subknap_proofs.testing.enclosures import alpha_enclosure, greedy_share_bounds

# As Klimm and Knaack plot them, for c = 0, 0.1, …, 1.
CURVE = "0.5 0.4818 0.4647 0.4485 0.4333 0.4189 0.4053 0.3925 0.3803 0.3687 0.3578"
KAWASE_LEVEL = "0.0602"


def coordinates() -> Iterator[Coordinate]:
    for step, printed in enumerate(CURVE.split()):
        c = Fraction(step, 10)
        yield Coordinate(printed, alpha_enclosure(c, 40), {"curve": "α", "c": c})
    low, high = greedy_share_bounds(1, 1)
    yield Coordinate(KAWASE_LEVEL, (2 * low / 21, 2 * high / 21), {"curve": "Kawase et al."})


CLAIM = Claim(
    id="figure-1",
    position=(6, 1),
    title="Figure 1",
    summary="The plotted curve is α(c)",
    statement=(
        "The points of Figure 1 are α(c) for c = 0, 0.1, …, 1, and its lower line is the factor "
        "2(1 − 1/e)/21 of Kawase et al., each to within 5e-5."
    ),
    formulas=(
        r"|\,\mathrm{plotted}(c) - \alpha(c)\,| \leq 5 \cdot 10^{-5}"
        r" \quad (c = 0,\ 0.1,\ \ldots,\ 1)",
    ),
    check=all_within(coordinates, "5e-5"),
)
