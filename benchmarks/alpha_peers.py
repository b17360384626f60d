"""α beside Arb, mpmath and the time that sympy takes to load."""

import sys
from collections.abc import Iterator
from functools import partial

import alpha_routes
from measuring import SUBKNAP, Row, comparison, require, run_process, timed

LAMBERT = "Arb's `lambertw` on the closed form"
EXP = "one Arb `exp`"


def rows() -> Iterator[Row]:
    for places, rounds, peers in [(100_000, 3, ["findroot"]), (1_000_000, 3, [])]:
        work = f"α(1/3), {places:,} places"
        first = _first_calls(places, rounds, ["ours", "lambert", "one_exp", *peers])
        yield comparison(work, LAMBERT, first["ours"], first["lambert"], at_most=0.5)
        yield comparison(work, EXP, first["ours"], first["one_exp"], at_most=2.5)
        if peers:
            peer = "`mpmath.findroot`, gmpy2"
            yield comparison(work, peer, first["ours"], first["findroot"], faster_by=30)
        later = _later_calls(places, 5)
        work += ", repeated"
        yield comparison(work, LAMBERT, later["ours"], later["lambert"], at_most=0.5)
        yield comparison(work, EXP, later["ours"], later["one_exp"], at_most=2.5)
    yield _whole_process()


def _first_calls(places: int, rounds: int, routes: list[str]) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {route: [] for route in routes}
    answers = set()
    for _ in range(rounds):
        for route in routes:
            run = run_process(sys.executable, alpha_routes.__file__, route, places)
            seconds, answer = run.output.split()
            times[route].append(float(seconds))
            answers.add(answer)
    require(len(answers - {"None"}) == 1, f"all routes must give the same {places} places")
    return times


def _later_calls(places: int, rounds: int) -> dict[str, list[float]]:
    """In this process, once Arb has its tables of logarithms for the precision."""
    routes = ["ours", "lambert", "one_exp"]
    for route in ["lambert", "ours", "ours", "ours"]:
        alpha_routes.ROUTES[route](places)
    times: dict[str, list[float]] = {route: [] for route in routes}
    answers = set()
    for _ in range(rounds):
        for route in routes:
            seconds, answer = timed(partial(alpha_routes.ROUTES[route], places))
            times[route].append(seconds)
            answers.add(answer)
    require(len(answers - {None}) == 1, f"all routes must give the same {places} places")
    return times


def _whole_process() -> Row:
    pairs = [
        (run_process(SUBKNAP, "alpha", "1/2"), run_process(sys.executable, "-c", "import sympy"))
        for _ in range(7)
    ]
    require(all("0.41892198764" in ours.output for ours, _ in pairs), "α(1/2) = 0.41892198764…")
    return comparison(
        "`subknap alpha 1/2`, whole process",
        '`python -c "import sympy"`',
        [ours.seconds for ours, _ in pairs],
        [theirs.seconds for _, theirs in pairs],
        at_most=1,
    )
