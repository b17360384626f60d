"""What Coq would read otherwise than Python is refused, with its line. These need no Coq."""

import importlib.util
import inspect
import textwrap

import pytest

from coq.listing_builds import edited
from subknap import numbers
from subknap.engine import algorithms
from subknap.paper import greedy, problem
from subknap_proofs.coq.translation import LISTINGS, TRANSLATED_FILES, Untranslatable, translate

PRELUDE = """
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Annotated, NamedTuple
from subknap.objectives.base import SetFunction
from subknap.numbers import Number, ratio
from subknap.paper.problem import Problem
Fits = Callable[[int], bool]
def each(xs: Sequence[int]) -> Iterator[int]:
    for x in xs:
        yield x
def same(xs: Sequence[int]) -> Sequence[int]:
    return xs
def always() -> Fits:
    def fits(i: int) -> bool:
        return True
    return fits
@dataclass
class Box:
    xs: list[int]
    heap: Annotated[list[int], "heap"]
    def take(self) -> int:
        del self.xs[0:]
        return 0
    def read(self, xs: Sequence[int]) -> None:
        self.xs.append(len(xs))
class Floats:
    def __set__(self, record, value):
        vars(record)["stored"] = float(value)
    def __get__(self, record, owner):
        if record is None:
            raise AttributeError
        return record.stored
"""
HEAD = "def main(xs: list[int], n: Number, f: SetFunction, fits: Fits) -> int:\n"

# The body of `main`, with a mark on the line to be named, and a part of the reason.
BODIES = [
    # A list or a prefix that is changed through another name.
    ("a = [1]\nb = a  #!\nb.append(2)", "second name"),
    ("a = [1]\nb = a  #!\na.append(2)", "second name"),
    ("a = [1]\nb: Sequence[int] = a  #!\na.append(2)", "second name"),
    ("a = b = [1]  #!\na.append(2)", "outside the subset"),
    ("a = [1]\nb, c = a, 1  #!\na.append(2)", "could change later"),
    ("a = [1]\nb = [a]  #!\na.append(2)", "could change later"),
    ("a = [1]\nb = [a for x in xs]  #!\na.append(2)", "could change later"),
    ("a = [1]\nb = same(a)  #!\na.append(2)", "may hold on to it"),
    ("a = [1]\nb = Problem([n], f, a)  #!\na.append(2)", "may hold on to it"),
    ("a = [1]\nb = a if xs else a  #!\na.append(2)", "outside the subset"),
    ("a = [1]\nb = a or a  #!\na.append(2)", "does not suit"),
    ("a = [1]\nb = a\nb += [2]  #!", "could change later"),
    ("a = f.prefix(())\nb = a  #!\nb.add(0)", "second name"),
    ("xs.append(1)  #!", "no known change"),
    ("a: list[int] = xs[:]  #!\na.append(1)", "does not suit"),
    ("a = [1]\na[0] = 2  #!", "cannot be assigned to"),
    ("a = [1]\nb = [a.remove(x) for x in xs]  #!", "outside the subset"),
    # An object, or a part of it, that is changed through another name or in mid-expression.
    ("a = Box([], [])\nb = a  #!", "second name"),
    ("a = Box([], [])\nb = a.xs  #!", "second name"),
    ("a = Box([], [])\nb = same(a.xs)  #!", "may hold on to it"),
    ("a = [1]\nb = Box(a, [])  #!", "second name"),
    ("a = [1]\nb = Box([], [])\nb.xs = a  #!", "second name"),
    ("a = Box([], [])\nb = Box(a.xs, [])  #!", "may hold on to it"),
    ("a = Box([], [])\na.read(a.xs)  #!", "changed by the call that reads it"),
    ("a = Box([], [])\nb = len(a.xs) + a.take()  #!", "no known change"),
    ("a = Box([], [])\nfor x in a.xs:  #!\n    a.take()", "while it is being iterated"),
    ("a = f.path()\nb = a  #!", "second name"),
    ("a = Problem([n], f, xs)\na.items = xs  #!", "cannot be assigned to"),
    # A heap shows only its least element.
    ("a = Box([], [2, 1])  #!", "does not suit"),
    ("a = Box([], [])\nb = a.heap[1]  #!", "is not a list"),
    ("a = Box([], [])\nb = a.heap[:]  #!", "is not a list"),
    ("a = Box([], [])\na.heap.append(1)  #!", "no known change"),
    ("a = Box([], [])\nheappush(a.xs, 1)  #!", "calls no function"),
    ("a = Box([], [])\nb = 1 + heappop(a.heap)  #!", "calls no function"),
    # Iterators.
    ("a = [1]\nfor x in a:  #!\n    a.remove(x)", "while it is being iterated"),
    ("a = [1]\nfor j, x in enumerate(each(a)):  #!\n    a.append(x)", "while it is being iterated"),
    ("a = each(xs)  #!", "is an iterator"),
    ("a = (x for x in xs)  #!", "outside the subset"),
    ("a = max((x for x in xs), key=lambda x: xs[x])  #!", "outside the subset"),
    ("a = [x for x, y in zip(xs, xs)]  #!", "outside the subset"),
    ("for x in xs:  #!\n    pass\nelse:\n    pass", "outside the subset"),
    # Callbacks.
    ("other = fits  #!", "second name"),
    ("fits = always()  #!", "cannot be assigned to"),
    ("a = [fits(x) for x in xs]  #!", "is asked inside"),
    ("a = n > 0 and fits(0)  #!", "is asked inside"),
    ("def inner(i: int) -> bool:  #!\n    return True\na = inner(1)", "outside the subset"),
    # Numbers.
    ("a = n / 2  #!", "outside the subset"),
    ("a = n % 2  #!", "outside the subset"),
    ("a = n is not None  #!", "outside the subset"),
    ("a = isinstance(n, (int, float))  #!", "outside the subset"),
    ("a = 0.5  #!", "outside the subset"),
    ("a = xs[n]  #!", "does not suit"),
    ("a = True + 1  #!", "does not suit"),
    ("a = 0 < n < 1  #!", "outside the subset"),
    ("if n:  #!\n    pass", "does not suit"),
    ("a = 0\nfor x in xs:  #!\n    a = a + n", "does not suit"),
    # Names.
    ("if xs:\n    a = 1\nb = a  #!", "may have no value"),
    ("for x in xs:\n    pass\nb = x  #!", "may have no value"),
    ("a = len(xs)  #!\nlen = 1", "may have no value"),
    ("a, _ = 1, 2\nb = _  #!", "may have no value"),
    ("__a = 1  #!", "two underscores"),
    ("global a  #!\na = 1", "outside the subset"),
    ("return 1\nglobal a  #!", "never runs"),
    ("a = [(b := x) for x in xs]  #!", "outside the subset"),
    ("a: print(1) = 1  #!", "outside the subset"),
    ("a = main(xs, n, f, fits)  #!", "calls itself"),
    # The rest.
    ("a = f.single_values(xs)  #!", "outside the subset"),
    ("a = sorted(xs, reverse=True)  #!", "outside the subset"),
    ("a = xs[::2]  #!", "outside the subset"),
    ("a = max(xs, key=lambda x, y=1: y)  #!", "outside the subset"),
    ("try:  #!\n    pass\nexcept IndexError:\n    pass", "outside the subset"),
    ("assert xs  #!", "outside the subset"),
]

RECORD = "def main(x: Pair) -> int:  #!\n    return x.first\n"
MODULES = [
    ("def main(xs: list[int]) -> list[int]:\n    return xs  #!", "does not suit"),
    ("def main(x: int) -> int:  #!\n    if x > 0:\n        return x", "without `return`"),
    ("def main(x) -> int:  #!\n    return 1", "needs an annotation"),
    ("def main(x: int = 1) -> int:  #!\n    return x", "default"),
    ("def main(*xs: int) -> int:  #!\n    return 1", "outside the subset"),
    ("def main(xs: Iterator[int]) -> int:  #!\n    return 1", "no type of the subset"),
    ("def main(a: Fits, b: Fits) -> int:  #!\n    return 1", "two callbacks"),
    ("def main(a: Fits) -> Iterator[bool]:  #!\n    yield a(1)", "outlives the call"),
    ("def main(a: Fits) -> Fits:  #!\n    return a", "outlives the call"),
    ("def main(a: Box) -> int:  #!\n    return 1", "no type of the subset"),
    ("def main() -> tuple[Box, int]:  #!\n    return Box([], []), 1", "no type of the subset"),
    (
        "def both() -> tuple[list[int], list[int]]:\n    a = [1]\n    return a, a\n"
        "def main() -> int:\n    a, b = both()  #!\n    a.append(1)\n    return len(b)",
        "second name",
    ),
    (
        "def main() -> Fits:\n    seen = [1]\n    def fits(i: int) -> bool:\n"
        "        seen.append(i)  #!\n        return True\n    return fits",
        "cannot be used here",
    ),
    (
        "def main() -> Fits:\n    used = 0\n    def fits(i: int) -> bool:\n"
        "        used = used + i  #!\n        return True\n    return fits",
        "may have no value",
    ),
    ("LIMIT = 3.0\ndef main() -> int:\n    return LIMIT  #!", "outside the subset"),
    ("@functools.cache  #!\ndef main() -> int:\n    return 1", "decorated or replaced"),
    ("@(lambda f: f)  #!\ndef main() -> int:\n    return 1", "decorated"),
    (
        "@functools.cache\ndef one() -> int:\n    return 1\n"
        "def main() -> int:\n    return one()  #!",
        "calls no function",
    ),
    (
        "def main() -> int:\n    return 1\ndef other() -> int:  #!\n    return 2\nmain = other",
        "replaced",
    ),
    (
        "def main() -> int:  #!\n    return 1\n"
        "main.__code__ = main.__code__.replace(co_consts=(None, 2))",
        "not loaded as it is written",
    ),
    ("len = lambda xs: 0  #!\ndef main(xs: list[int]) -> int:\n    return len(xs)", "no plain"),
    ("@dataclass\nclass Pair:\n    first: int\n" + RECORD, "workings of its own"),
    (
        "@dataclass(frozen=True)\nclass Pair:\n    first: int\n"
        "    def __post_init__(self):\n        vars(self)['first'] = 0\n" + RECORD,
        "workings of its own",
    ),
    *(
        (f"{base}@dataclass(frozen=True)\nclass Pair{head}\n{RECORD}", "workings of its own")
        for base, head in [
            ("", ":\n    first: int = Floats()"),
            ("", ":\n    first: int\nPair.first = Floats()"),
            ("class Base:\n    first = Floats()\n", "(Base):\n    first: int"),
            ("class Odd(type):\n    pass\n", "(metaclass=Odd):\n    first: int"),
            ("", ":\n    first: int\n    __getattribute__ = dict.get"),
            ("", ":\n    first: int\n    def __init__(self, first):\n        pass"),
        ]
    ),
    (
        "def __half(x: int) -> int:\n    return x\n"
        "class Pair(NamedTuple):\n    first: int\n    def half(self) -> int:\n"
        "        return __half(self.first)  #!\n"
        "def main(x: Pair) -> int:\n    return x.half()",
        "two underscores",
    ),
    (
        "class Pair(NamedTuple):\n    first: int\nPair.first = property(len)\n" + RECORD,
        "workings of its own",
    ),
]


def loaded(folder, text):
    path = folder / "program.py"
    path.write_text(PRELUDE + text + "\n", "utf-8")
    specification = importlib.util.spec_from_file_location("program", path)
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def as_main(body):
    return HEAD + textwrap.indent(f"{body}\nreturn 0", "    ")


@pytest.mark.parametrize(("text", "reason"), [*((as_main(b), r) for b, r in BODIES), *MODULES])
def test_a_refusal_names_the_line(text, reason, tmp_path):
    with pytest.raises(Untranslatable, match=reason) as refusal:
        translate({loaded(tmp_path, text): ["main"]})
    line = (PRELUDE + text).partition("#!")[0].count("\n") + 1
    assert str(refusal.value).startswith(f"{tmp_path / 'program.py'}:{line}: ")


def test_the_frame_of_those_programs_is_in_the_subset(tmp_path):
    body = "a = [x for x in each(same(xs))]\nb = always()\na.append(len(Problem([n], f, xs).items))"
    assert "Definition py_main" in translate({loaded(tmp_path, as_main(body)): ["main"]}).text


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ("max = min", "(fun x y => (x <? y))"),
        ("def max(xs: list[int]) -> int:\n    return 77", "Ok 77"),
        ("def main(xs: list[int]) -> int:\n    return 88", "Ok 88"),
    ],
)
def test_a_name_is_read_as_what_it_has_become(later, expected, tmp_path):
    text = "def main(xs: list[int]) -> int:\n    return max(xs)\n"
    assert expected not in translate({loaded(tmp_path, text): ["main"]}).text
    assert expected in translate({loaded(tmp_path, text + later): ["main"]}).text


def test_a_patched_default_is_read_as_it_is(monkeypatch):
    assert "py_lazy_order" not in translate(LISTINGS).text
    monkeypatch.setattr(greedy.agreedy, "__defaults__", (algorithms.lazy_order,))
    assert "(py_lazy_order A fuel)." in translate(LISTINGS).text


def test_a_descriptor_on_a_field_of_the_problem_is_refused(monkeypatch):
    stores_floats = property(dict.get, lambda made, sizes: vars(made).update(s=map(float, sizes)))
    monkeypatch.setattr(problem.Problem, "sizes", stores_floats, raising=False)
    for translated in TRANSLATED_FILES.values():
        with pytest.raises(Untranslatable, match="workings of its own"):
            translated()


def test_each_translation_lists_its_own_functions():
    listings, engine = (translated().functions for translated in TRANSLATED_FILES.values())
    assert "subknap.paper.problem.Problem.up_to" in listings
    assert "subknap.engine.candidates.Candidates.take_densest" in engine
    assert not set(listings) & set(engine)


def test_a_division_that_may_give_a_float_is_refused(tmp_path):
    def inexact(source):
        return source.replace("Fraction(numerator, denominator)", "numerator / denominator")

    with edited(tmp_path, numbers, inexact), pytest.raises(Untranslatable, match=r"numbers\.py"):
        translate(LISTINGS)


def test_the_translator_knows_no_listing_by_name():
    from subknap_proofs.coq.translation import definitions, expressions, kinds, source, statements

    translation = translate(LISTINGS).text
    text = "".join(map(inspect.getsource, [definitions, expressions, kinds, source, statements]))
    for name in (name for names in LISTINGS.values() for name in names):
        assert f"Definition py_{name} " in translation
        assert name not in text
