"""Figure 3: the two lower bounds g and h in the proof of Theorem 3.6, and where they cross."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from subknap_proofs.claim import Claim
from subknap_proofs.paper.definitions.plotted import Coordinate, all_within
from subknap_proofs.testing.enclosures import (
    Bounds,
    compare_greedy_share,
    greedy_share_bounds,
    sign_change,
)

# As Klimm and Knaack plot them, by (c, y), for z = -0.1, 0, …, 0.6.
Z = [Fraction(step, 10) for step in range(-1, 7)]
G = {
    ("0", "0"): "-0.1 0 0.1 0.2 0.3 0.4 0.5 0.6",
    ("0", "0.25"): "0.175 0.25 0.325 0.4 0.475 0.55 0.625 0.7",
    ("0", "0.5"): "0.45 0.5 0.55 0.6 0.65 0.7 0.75 0.8",
    ("0.5", "0"): "-0.102 0 0.0975 0.190 0.279 0.363 0.442 0.518",
    ("0.5", "0.25"): "0.186 0.25 0.311 0.37 0.427 0.483 0.536 0.588",
    ("0.5", "0.5"): "0.475 0.5 0.525 0.55 0.576 0.6025 0.63 0.658",
    ("1", "0"): "-0.105 0 0.0952 0.181 0.2592 0.3297 0.3935 0.4512",
    ("1", "0.25"): "0.197 0.25 0.298 0.341 0.382 0.42 0.456 0.4912",
    ("1", "0.5"): "0.4998 0.5 0.5002 0.5013 0.5042 0.51 0.518 0.5312",
}
H = {
    ("0", "0"): "1.1 1 0.9 0.8 0.7 0.6 0.5 0.4",
    ("0", "0.25"): "0.825 0.75 0.675 0.6 0.525 0.45 0.375 0.3",
    ("0", "0.5"): "0.55 0.5 0.45 0.4 0.35 0.3 0.25 0.2",
    ("0.5", "0"): "0.71 0.667 0.621 0.5714 0.5185 0.4615 0.4 0.333",
    ("0.5", "0.25"): "0.621 0.5833 0.5431 0.5 0.4537 0.404 0.35 0.2917",
    ("0.5", "0.5"): "0.532 0.5 0.4655 0.4286 0.3889 0.346 0.3 0.25",
    # One curve stands for all three values of y.
    **dict.fromkeys(
        product(["1"], ["0", "0.25", "0.5"]), "0.524 0.5 0.474 0.444 0.412 0.375 0.333 0.2857"
    ),
}
DOTS = {
    ("0", "0"): ("0.5", "0.5"),
    ("0", "0.25"): ("0.333", "0.5"),
    ("0", "0.5"): ("0", "0.5"),
    ("0.5", "0"): ("0.470", "0.4189"),
    ("0.5", "0.25"): ("0.325", "0.4415"),
    ("0.5", "0.5"): ("0", "0.5"),
    ("1", "0"): ("0.4428", "0.3578"),
    ("1", "0.25"): ("0.3406", "0.3973"),
    ("1", "0.5"): ("0", "0.5"),
}
BISECTIONS = 40


def bonus(c: Fraction, y: Fraction, z: Fraction) -> Fraction:
    """The part of g beyond (1 - e^(-cz)) / c."""
    return (1 - c * z) * (1 - z) * y


def g(c: Fraction, y: Fraction, z: Fraction) -> Bounds:
    low, high = greedy_share_bounds(c, z)
    return low + bonus(c, y, z), high + bonus(c, y, z)


def h(c: Fraction, y: Fraction, z: Fraction) -> Fraction:
    return (1 - z) * (1 - (1 - c) * y) / (1 + c * (1 - z))


def crossing(c: Fraction, y: Fraction) -> Bounds:
    """An interval of z across which g - h changes sign."""

    def is_past(z: Fraction) -> bool:
        return compare_greedy_share(c, z, h(c, y, z) - bonus(c, y, z)) >= 0

    return sign_change(is_past, Z[0], Z[-1], BISECTIONS)


def coordinates() -> Iterator[Coordinate]:
    for key, (dot_z, dot_height) in DOTS.items():
        c, y = map(Fraction, key)
        for z, printed_g, printed_h in zip(Z, G[key].split(), H[key].split(), strict=True):
            place = {"c": c, "y": y, "z": z}
            yield Coordinate(printed_g, g(c, y, z), {"curve": "g", **place})
            yield Coordinate(printed_h, (h(c, y, z), h(c, y, z)), {"curve": "h", **place})
        low, high = crossing(c, y)
        yield Coordinate(dot_z, (low, high), {"curve": "the dot's z", "c": c, "y": y})
        # h falls in z, so its values at the ends enclose its value at the crossing.
        height = h(c, y, high), h(c, y, low)
        yield Coordinate(dot_height, height, {"curve": "the dot's height", "c": c, "y": y})


CLAIM = Claim(
    id="figure-3",
    position=(6, 3),
    title="Figure 3",
    summary="The plotted curves and dots are those of g and h",
    statement=(
        "For c = 0, 1/2, 1 and y = 0, 1/4, 1/2, the curves of Figure 3 are the two lower bounds g "
        "and h from the proof of Theorem 3.6, with f(S*) = B = 1, and its dots are where they "
        "cross, each coordinate to within 6e-4."
    ),
    formulas=(
        r"g(y, z) = \dfrac{1 - e^{-cz}}{c} + (1 - cz)(1 - z)\,y",
        r"h(y, z) = \dfrac{(1 - z)\,(1 - (1 - c)\,y)}{1 + c\,(1 - z)}",
    ),
    check=all_within(coordinates, "6e-4"),
)
