"""Programs that use each construct of the translated subset, and the arguments to run them on."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import Annotated, NamedTuple

from subknap.numbers import Number, ratio

LISTS = [[], [7], [3, 1, 2], [2, 5, 2, -1, 5]]
PLACES = [-7, -4, -3, -1, 0, 1, 3, 9]
NUMBERS = [0, 2, -3, Fraction(2), Fraction(-7, 3)]
OFFSET = -3


class Pair(NamedTuple):
    place: int
    share: Number


@dataclass(frozen=True)
class Shelf:
    items: Sequence[int]
    limit: int

    def low(self, margin: int) -> list[int]:
        return [item for item in self.items if item + margin < self.limit]


def index(xs: Sequence[int], i: int) -> int:
    return xs[i]


def part(xs: Sequence[int], start: int, stop: int) -> Sequence[int]:
    return xs[start:stop]


def open_parts(xs: Sequence[int], i: int) -> list[int]:
    own = list(xs)
    return own[i:] + [99] + own[:i] + own[:]  # noqa: RUF005


def extremes_among_equals(xs: Sequence[int]) -> tuple[int, int]:
    places = range(len(xs))
    return max(places, key=lambda i: xs[i]), min(places, key=lambda i: xs[i] * xs[i])


def extremes_with_defaults(xs: Sequence[int]) -> tuple[int, int]:
    return max(xs, default=100), min([x * xs[1] for x in xs if x != 2], default=100)


def failing_key(xs: Sequence[int]) -> int:
    return max(xs, key=lambda x: ratio(1, x - 7))


def sorting(xs: Sequence[int]) -> list[int]:
    return sorted(xs)


def removal(xs: Sequence[int], x: int) -> list[int]:
    own = list(xs)
    own.remove(x)
    return own


def a_changed_copy(xs: Sequence[int]) -> tuple[list[int], list[int], list[int]]:
    first = list(xs)
    second = list(first)
    third = first[:]
    first.append(1)
    second.append(2)
    return first, second, third


def two_names_for_a_list_that_stays(xs: Sequence[int]) -> tuple[list[int], list[int]]:
    first = list(xs)
    second = first
    first = first + [1]  # noqa: RUF005
    return first, second


def _copy(xs: Iterable[int]) -> list[int]:
    return list(xs)


def changed_after_a_call(xs: Sequence[int]) -> tuple[list[int], list[int]]:
    own = list(xs)
    seen = _copy(own)
    own.append(0)
    return own, seen


def _past_the_end(xs: Sequence[int]) -> Iterator[int]:
    i = 0
    while True:
        yield xs[i]
        i += 1


def abandoned_before_it_fails(xs: Sequence[int], wanted: int) -> int:
    for place, x in enumerate(_past_the_end(xs)):
        if x == wanted:
            return place
    return -1


def _squares() -> Iterator[int]:
    i = 0
    while True:
        yield i * i
        i += 1


def abandoned_though_endless(bound: int) -> list[int]:
    found: list[int] = []
    for square in _squares():
        if square > bound:
            return found
        found.append(square)
    return found


def _until_negative(xs: Sequence[int]) -> Iterator[int]:
    for x in xs:
        if x < 0:
            return
        yield x
        yield -x


def doubled(
    xs: Sequence[int], source: Callable[[Sequence[int]], Iterator[int]] = _until_negative
) -> list[int]:
    return [2 * x for x in source(xs)]


def given_argument(xs: Sequence[int]) -> list[int]:
    return doubled(xs, _past_the_end)


def nested_loops(xs: Sequence[int], bound: int) -> tuple[int, int, int]:
    total = 0
    x = -9
    for x in xs:
        if x == 2:
            continue
        y = x
        while y > 0:
            y -= 1
            if y == bound:
                continue
            total += y
        total *= 2
    return total, x, len(range(bound))


def rebound_while_iterated(xs: Sequence[int]) -> list[int]:
    own = list(xs)
    for x in own:
        own = [x + y for y in own]
    return own


def inner_variables_stay_inside(xs: Sequence[int]) -> tuple[int, list[int]]:
    x = 50
    twice = [x + x for x in xs]
    return x + max([0, 1], key=lambda x: -x), twice


def short_circuits(xs: Sequence[int], i: int) -> tuple[bool, bool]:
    return i < len(xs) and xs[i] > 2, not xs or xs[0] != 7


def first_error_wins(xs: Sequence[int], i: int) -> Number:
    return xs[i] + ratio(1, len(xs)) + max(xs[2:])


def zipped(xs: Sequence[int], ys: Sequence[int]) -> list[int]:
    return [x - y for x, y in zip(xs, ys, strict=True)]


def zip_is_lazy(xs: Sequence[int], ys: Sequence[int]) -> int:
    for place, (x, y) in enumerate(zip(xs, ys, strict=True), start=-1):
        if x < y:
            return place
    return 9


def arithmetic(x: Number, y: Number) -> list[Number]:
    return [x + y, x - y, x * y, -x, 1 - y, ratio(x, y), ratio(1, 3)]


def comparisons(x: Number, y: Number) -> list[bool]:
    return [x < y, x <= y, x > y, x >= y, x == y, x != y]


def comparisons_of_ints(x: int, y: int) -> list[bool]:
    return [x < y, x <= y, x > y, x >= y, x == y, x != y]


def _last_above(xs: Sequence[int], bound: int) -> Pair | None:
    last: Pair | None = None
    for place, x in enumerate(xs):
        if x > bound:
            last = Pair(place, ratio(x, 2))
    return last


def records(xs: Sequence[int], bound: int) -> tuple[Number, list[int]]:
    last = _last_above(xs, bound)
    if last is None:
        return 0, []
    return last.share + last.place, Shelf(xs, bound).low(-2)


def presence(xs: Sequence[int], bound: int) -> bool:
    return _last_above(xs, bound) is not None


def _budget(left: int) -> Callable[[int], bool]:
    calls = 0
    cost = 100  # noqa: F841 (the inner function has its own)

    def spend(amount: int) -> bool:
        nonlocal left, calls
        cost = amount + calls
        calls += 1
        if cost > left:
            return False
        left -= cost
        return True

    return spend


def closures_keep_their_own_state(xs: Sequence[int], left: int) -> list[bool]:
    one = _budget(left)
    other = _budget(left + 3)
    answers = [one(0), one(1)]
    for x in xs:
        answers.append(one(x))
        answers.append(other(x))
    while other(1):
        answers.append(True)
    return answers


def _spend_twice(spend: Callable[[int], bool], amount: int) -> list[bool]:
    return [spend(amount), spend(amount)]


def a_callback_remembers_what_others_asked(left: int) -> list[bool]:
    spend = _budget(left)
    return _spend_twice(spend, 2) + [spend(0)] + _spend_twice(_budget(left), 1)  # noqa: RUF005


def floor_division(x: int, y: int) -> int:
    return (x + OFFSET) // y


def floor_division_of_numbers(x: Number, y: Number) -> list[int]:
    return [x // 2, -5 // y, x // y]


def numerator_and_denominator(x: Number) -> tuple[bool, tuple[int, int]]:
    return isinstance(x, (int, Fraction)), x.as_integer_ratio()


def absence(xs: Sequence[int], x: int) -> bool:
    return x not in frozenset(xs)


def tuples(x: Number, y: Number, i: int) -> tuple[list[bool], int, Number]:
    one = (1, x, i)
    other = (1, y, 0)
    third = (i, x, 0)
    _, middle, _ = other
    return [one < other, other < one, one < third, one < one], one[0] + one[2], one[1] - middle


def sorting_of_tuples(xs: Sequence[int]) -> list[tuple[Number, int]]:
    return sorted([(ratio(x * x // 9, -2), -x) for x in xs])


def deletion(xs: Sequence[int], i: int) -> list[int]:
    own = list(xs)
    del own[i:]
    return own


@dataclass
class Pile:
    heap: Annotated[list[tuple[int, Number]], "heap"]
    taken: list[tuple[int, Number]]

    def put(self, x: int) -> None:
        heappush(self.heap, (x // 2, ratio(-x, 3)))

    def take(self) -> int:
        top = self.heap[0]
        least = heappop(self.heap)
        self.taken.append(least)
        return top[0]


@dataclass
class Yard:
    pile: Pile
    total: int

    def clear(self, count: int) -> None:
        for _ in range(count):
            key = self.pile.take()
            self.total = 2 * self.total + key
            if key == 2:
                self.pile.put(-9)


def heaps_in_objects(xs: Sequence[int], count: int) -> tuple[list[tuple[int, Number]], int]:
    yard = Yard(Pile([], []), 0)
    for x in xs:
        yard.pile.put(x)
    yard.clear(count)
    before = yard.pile.taken[:]
    del yard.pile.taken[1:]
    return before + yard.pile.taken[:], yard.total


def endless(i: int) -> int:
    while i != 0:
        i -= 2
    return i


# The choices for each argument.
CHOICES = {
    index: [LISTS, PLACES],
    part: [LISTS, PLACES, PLACES],
    open_parts: [LISTS, PLACES],
    extremes_among_equals: [[*LISTS, [1, -1, 1]]],
    extremes_with_defaults: [LISTS],
    failing_key: [LISTS],
    sorting: [LISTS],
    removal: [LISTS, [2, 5, 7]],
    a_changed_copy: [LISTS],
    two_names_for_a_list_that_stays: [LISTS],
    changed_after_a_call: [LISTS],
    abandoned_before_it_fails: [LISTS, [2, 7]],
    abandoned_though_endless: [PLACES],
    doubled: [LISTS],
    given_argument: [LISTS],
    nested_loops: [LISTS, PLACES],
    rebound_while_iterated: [LISTS],
    inner_variables_stay_inside: [LISTS],
    short_circuits: [LISTS, PLACES],
    first_error_wins: [LISTS, PLACES],
    zipped: [LISTS, LISTS],
    zip_is_lazy: [LISTS, LISTS],
    arithmetic: [NUMBERS, NUMBERS],
    comparisons: [NUMBERS, NUMBERS],
    comparisons_of_ints: [[-1, 0, 1], [0]],
    records: [LISTS, PLACES],
    closures_keep_their_own_state: [LISTS, [0, 4, 9]],
    a_callback_remembers_what_others_asked: [[0, 4, 5, 9]],
    floor_division: [PLACES, [-2, 0, 3]],
    floor_division_of_numbers: [NUMBERS, NUMBERS],
    presence: [LISTS, PLACES],
    numerator_and_denominator: [NUMBERS],
    absence: [LISTS, [2, 7]],
    tuples: [NUMBERS, NUMBERS, [-1, 0, 1]],
    sorting_of_tuples: [LISTS],
    deletion: [LISTS, PLACES],
    heaps_in_objects: [[*LISTS, [4, 9, 5, 0, 4, 1, 8]], [0, 1, 3, 8]],
    endless: [[0, 6]],
}
