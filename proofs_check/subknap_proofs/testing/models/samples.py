"""The instances on which axioms and statements are evaluated."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random

from subknap.inputs.loading import load
from subknap.instance import Instance
from subknap.numbers import Exact
from subknap.objectives.table import Table, tabulate
from subknap.paper.problem import Problem
from subknap.paper.tightness import tight
from subknap_proofs.testing.models.interpretation import Interpretation, TightParameters
from subknap_proofs.testing.specimen import Specimen

_ANY_TIGHT = (Fraction(1, 2), Fraction(3, 5), Fraction(1, 20))


def fixed_models() -> Iterator[Interpretation]:
    """Between them they meet every statement's hypotheses and refute every false twin."""
    yield from _models(load("example:figure-4"), [4, 11, 15, 22, 32])
    # Items that are swapped to the front, then overtaken in the second and in the first place.
    chain = Instance.additive([1, 3, 5, 7, 9], [10, 24, 45, 66, 99])
    yield from _models(chain, [3, 6, 8, 12])
    # δ falls in the first iteration, and the items overlap.
    overlap = Instance.coverage([1, 1, 3, 4], map(list, ["abcd", "def", "ghijk", "aghijl"]))
    yield from _models(overlap, [4, 5, 6])
    yield from _models(Instance.coverage([1, 1, 2], [[0], [0], [0, 1]]), [1, 2, 4])
    yield from _models(Instance.additive([2], [1]), [1, 2])
    for c, k in ((Fraction(1), 4), (Fraction(1, 2), 1)):
        shipped = tight(c, k)
        yield from _models(shipped, [1], tight_parameters(shipped))
    # In exact balance, and far above it.
    yield from _tight_models(Fraction(1), Fraction(2, 5), Fraction(1, 15), 1)
    yield from _tight_models(Fraction(0), Fraction(19, 20), Fraction(1, 20), 3)
    # Above the root, as the limit asks; and below it, where i_(k+1) wins.
    for c, z in (
        (Fraction(1, 2), Fraction(3, 5)),
        (Fraction(0), Fraction(3, 5)),
        (Fraction(1), Fraction(1, 5)),
    ):
        yield from _tight_models(c, z, Fraction(1, 20), 2)
    # A submodular g that is negative and not monotone, and one that is not submodular.
    (three,) = _models(Instance.additive([1, 1, 1], [1, 2, 3]), [1])
    yield replace(three, set_function=lambda items: -1 - len(items) ** 2)
    yield replace(three, set_function=lambda items: (0, 2, 2, 3)[len(items)])


def arbitrary_models(seed: int) -> Iterator[Interpretation]:
    """No axiom restricts B, S* or the tightness parameters, so here they make no sense."""
    random = Random(f"arbitrary/{seed}")
    senseless = [Fraction(number, 2) for number in (-4, -1, 0, 1, 2, 5)]
    # At B = 3 the whole set is worth a hundred times what fits.
    lopsided = Instance.additive([1, 2, 9], [1, 1, 198])
    for place, instance in enumerate(
        [lopsided, load("example:figure-4"), Instance.additive([2], [1])]
    ):
        sane, items = next(_models(instance, [3])), instance.problem.items
        some = frozenset(random.sample(items, random.randint(1, len(items))))
        capacities = [3, -1, 0, sum(instance.sizes[:2]), sum(instance.sizes) + 1]
        for turn, capacity in enumerate(capacities, start=place):
            c, z, epsilon = (senseless[(turn + shift) % len(senseless)] for shift in (0, 2, 3))
            optimum = (frozenset(items), frozenset(), some)[turn % 3]
            yield replace(sane, capacity=capacity, optimum=optimum, tight=(c, z, epsilon))


def random_models(seed: int, count: int) -> Iterator[Interpretation]:
    """Coverage with private elements; near-equal densities over sizes of a wide range."""
    random = Random(f"models/{seed}")
    for _ in range(count):
        sizes = [random.choice([1, 1, 2, 3, 5, 8, 13]) for _ in range(random.randint(2, 5))]
        weights = {item: size * random.randint(3, 5) for item, size in enumerate(sizes)}
        weights |= {-shared: random.choice([0, 1, 4, 12]) for shared in (1, 2, 3)}
        covers = [
            [item, *random.sample([-1, -2, -3], random.randint(0, 2))] for item in range(len(sizes))
        ]
        covered = {element: weights[element] for cover in covers for element in cover}
        yield from _models(
            Instance.coverage(sizes, covers, covered), [random.randint(1, sum(sizes))]
        )


def tight_parameters(instance: Instance) -> TightParameters:
    """Those of a tightness instance, read off its curvature and its sizes."""
    k = len(instance) - 2
    z = Fraction(k * instance.sizes[0])
    return Fraction(instance.curvature), z, instance.sizes[k] - 1 + z


def _tight_models(c: Fraction, z: Fraction, epsilon: Fraction, k: int) -> Iterator[Interpretation]:
    sizes = [*[z / k] * k, 1 - z + epsilon, Fraction(1)]
    values = [size * (1 - c * z / k) ** place for place, size in enumerate(sizes[:-1])]
    return _models(Instance.tightness(sizes, [*values, 1], c), [1], (c, z, epsilon))


def _models(
    instance: Instance,
    capacities: list[Exact],
    parameters: TightParameters = _ANY_TIGHT,
) -> Iterator[Interpretation]:
    """One model for each capacity and each of its optimal sets."""
    values = tabulate(instance.function, len(instance))
    problem = Problem(instance.sizes, Table(values), range(len(instance)))
    specimen = Specimen(instance)
    for capacity in capacities:
        for optimal in specimen.optimal_sets(capacity):
            yield Interpretation(problem, capacity, frozenset(optimal), parameters)
