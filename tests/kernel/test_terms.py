from fractions import Fraction

import pytest

from subknap_proofs.kernel.terms import (
    INVERSE,
    And,
    Eq,
    ForAll,
    Implies,
    KernelError,
    Or,
    coerce,
    free_variables,
    substitute,
    subterms,
    variable,
)
from subknap_proofs.kernel.vocabulary import A, S, a, b, exp, f, j, m, member, x


def shape(term):
    if not term.arguments:
        return getattr(term.head, "name", term.head)
    return (getattr(term.head, "name", term.head), *map(shape, term.arguments))


@pytest.mark.parametrize(
    ("term", "expected", "sort"),
    [
        (j + 1, ("+", "j", 1), "Int"),
        (1 + j, ("+", 1, "j"), "Int"),
        (j - m, ("-", "j", "m"), "Int"),
        (2 - a, ("-", 2, "a"), "Real"),
        (-a, ("-", 0, "a"), "Real"),
        (j + Fraction(1, 2), ("+", ("to_real", "j"), Fraction(1, 2)), "Real"),
        (j * 2, ("*", ("to_real", "j"), 2), "Real"),
        (2 * a, ("*", 2, "a"), "Real"),
        (a / b, ("*", "a", ("inverse", "b")), "Real"),
        (3 / b, ("*", 3, ("inverse", "b")), "Real"),
        (a < b, ("<", "a", "b"), "Bool"),
        (a <= j, ("<=", "a", ("to_real", "j")), "Bool"),
        (j > 0, (">", "j", 0), "Bool"),
        (a >= b, (">=", "a", "b"), "Bool"),
        (Eq(j, a), ("=", ("to_real", "j"), "a"), "Bool"),
        (Eq(a, 1), ("=", "a", 1), "Bool"),
        (Eq(a, j), ("=", "a", ("to_real", "j")), "Bool"),
        (Eq(A, S), ("=", "A", "S"), "Bool"),
        (~(a < b), ("not", ("<", "a", "b")), "Bool"),
        (And(a < b), ("<", "a", "b"), "Bool"),
        (And(a < b, j < m), ("and", ("<", "a", "b"), ("<", "j", "m")), "Bool"),
        (Or(a < b, j < m, a < 0), ("or", ("<", "a", "b"), ("<", "j", "m"), ("<", "a", 0)), "Bool"),
        (Implies(a < b, j < m), ("=>", ("<", "a", "b"), ("<", "j", "m")), "Bool"),
        (ForAll([a], a < b), ("forall", "a", ("<", "a", "b")), "Bool"),
        (ForAll([], a < b), ("<", "a", "b"), "Bool"),
    ],
)
def test_each_operator_builds_its_term(term, expected, sort):
    assert (shape(term), term.sort) == (expected, sort)


def test_equal_terms_are_one_object_and_sorts_tell_terms_apart():
    assert exp(a + 1) is exp(a + 1)
    assert variable("a", "Int") is not a
    assert coerce(1, "Real") is not coerce(1, "Int")
    assert coerce(1, "Real") is coerce(Fraction(1), "Real")
    assert [part.sort for part in (j + 1).arguments] == ["Int", "Int"]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: f(x), "expected a term of sort ItemSet, not Item"),
        (lambda: f(A, S), "f takes 1 arguments"),
        (lambda: member(x), "member takes 2 arguments"),
        (lambda: A + 1, "expected a term of sort Real, not ItemSet"),
        (lambda: Eq(A, x), "expected a term of sort ItemSet, not Item"),
        (lambda: And(a, a < b), "expected a term of sort Bool, not Real"),
        (lambda: And(a), "expected a term of sort Bool, not Real"),
        (lambda: coerce(a, "Int"), "expected a term of sort Int, not Real"),
        (lambda: coerce(j, "Item"), "expected a term of sort Item, not Int"),
        (lambda: coerce(Fraction(1, 2), "Int"), "expected a term of sort Int, not Real"),
        (lambda: variable("a b", "Real"), "a name must be an identifier"),
        (lambda: a + 0.5, "0.5 is neither a term nor an exact number"),
        (lambda: a + True, "True is neither a term nor an exact number"),
        (lambda: 0 <= a <= 1, "a term has no truth value; use And, Or and ~"),
        (lambda: ForAll([a + 1], a < b), "only distinct variables can be bound"),
        (lambda: ForAll([a, a], a < b), "only distinct variables can be bound"),
        (lambda: ForAll([a], a), "expected a term of sort Bool, not Real"),
        (lambda: substitute(j < 0, {j: a}), "expected a term of sort Int, not Real"),
        (
            lambda: substitute(ForAll([m, a], a < b), {b: a + 1}),
            "the substitution would capture a variable",
        ),
    ],
)
def test_ill_formed_terms_are_refused(build, cause):
    with pytest.raises(KernelError, match=f"^{cause}$"):
        build()


def test_substitution_is_simultaneous_and_spares_bound_variables():
    assert substitute(a < b, {a: b, b: a}) is (b < a)
    assert substitute(And(a < 0, ForAll([a], a < b)), {a: INVERSE(a), b: exp(b)}) is And(
        INVERSE(a) < 0, ForAll([a], a < exp(b))
    )
    assert free_variables(ForAll([j, a], a < b + j)) == {b}


def test_subterms_come_once_and_stop_at_quantifiers():
    hidden = ForAll([j], j < m)
    found = list(subterms([And(a < b, hidden), a < b]))
    assert len(found) == 5
    assert set(found) == {And(a < b, hidden), a < b, hidden, a, b}
