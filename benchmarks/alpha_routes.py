"""Ways to the digits of α(1/3). `alpha_routes.py ROUTE PLACES` times one in a fresh process."""

import sys
from collections.abc import Callable
from decimal import Decimal

import mpmath
from flint import arb, ctx, fmpz
from measuring import require, timed

from subknap import alpha

SPARE_PLACES = 20


def ours(places: int) -> Decimal:
    return alpha("1/3", places)


def lambert(places: int) -> Decimal:
    with ctx.workdps(places + SPARE_PLACES):
        w = (arb(4) / 3).exp().lambertw()
        nearest = (3 * (1 - 1 / w) * fmpz(10) ** places + 0.5).floor().unique_fmpz()
    return Decimal(f"{nearest}e-{places}")


def one_exp(places: int) -> None:
    with ctx.workdps(places):
        (arb(1) / 7).exp()


def findroot(places: int) -> Decimal:
    require(mpmath.libmp.BACKEND == "gmpy", "mpmath must run on gmpy2")
    with mpmath.workdps(places + SPARE_PLACES):
        c = mpmath.mpf(1) / 3

        def right_side(z: mpmath.mpf) -> mpmath.mpf:
            return (1 - z) / (1 + c * (1 - z))

        root = mpmath.findroot(lambda z: (1 - mpmath.exp(-c * z)) / c - right_side(z), 0.5)
        nearest = mpmath.nint(right_side(root) * mpmath.mpf(10) ** places)
        return Decimal(f"{fmpz(int(nearest))}e-{places}")


ROUTES: dict[str, Callable[[int], Decimal | None]] = {
    route.__name__: route for route in (ours, lambert, one_exp, findroot)
}

if __name__ == "__main__":
    print(*timed(lambda: ROUTES[sys.argv[1]](int(sys.argv[2]))))
