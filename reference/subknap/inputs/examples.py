"""The built-in instances, which `load` finds under names such as example:figure-4."""

import re
from collections.abc import Callable
from typing import NamedTuple

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.instance import Instance
from subknap.numbers import shown

EXAMPLE_PREFIX = "example:"


def _figure_4() -> Instance:
    return Instance.coverage(
        sizes={"i1": 5, "i2": 5, "i3": 12, "i4": 10},
        covers=[["a", "b"], ["c", "d"], ["f", "g"], ["b", "d", "e", "f"]],
        weights={"a": 4, "b": 8, "c": 3, "d": 4, "e": 4, "f": 4, "g": 8},
        capacity=11,
    )


def _fibonacci(count: int) -> Instance:
    """The family of Disser et al.: item i has the value n + i and the size F_n + F_i - 1."""
    numbers = [0, 1]
    while len(numbers) <= count:
        numbers.append(numbers[-2] + numbers[-1])
    items = range(1, count + 1)
    return Instance.additive(
        sizes={str(i): numbers[count] + numbers[i] - 1 for i in items},
        values=[count + i for i in items],
        capacity=2 * numbers[count],
    )


def _tightness() -> Instance:
    from subknap.paper.tightness import tight

    return tight("1/2", 5)


def _additive() -> Instance:
    return Instance.additive(
        sizes={"map": 1, "stove": 4, "tent": 12, "rope": 3, "camera": 6},
        values=[3, 10, 26, 4, 9],
        capacity=13,
    )


def _coverage() -> Instance:
    return Instance.coverage(
        sizes={"hall": 2, "stairs": 3, "roof": 8, "yard": 4, "cellar": 1},
        covers=[
            ["door", "lift"],
            ["lift", "landing", "window"],
            ["window", "gate", "shed", "drive", "garden"],
            ["gate", "door", "shed"],
            ["boiler"],
        ],
        weights={"door": 3, "gate": 2, "garden": 4},
        capacity=9,
    )


def _facility() -> Instance:
    return Instance.facility(
        sizes={"north": 3, "centre": 7, "south": 4, "port": 2},
        benefits=[
            {"hills": 9, "town": 4},
            {"hills": 5, "town": 10, "coast": 5, "farms": 6},
            {"town": 3, "coast": 6, "farms": 8},
            {"coast": 7},
        ],
        capacity=8,
    )


def _influence() -> Instance:
    return Instance.influence(
        sizes={"radio": 3, "posters": 2, "television": 9, "web": 4},
        reaches=[
            {"commuters": "1/2", "retirees": "1/4"},
            {"commuters": "1/4", "students": "1/4"},
            {"commuters": "1/2", "retirees": "9/10", "students": "1/5"},
            {"commuters": "1/5", "students": "4/5"},
        ],
        weights={"commuters": 60, "retirees": 40, "students": 20},
        capacity=10,
    )


def _table() -> Instance:
    return Instance.table({"a": 1, "b": 2, "c": 4}, [0, 3, 4, 6, 9, 11, 11, 12], capacity=4)


class Example(NamedTuple):
    description: str
    build: Callable[..., Instance]


# A name that ends in -N stands for a family, whose `build` takes the number of items.
EXAMPLES = {
    "figure-4": Example("the paper's Figure 4: no policy matches MGreedy everywhere", _figure_4),
    "fibonacci-N": Example(
        "any number of additive items: the best policy tends to 1/2", _fibonacci
    ),
    "tightness": Example("the instance that ends Section 3, for c = 1/2 and k = 5", _tightness),
    "additive": Example("five things for a rucksack", _additive),
    "coverage": Example("five places for a camera, and what each one sees", _coverage),
    "facility": Example("four sites for a depot, and their benefit to four regions", _facility),
    "influence": Example("four media, and their chances to reach three audiences", _influence),
    "table": Example("three items, with f given on all eight sets", _table),
}


def example(name: str) -> Instance:
    """The built-in of this name, without the prefix."""
    place = f"{EXAMPLE_PREFIX}{name}"
    family = re.fullmatch(r"(.+-)([1-9][0-9]*)", name)
    if name in EXAMPLES and not name.endswith("-N"):
        instance = EXAMPLES[name].build()
    elif family and f"{family[1]}N" in EXAMPLES:
        if len(family[2]) > 20 or int(family[2]) > limits.EXAMPLE_ITEMS:
            raise LimitError(f"{shown(place)}: N may be at most {limits.EXAMPLE_ITEMS:,}")
        instance = EXAMPLES[f"{family[1]}N"].build(int(family[2]))
    else:
        raise InputError(
            f"{shown(place)} is not a built-in; choose one of {', '.join(EXAMPLES)}, "
            "with a number from 1 in place of N"
        )
    instance.name = name
    return instance
