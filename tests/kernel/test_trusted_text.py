"""The axioms and the claims' statements are what users trust, so any change to them must show."""

from pathlib import Path

from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.printing import spelt_out
from subknap_proofs.paper.claims import CLAIMS


def trusted_lines():
    for name, axiom in AXIOMS.items():
        yield f"axiom {name}: {axiom.words}"
        yield f"    {spelt_out(axiom.formula)}"
    for claim in CLAIMS.values():
        for theorem in claim.theorems:
            yield f"{claim.id}: {theorem.name}"
            yield f"    {spelt_out(theorem.statement)}"


def test_the_trusted_text_is_the_pinned_one():
    pinned = Path(__file__).with_name("trusted.txt").read_text("utf-8")
    assert list(trusted_lines()) == pinned.splitlines()
