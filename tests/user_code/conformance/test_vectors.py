import json
from fractions import Fraction as F
from pathlib import Path

import mpmath

import subknap
from subknap.inputs.native import from_native

PINNED = Path(__file__).parent / "vectors.json"
VECTORS = json.loads(PINNED.with_name("vectors-0.1.0.json").read_bytes())


def test_the_command_writes_the_pinned_copy(subknap_in_process, tmp_path):
    assert subknap_in_process("vectors", "--out", tmp_path / "vectors.json").returncode == 0
    assert (tmp_path / "vectors.json").read_text().splitlines() == PINNED.read_text().splitlines()


def test_the_released_vectors_have_only_gained_a_key():
    def without_key(entry):
        return {key: value for key, value in entry.items() if key != "near_ties"}

    assert json.loads(PINNED.read_bytes(), object_hook=without_key) == VECTORS


def test_the_public_functions_give_the_released_answers():
    for entry in VECTORS["instances"]:
        instance = from_native(entry["instance"])
        for key in ("greedy_order", "starting_policy", "indispensable"):
            assert list(getattr(subknap, key)(instance)) == entry[key], entry["id"]
        for case in entry["cases"]:
            capacity = case["capacity"]
            assert list(subknap.Policy(instance).pack(capacity).items) == case["policy"]["items"]
            assert list(subknap.agreedy(instance, capacity).items) == case["agreedy"]["items"]
            assert list(subknap.mgreedy(instance, capacity).items) == case["mgreedy"]["items"]
            assert subknap.optimum(instance, capacity).value == F(case["optimum"]["value"])


def test_alpha_agrees_with_lamberts_w_to_100_places():
    with mpmath.workdps(130):
        for row in VECTORS["alpha"][1:]:
            c = mpmath.mpf(F(row["curvature"]).numerator) / F(row["curvature"]).denominator
            closed_form = (1 - 1 / mpmath.lambertw(mpmath.exp(1 + c))) / c
            assert len(row["alpha"]) == 102
            assert abs(mpmath.mpf(row["alpha"]) - closed_form) < mpmath.mpf("0.5e-100")
