"""Seeded matrices on which floats go wrong, as arrays and as dictionaries of exact numbers."""

from fractions import Fraction

import numpy
from scipy.sparse import csr_array

from subknap import Instance


def _neighbours(dtype):
    def draw(rng, shape):
        """Rows that differ in the last bit."""
        row = rng.random(shape[1]).astype(dtype)
        return numpy.nextafter(row, rng.integers(0, 2, shape).astype(dtype))

    return draw


def _permuted(dtype):
    def draw(rng, shape):
        """Equal sums, which floats round differently."""
        row = rng.random(shape[1]).astype(dtype)
        return numpy.array([rng.permutation(row) for _ in range(shape[0])])

    return draw


ENTRIES = {
    "uniform": lambda rng, shape: rng.random(shape),
    "tenths": lambda rng, shape: rng.integers(0, 11, shape) / 10,
    "tenths in float32": lambda rng, shape: (rng.integers(0, 11, shape) / 10).astype("f4"),
    "float16": lambda rng, shape: rng.random(shape).astype("f2"),
    "duplicate rows": lambda rng, shape: rng.random((3, shape[1]))[rng.integers(0, 3, shape[0])],
    "neighbours": _neighbours("f8"),
    "neighbours in float32": _neighbours("f4"),
    "permuted": _permuted("f8"),
    "permuted in float32": _permuted("f4"),
    "subnormal": lambda rng, shape: rng.integers(0, 12, shape) * 5e-324,
    "subnormal float32": lambda rng, shape: (rng.integers(0, 12, shape) * 1e-45).astype("f4"),
    "huge range": lambda rng, shape: 10.0 ** -rng.integers(0, 320, shape),
    "nearly sure": lambda rng, shape: 1 - rng.integers(0, 4, shape) * 2.0**-53,
    "zeros and ones": lambda rng, shape: rng.integers(0, 2, shape, dtype="u1"),
}
# What facility location takes instead, beyond probabilities.
LARGER = {
    "huge range": lambda rng, shape: 10.0 ** rng.integers(-320, 309, shape),
    "nearly sure": lambda rng, shape: numpy.finfo(float).max * rng.choice([1, 0.7, 0.3], shape),
    "zeros and ones": lambda rng, shape: rng.integers(0, 3, shape) + 2**62,
}
SIZES = [[1], [1, 2, 3], [1, 4, 30, 200], [Fraction(1, 3), 1], [10**400], [Fraction(1, 10**400), 1]]


def twins(rng, kind, entries, count, width):
    """The same instance twice. The second reads each entry as the text that NumPy prints."""
    draw = LARGER.get(entries) if kind == "facility" and rng.random() < 0.7 else None
    cells = (draw or ENTRIES[entries])(rng, (count, width))
    if rng.random() < 0.5:
        cells = cells * (rng.random(cells.shape) < 0.6)
    choices = SIZES[rng.integers(len(SIZES))]
    sizes = [choices[place] for place in rng.integers(len(choices), size=count)]
    given = csr_array(cells) if rng.random() < 0.4 and cells.dtype != "f2" else cells
    rows = [dict(enumerate(map(str, row))) for row in cells]
    if kind == "facility":
        return Instance.facility(sizes, given), Instance.facility(sizes, rows)
    options = [0, 1, 50, Fraction(1, 3), 1e-30, 10**200]
    weights = [options[place] for place in rng.integers(rng.integers(2, 7), size=width)]
    weights = weights if rng.random() < 0.6 else None
    return Instance.influence(sizes, given, weights), Instance.influence(sizes, rows, weights)
