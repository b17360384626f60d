"""What a notebook shows: once in a real kernel, and then the edge cases without one."""

import base64
import sys
from fractions import Fraction

import nbformat
import pytest
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

import subknap
from subknap import Instance
from subknap_proofs.evidence import PropertyEvidence
from subknap_proofs.verifier.results import ClaimResult, Report

SETUP = """import subknap, subknap_proofs, sys
from subknap_proofs import plots
instance = subknap.load("example:figure-4")"""
TABLES = {
    "instance": "4 items",
    "subknap.agreedy(instance, 11)": "i1, i2",
    "subknap.optimum(instance, 15)": "Optimal packing",
    "subknap.bound(instance, ['i1'], 10)": "at least",
    "subknap.profile(instance)": "robustness 19/24",
    "subknap.policy_tree(instance)": "misses: ",
    "subknap.best_policy(instance)": "best policy",
    "subknap.Packing((0,), 1, subknap.alpha_bounds(1, 20_000)[0])": "≈ 0.357799296",
    "subknap_proofs.verify(['lemma-4.3'], instance=instance, jobs=1)": "lemma-4.3",
}


def test_a_real_notebook(tmp_path, monkeypatch):
    for setting in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(setting, str(tmp_path))
    sources = [SETUP, *TABLES, "plots.alpha_figure()", "'matplotlib.pyplot' in sys.modules"]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    kernel = AsyncKernelManager()
    kernel.kernel_spec.argv[0] = sys.executable
    NotebookClient(notebook, km=kernel, timeout=None, startup_timeout=10**6).execute(
        cleanup_kc=True
    )
    _, *tables, figure, pyplot = (cell.outputs for cell in notebook.cells)
    for (output,), expected in zip(tables, TABLES.values(), strict=True):
        assert expected in output.data["text/html"]
        assert expected in output.data["text/plain"]
        assert len(output.data["text/html"]) < 10_000
    assert base64.b64decode(figure[-1].data["image/png"]).startswith(b"\x89PNG")
    assert pyplot[0].data["text/plain"] == "False"


def test_names_stay_text():
    name = "<script>$x$</script>&"
    instance = Instance.additive({name: 1}, [1], name=name)
    for result in (instance, subknap.agreedy(instance, 1), subknap.policy_tree(instance)):
        shown = result._repr_mimebundle_()
        assert "<script" not in shown["text/html"]
        assert "&lt;script&gt;$x$&lt;/script&gt;&amp;" in shown["text/html"]
        assert name in shown["text/plain"]


def test_large_results_show_small():
    values = [Fraction(size**2, 7**3000) for size in range(1, 61)]
    instance = Instance.additive(range(1, 61), values)
    tree, profile = subknap.policy_tree(instance, 6), subknap.profile(instance, range(1, 30))
    for result in (instance, subknap.agreedy(instance, 2000), tree, profile):
        assert " more" in (page := result._repr_html_())
        assert len(page) < 8000


def test_no_display_calls_the_users_function():
    calls = []
    instance = Instance([1] * 30, lambda chosen: calls.append(chosen) or len(chosen))
    results = instance, subknap.profile(instance, [2, 3])
    calls.clear()
    assert all("<table" in result._repr_html_() for result in results)
    assert not calls


def test_an_unproved_optimum_is_not_called_optimal():
    page = subknap.Optimum(("a",), 1, 1, Fraction(10**30 + 1, 9 * 10**29))._repr_html_()
    assert "not proved optimal" in page
    assert "at most 1.11111112" in page


@pytest.mark.parametrize(("witness", "verdict"), [({"capacity": 1}, "FAILED"), (None, "UNDECIDED")])
def test_a_report_does_not_hide_a_check_that_did_not_pass(witness, verdict):
    piece = PropertyEvidence(False, "", witness=witness)
    page = Report((ClaimResult("lemma-4.3", (piece,)),), (), 0, {})._repr_html_()
    assert verdict in page
    assert "passed" not in page
