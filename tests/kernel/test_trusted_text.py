"""The axioms and the claims' statements are what users trust, so any change to them must show."""

from pathlib import Path

from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.printing import readable
from subknap_proofs.paper.claims import CLAIMS


def trusted_lines():
    for name, axiom in AXIOMS.items():
        yield f"axiom {name}: {axiom.words}"
        yield f"    {readable(axiom.formula)}"
    for claim in CLAIMS.values():
        for theorem in claim.theorems:
            yield f"{claim.id}: {theorem.name}"
            yield f"    {readable(theorem.statement)}"


def test_the_trusted_text_is_the_pinned_one():
    pinned = Path(__file__).with_name("trusted.txt").read_text("utf-8")
    assert list(trusted_lines()) == pinned.splitlines()
