"""False variants of the statements, each to be tried with the proof of the true one."""

from subknap_proofs.coq.building import build
from subknap_proofs.coq.statements import hand_written, statements_in

HALF_THE_CURVATURE = ("(curvature I)", "(curvature I / 2)")
EDITS = {
    "alpha_root": ("(1 / 2)", "(1 / 3)"),
    "alpha_closed_form": ("((1 - 1 / w) / c)", "(1 - 1 / w)"),
    "figure_1": ("4189", "4190"),
    "improves_on_kawase": ("a > 0.35", "a > 0.36"),
    "submodular_definitions": ("submodular I <->", "monotone I <->"),
    "curvature_additive": ("curvature I = 0", "curvature I = 1"),
    "lemma_2_1": ("A >= (1 - c)", "A >= (1 - c / 2)"),
    "proposition_3_1": (">=", "<="),
    "lemma_3_2": ("+ omega_", "+ 2 * omega_"),
    "lemma_3_3": ("(1 - c) * s_", "s_"),
    "lemma_3_4": ("+ sum_over", "+ 2 * sum_over"),
    "lemma_3_5": ("growth c", "growth (c / 2)"),
    "theorem_3_6": HALF_THE_CURVATURE,
    "guarantee_mgreedy": HALF_THE_CURVATURE,
    "mgreedy_impossible": ("mgreedy figure_4", "agreedy figure_4"),
    "lemma_4_2_i": ("> size", "> 2 * size"),
    "lemma_4_2_ii": ("I (s_ I theta (k + 1))", "I theta"),
    "lemma_4_2_iii": ("m = 1%nat \\/ ", ""),
    "lemma_4_3": ("In i (up_to I theta)", "In i (N I)"),
    "theorem_4_4": ("agreedy", "mgreedy"),
    "theorem_4_5": HALF_THE_CURVATURE,
    "tightness": ("a + epsilon", "a - epsilon"),
    "runtime_polynomial": ("6 * list_sum", "7 * list_sum"),
}


def failures_of_edited(folder, name, old, new):
    """Compiles the statement's proof in a built project, with the edited statement in its place."""
    files, theorem = hand_written(), f"Theorem {name}_holds "
    [statement] = [one.text for one in statements_in(files) if one.name == name]
    [proofs] = [text for text in files.values() if theorem in text]
    assert statement.count(old) == 1, name
    text = proofs.replace(theorem, f"{statement.replace(old, new)}\n{theorem}")
    (folder / "Edited.v").write_text(text, "utf-8")
    built = build(folder, {"Edited": text}, ["Edited"], jobs=1, seconds=3600)
    return "\n".join(map(str, built.failures))
