"""The kernel's symbols and axioms as Coq definitions, which the model must satisfy."""

from subknap_proofs.coq.replay.formulas import in_coq, signature, type_of
from subknap_proofs.kernel.axioms import AXIOMS


def signature_file() -> str:
    symbols = sorted(signature(), key=lambda symbol: symbol.name)
    fields = [f"the_{symbol.name} : {type_of(symbol).replace(' M)', ')')}" for symbol in symbols]
    sorts = ["Item : Type", "ItemSet : Type", "some_item : Item", "some_set : ItemSet"]
    laws = [
        f"Definition law_{name} (M : signature) : Prop :=\n  {in_coq(axiom.formula)}."
        for name, axiom in AXIOMS.items()
    ]
    return "\n\n".join(
        [
            "From Coq Require Import Reals ZArith.",
            _record("signature", [*sorts, *fields]),
            *laws,
            _record("laws (M : signature) : Prop", [f"by_{n} : law_{n} M" for n in AXIOMS]),
        ]
    )


def lawful_file() -> str:
    """One lemma for each axiom, so that an error names the axiom."""
    lemmas = [
        f"Lemma {name}_is_a_law (W : world) : law_{name} (model W).\n"
        f"Proof. exact ({name}_holds W). Qed."
        for name in AXIOMS
    ]
    proofs = " ".join(f"({name}_is_a_law W)" for name in AXIOMS)
    return "\n\n".join(
        [
            "From SubKnap Require Import Signature Model ModelLaws.",
            *lemmas,
            "Lemma lawful (W : world) : laws (model W).\n"
            f"Proof. exact (Build_laws (model W) {proofs}). Qed.",
        ]
    )


def _record(header: str, fields: list[str]) -> str:
    return f"Record {header} := {{\n  " + ";\n  ".join(fields) + "\n}."
