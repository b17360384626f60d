"""Statuses, verdicts and the three forms of a report, on evidence made up for the purpose."""

import io
import re
from dataclasses import replace
from html.parser import HTMLParser
from itertools import combinations
from xml.etree import ElementTree

import pytest
from rich.console import Console

from subknap import Instance
from subknap.inputs.native import to_native
from subknap_proofs.evidence import (
    Erratum,
    ExactEvidence,
    ProofEvidence,
    PropertyEvidence,
    SafeguardEvidence,
    SymbolicEvidence,
)
from subknap_proofs.kernel.status import is_derived, status_of
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.report import graph
from subknap_proofs.report.junit import junit_xml
from subknap_proofs.report.page import html_page
from subknap_proofs.report.terminal import print_report
from subknap_proofs.report.typeset import with_scripts
from subknap_proofs.verifier import ClaimResult, CodeResult, Report
from subknap_proofs.verifier.results import attributed

ODD = '<b>&"x[red]\x1b[2J'
ODD_INSTANCE = Instance.additive({ODD: 1, "b": 3}, [3, 8], name=ODD)


def symbolic(**facts):
    return SymbolicEvidence(True, "ran", items=3, **{"nontrivial": 1, **facts})


def tried(nontrivial):
    return PropertyEvidence(True, "ran", cases=99_999, nontrivial=nontrivial)


PROOF = ProofEvidence(True, "checked", complete=True, steps=1)
UNDECIDED = ProofEvidence(False, "a step was killed", complete=True)
SKIPPED = PropertyEvidence(False, "skipped for size: too many", skipped="too many")
BROKEN = PropertyEvidence(False, "false", {"packed": [ODD], "instance": to_native(ODD_INSTANCE)})
SLIP = Erratum(
    "slip",
    "Lemma 2.1, the proof",
    "1 < 0",
    "but 1 > 0",
    "turn it round",
    True,
    "error",
    ("lemma-2.1",),
)
DOUBT = Erratum("doubt", "Lemma 8", "2 < 3", "nothing found", "none", confirmed=False)
LOST = replace(DOUBT, witness="undecided, since it was killed", recomputed=False)
SOUND = CodeResult("sound", ExactEvidence(True, "agrees"))
FAULT = CodeResult("fault", BROKEN)
STUCK = CodeResult("stuck", ExactEvidence(False, "undecided, since it was killed"))


IDS = sorted(CLAIMS, key=lambda id: not id.startswith(("lemma", "prop")))


def report_of(*evidence, errata=(), instance=None, code=()):
    claims = tuple(
        ClaimResult(id, tuple(pieces)) for id, pieces in zip(IDS, evidence, strict=False)
    )
    return Report(claims, errata, 7, {"subknap": "9.9"}, instance=instance, code=code)


def printed(report, width, details=False):
    stream = io.StringIO()
    print_report(report, Console(file=stream, width=width), details)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("evidence", "status"),
    [
        ([PROOF, symbolic(), tried(5)], "proved"),
        ([ExactEvidence(True, "", complete=True)], "proved"),
        ([symbolic(), tried(5)], "bounded"),
        ([symbolic(sizes="sampled")], "tested"),
        ([symbolic(about="code"), tried(5)], "tested"),
        ([ExactEvidence(True, "")], "tested"),
        ([replace(tried(5), complete=True)], "tested"),
        ([BROKEN, UNDECIDED], "refuted"),
        ([PROOF, BROKEN, UNDECIDED], "unknown"),
        ([SafeguardEvidence(True, "")], "unknown"),
        ([symbolic(nontrivial=0)], "unknown"),
        ([PROOF, UNDECIDED], "unknown"),
        ([UNDECIDED, symbolic(), tried(5)], "unknown"),
        ([ProofEvidence(True, "half of it")], "unknown"),
        ([symbolic(about="code")], "unknown"),
        ([tried(0)], "unknown"),
        ([SKIPPED], "unknown"),
        ([], "unknown"),
    ],
)
def test_status_follows_from_the_evidence(evidence, status):
    assert status_of(evidence) == status


@pytest.mark.parametrize(
    ("report", "verdict"),
    [
        (report_of([PROOF], errata=(SLIP,)), "OK: of 1 claim, 1 proved. 1 erratum confirmed."),
        (report_of([PROOF], errata=(SLIP, DOUBT)), "FAILED: of 1 claim, 1 proved. 1 erratum NOT"),
        (report_of([PROOF], [BROKEN], [UNDECIDED]), "FAILED: of 3 claims, 1 proved, 1 refuted, 1"),
        (report_of([PROOF], [UNDECIDED]), "UNDECIDED"),
        (report_of([PROOF], [symbolic()]), "OK: of 2 claims, 1 proved, 1 bounded."),
        (report_of([PROOF], errata=(LOST,)), "UNDECIDED: of 1 claim, 1 proved. The errata are und"),
        (report_of([PROOF], code=(SOUND,)), "OK: of 1 claim, 1 proved. 1 check of the code passed"),
        (report_of([PROOF], code=(SOUND, STUCK)), "UNDECIDED: of 1 claim, 1 proved. 1 check of"),
        (
            report_of([PROOF], code=(FAULT, STUCK)),
            "FAILED: this package's code has a fault (1 of 2",
        ),
        (report_of([PROOF], [tried(0)]), "UNDECIDED"),
        (report_of([tried(1)], [tried(0)], instance=ODD_INSTANCE), "OK"),
        (report_of([tried(0)], instance=ODD_INSTANCE), "UNDECIDED"),
        (report_of([tried(1)], [SKIPPED], instance=ODD_INSTANCE), "UNDECIDED"),
    ],
)
def test_the_last_line_is_the_verdict(report, verdict):
    assert printed(report, 200).splitlines()[-1].startswith(verdict)
    assert report.to_json()["ok"] == verdict.startswith("OK")


@pytest.mark.parametrize(("width", "lines_a_claim"), [(90, 2), (130, 1)])
def test_the_table_fits_and_cuts_nothing(width, lines_a_claim):
    report = report_of(*[[PROOF, symbolic(), tried(12_345)]] * len(CLAIMS), errata=(SLIP,))
    text = printed(report, width)
    table = text.split("\n\n")[0]
    assert max(map(len, text.splitlines())) <= width
    assert len(table.splitlines()) == 1 + lines_a_claim * len(CLAIMS)
    assert all(claim.summary in table for claim in CLAIMS.values())
    assert table.count("proof, all n ≤ 3, 12,345 cases") == len(CLAIMS)


def test_the_terminal_shows_failures_unasked_and_names_as_text():
    report = report_of([BROKEN], errata=(SLIP, DOUBT))
    text = printed(report, 100)
    assert 'witness: packed = [<b>&"x[red]\\x1b[2J]' in text
    assert re.search(r"- NOT CONFIRMED in this run. Slip .*Lemma 8", text)


def test_the_error_is_shown_in_full_and_the_other_errata_are_counted():
    typo = replace(SLIP, grade="typo", where="Line 7", repair="mend it")
    report = report_of([PROOF], errata=(SLIP, typo, typo, replace(DOUBT, confirmed=True)))
    text, details = printed(report, 200), printed(report, 200, details=True)
    assert "- Error (needs a new argument): Lemma 2.1, the proof. The paper says: 1 < 0" in text
    assert "Witness: but 1 > 0\n    Repair: turn it round" in text
    assert "- Also 2 typos." in text
    assert "Errata elsewhere in the paper: 1 slip." in text
    assert "Line 7" not in text
    assert details.count("Repair: mend it") == 2
    [first, *_] = report.to_json()["errata"]
    assert (first["grade"], first["claims"]) == ("error", ["lemma-2.1"])


def test_errata_that_could_not_be_recomputed_are_undecided_everywhere():
    report = report_of([PROOF], errata=(LOST,))
    assert not report.failed
    for text in (printed(report, 200), junit_xml(report)):
        assert "undecided, since it was killed" in text
        assert not re.search("not confirmed|paper says|<failure", text, re.IGNORECASE)


def test_the_code_has_its_own_verdict_in_each_form():
    report = report_of([PROOF], code=(SOUND, FAULT, STUCK))
    text = printed(report, 200)
    assert "- fault, FAILED: false" in text
    assert "- stuck, UNDECIDED" in text
    assert "- sound" not in text
    assert "- sound: agrees" in printed(report, 200, details=True)
    entries = [(c["id"], c["passed"], c["failed"]) for c in report.to_json()["code"]]
    assert entries == [("sound", True, False), ("fault", False, True), ("stuck", False, False)]
    cases = ElementTree.fromstring(junit_xml(report).encode()).findall(".//*[@classname='code']")
    assert [case[0].tag for case in cases] == ["system-out", "failure", "error"]


PART = replace(PROOF, complete=False)
RAISED = replace(BROKEN, witness={"error": "IndexError"}, raised=True)


@pytest.mark.parametrize(
    ("evidence", "code", "status", "faults"),
    [
        ([BROKEN], SOUND, "refuted", []),
        ([UNDECIDED, BROKEN], SOUND, "refuted", []),
        ([BROKEN], FAULT, "unknown", ["fault"]),
        ([BROKEN], STUCK, "unknown", []),
        ([RAISED], SOUND, "unknown", ["obeys-lemma-2.1"]),
        ([PROOF, BROKEN], SOUND, "proved", ["obeys-lemma-2.1"]),
        ([PROOF, SafeguardEvidence(False, "an axiom", {})], SOUND, "unknown", ["obeys-lemma-2.1"]),
        ([PART, symbolic(), BROKEN], SOUND, "unknown", ["obeys-lemma-2.1"]),
        ([PART, symbolic()], FAULT, "bounded", ["fault"]),
    ],
)
def test_only_sound_code_refutes_and_only_what_is_not_derived(evidence, code, status, faults):
    derived = ["lemma-2.1"] * is_derived(evidence)
    [claim], checks = attributed({"lemma-2.1": evidence}, {code.id: code.evidence}, derived)
    assert [piece.witness for piece in claim.evidence] == [piece.witness for piece in evidence]
    assert (claim.status, [check.id for check in checks if check.failed]) == (status, faults)


def test_junit_tells_failures_from_errors_and_skips():
    report = report_of([PROOF], [BROKEN], [UNDECIDED], [SKIPPED], errata=(SLIP, DOUBT))
    root = ElementTree.fromstring(junit_xml(report).encode())
    assert root.attrib.keys() == {"name", "tests", "failures", "errors"}
    suite = root.find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == list("6211")
    assert {case.get("name"): case[0].tag for case in suite.iter("testcase")} == {
        "lemma-2.1": "system-out",
        "prop-3.1": "failure",
        "lemma-3.2": "error",
        "lemma-3.3": "skipped",
        "slip": "system-out",
        "doubt": "failure",
    }
    assert '<b>&"x[red]\\x1b' in suite.find("testcase/failure").text


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


def test_the_page_is_self_contained_and_keeps_names_as_text():
    html = html_page(report_of([BROKEN], *[[tried(1)]] * (len(CLAIMS) - 1), instance=ODD_INSTANCE))
    page = Page(html)
    assert not {tag for tag, _ in page.tags} & {"b", "script", "link", "img", "iframe"}
    assert page.text.count('<b>&"x') >= 3
    ids = [attributes["id"] for _, attributes in page.tags if "id" in attributes]
    assert len(ids) == len(set(ids))
    targets = re.findall(r'(?:href="|src="|url\()([^")]*)', html)
    assert set(targets) <= {f"#{id}" for id in ids}
    typeset = {attributes["alttext"] for tag, attributes in page.tags if tag == "math"}
    assert {tex for claim in CLAIMS.values() for tex in claim.formulas} <= typeset
    # The converter prints a command that it does not know, instead of raising.
    assert not any("\\" in re.sub("<[^>]*>", "", m) for m in re.findall("<math.*?</math>", html))


def test_prose_gets_subscripts_and_superscripts():
    assert with_scripts("G_k < e^(−cz) + δ_(j−1), not greedy_order or 2^n&") == (
        "G<sub>k</sub> &lt; e<sup>−cz</sup> + δ<sub>j−1</sub>, "
        "not greedy_order or 2<sup>n</sup>&amp;"
    )


def test_the_graph_puts_premises_above_and_drops_implied_arrows():
    drawing = graph.draw({"b": ["a"], "c": ["a", "b"], "d": ["c", "e", "f"], "e": ["a"], "g": []})
    assert set(drawing.arrows) == {tuple(pair) for pair in ["ab", "bc", "cd", "ed", "fd", "ae"]}
    assert all(drawing.boxes[a][1] < drawing.boxes[b][1] for a, b in drawing.arrows)
    for (x, y), (other_x, other_y) in combinations(drawing.boxes.values(), 2):
        assert y != other_y or abs(x - other_x) > graph.BOX_WIDTH
    assert graph.draw({"g": []}) is None
