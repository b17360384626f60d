import pytest

from subknap_proofs.kernel.names import Name
from subknap_proofs.kernel.printing import Printer, spelt_out
from subknap_proofs.kernel.terms import And, Eq, ForAll, Implies, KernelError, Or
from subknap_proofs.kernel.vocabulary import (
    A,
    G,
    S,
    T,
    U,
    a,
    b,
    count,
    gain,
    i,
    j,
    member,
    minus,
    x,
    z,
)


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (a - (b - z), "a − (b − z)"),
        (And(a >= 0, a <= b), "0 ≤ a ≤ b"),
        (And(a >= 0, z <= b), "a ≥ 0 ∧ z ≤ b"),
        (a - b - z, "a − b − z"),
        ((a + b) * z, "(a + b)·z"),
        (a / (b * z), "a/(b·z)"),
        (-(a + b), "−(a + b)"),
        (minus(A, minus(S, T)), "A ∖ (S ∖ T)"),
        (gain(i(j + 1), G(j, U)), "f(i_(j + 1) | G_j[U])"),
        (And(~member(x, A), Or(a < b, ~Eq(a, z))), "x ∉ A ∧ (a < b ∨ a ≠ z)"),
        (Or(And(a < b, b < z), a < z), "(a < b ∧ b < z) ∨ a < z"),
        (G(count(U), U), "G_(|U|)[U]"),
        (Implies(ForAll([a], a < b), ~(b < z)), "(∀ a: a < b) ⟹ ¬(b < z)"),
        (Implies(Implies(a < b, b < z), a < z), "(a < b ⟹ b < z) ⟹ a < z"),
    ],
)
def test_brackets_keep_the_meaning(term, expected):
    assert spelt_out(term) == expected


ORDERED = Name("ordered({0}, {1})", "", (a, b), And(a < b, a > 0))
TWICE = Name("twice({0})", "", (a,), a + a)
LARGEST = Name("largest({0})", "", (a,), ForAll([z], z <= a))


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (And(z + z < b, z + z > 0), "ordered(twice(z), b)"),
        (And(z < 1, a < b, a > 0, b < 2), "z < 1 ∧ ordered(a, b) ∧ b < 2"),
        (~And(a < b, a > 0), "¬ordered(a, b)"),
        (ForAll([z], z <= b - 1), "largest(b − 1)"),
        # Each of these is nearly an instance, and must be spelt out.
        (And(a < b, z > 0), "a < b ∧ z > 0"),
        (And(a < b, a > 1), "a < b ∧ a > 1"),
        (And(a < b, z < 1, a > 0), "a < b ∧ z < 1 ∧ a > 0"),
        (Or(a < b, a > 0), "a < b ∨ a > 0"),
        (j + j, "j + j"),
        (ForAll([z], z <= z + 1), "∀ z: z ≤ z + 1"),
    ],
)
def test_a_name_stands_only_for_an_exact_instance_of_its_body(term, expected):
    assert Printer([ORDERED, TWICE, LARGEST]).text(term) == expected


def test_a_name_hides_no_variable():
    with pytest.raises(KernelError, match="each variable"):
        Name("small({0})", "", (a,), a < b)


def test_hypotheses_and_conclusions_are_laid_out_one_by_one():
    formula = ForAll([a, b], Implies(And(a < b, a > 0, b < 1), And(a < 1, b > 0)))
    expected = ("a", "b"), ("ordered(a, b)", "b < 1"), ("a < 1", "b > 0")
    assert Printer([ORDERED]).layout(formula) == expected
