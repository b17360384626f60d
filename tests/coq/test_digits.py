"""`certify --alpha`: Coq proves the digits that `subknap alpha` prints, and no others."""

import json
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from subknap_proofs.coq import digits, project
from subknap_proofs.coq.building import build
from subknap_proofs.coq.digits import MOST_PLACES, rounded_alpha

# α of these lies within 10^-40 of 0.45, on either side, where the rounding to one place changes.
NEAR_A_TIE = [
    "0.2906793101923262212757494324784133010189",
    "0.2906793101923262212757494324784133010190",
]
CASES = [
    *((c, places) for c in ("0", "1", "1e-100", "1e-2000") for places in (0, 1, 12)),
    ("1e-20", 25),
    ("0.999999999999999999999999999999", 12),
    (f"{3**700}/{7**400}", 12),
    *((c, 1) for c in NEAR_A_TIE),
]


@pytest.mark.coq
def test_the_command_proves_what_alpha_prints(tmp_path, subknap_in_process):
    printed = json.loads(subknap_in_process("alpha", "1/3", "--digits", 40, "--json").stdout)
    run = subknap_in_process("certify", "--alpha=1/3", "--digits=40", "--json", "--out", tmp_path)
    report = json.loads(run.stdout)
    assert (run.returncode, report["ok"], report["translated"]) == (0, True, [])
    assert report["alpha"] == {"curvature": "1/3", "value": printed["alpha"]}
    [theorem] = report["theorems"]
    statement = f"alpha_rounds_to (1 / 3) 40 {printed['alpha'][2:]}."
    assert theorem["checked"]
    assert statement in (tmp_path / theorem["file"]).read_text("utf-8")
    assert not {"Replayed", "Listings", "Model"} & {file.stem for file in tmp_path.glob("*.v")}


@pytest.mark.coq
def test_a_wrong_last_digit_fails(monkeypatch, subknap_in_process):
    monkeypatch.setattr(digits, "alpha", lambda c, places: Decimal("0.3579"))
    run = subknap_in_process("certify", "--alpha", "1", "--digits", "4")
    assert (run.returncode, run.stdout) == (1, "")
    assert "Coq rejects alpha_digits" in run.stderr


@pytest.mark.coq
def test_every_kind_of_curvature_has_its_digits_proved_and_their_neighbours_not(tmp_path):
    theorems = []
    for number, (c, places) in enumerate(CASES):
        _, goal = rounded_alpha(Fraction(c), places)
        claim, _, right = goal.statement.rpartition(" ")
        for wrong in (int(right) - 1, int(right) + 1):
            theorems.append(f"Goal {claim} ({wrong}). Fail solve [{goal.proof}]. Abort.")
        theorems.append(f"Theorem case_{number} : {goal.statement}. Proof. {goal.proof}. Qed.")
    whole = project.assemble_alone(replace(goal, imports="\n".join([goal.imports, *theorems])))
    whole.write(tmp_path)
    assert not build(tmp_path, whole.modules, [goal.module], jobs=1, seconds=3600).failures


def test_the_cases_near_a_tie_lie_on_both_sides_of_it():
    values = [str(rounded_alpha(Fraction(c), 1)[0]) for c in NEAR_A_TIE]
    assert values == ["0.5", "0.4"]


def test_a_long_curvature_stands_in_the_statement_exactly():
    c = Fraction(3**700, 7**400)
    written = rounded_alpha(c, 5)[1].statement.rsplit(" ", 2)[0]
    assert written.count(digits._BEHIND_THE_POINT) == 2
    sides = written.replace(digits._BEHIND_THE_POINT, "").split("/")
    top, bottom = ("".join(re.findall(r"\d+", side)) for side in sides)
    assert Fraction(int(top), int(bottom)) == c


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--alpha", "1", "--digits", MOST_PLACES + 1], f"{MOST_PLACES} places at most"),
        (["--alpha", "1", "--digits", "-1"], "--digits"),
        (["--alpha", "1.01"], "--alpha: must lie between 0 and 1"),
        (["--alpha", "-0.5"], "--alpha: must lie between 0 and 1"),
        (["--alpha", "half"], "--alpha"),
        (["--digits", "10"], "give --alpha"),
    ],
)
def test_bad_input_is_refused_at_once(tmp_path, subknap_in_process, arguments, message):
    run = subknap_in_process("certify", *arguments, "--out", tmp_path / "proof")
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr
    assert not list(tmp_path.iterdir())


def test_the_help_states_the_limit(subknap_in_process):
    assert f"at most {MOST_PLACES}" in " ".join(
        subknap_in_process("certify", "--help").stdout.split()
    )
