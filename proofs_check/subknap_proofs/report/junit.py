"""JUnit XML: one test case for each claim, each check of the code and each erratum."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from subknap_proofs.evidence import Erratum
from subknap_proofs.report import wording
from subknap_proofs.verifier.results import ClaimResult, CodeResult, Report

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(report: Report) -> str:
    """The report as JUnit XML. Refuted is a failure, undecided an error, and untried skipped."""
    root = Element("testsuites", name="subknap verify")
    suite = SubElement(root, "testsuite", name="subknap verify")
    properties = SubElement(suite, "properties")
    for name, value in {"command": wording.command_line(report), **report.versions}.items():
        SubElement(properties, "property", name=name, value=value)
    for claim in report.claims:
        _add_claim(SubElement(suite, "testcase", classname="claims", name=claim.id), claim)
    for check in report.code:
        _add_code(SubElement(suite, "testcase", classname="code", name=check.id), check)
    for erratum in report.errata:
        _add_erratum(SubElement(suite, "testcase", classname="errata", name=erratum.id), erratum)
    for attribute, tag in _COUNTED.items():
        suite.set(attribute, count := str(len(list(suite.iter(tag)))))
        if attribute != "skipped":  # which Jenkins' schema allows only on a suite
            root.set(attribute, count)
    indent(root)
    document = f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], document)


def _add_claim(case: Element, claim: ClaimResult) -> None:
    lines = [line for piece in claim.evidence for line in wording.evidence_lines(piece)]
    if claim.is_skipped or claim.is_vacuous:
        SubElement(case, "skipped", message=claim.evidence[0].detail)
    elif not claim.holds:
        tag = "failure" if claim.status == "refuted" else "error"
        message = f"{claim.status}: {wording.evidence_in_brief(claim)}"
        SubElement(case, tag, message=message, type=claim.status).text = "\n".join(lines)
    SubElement(case, "system-out").text = "\n".join([f"{claim.status}: {claim.statement}", *lines])


def _add_code(case: Element, check: CodeResult) -> None:
    lines = "\n".join(wording.evidence_lines(check.evidence))
    if check.failed:
        SubElement(case, "failure", message="a fault of the code", type="code").text = lines
    elif not check.passed:
        SubElement(case, "error", message="undecided", type="unknown").text = lines
    SubElement(case, "system-out").text = lines


def _add_erratum(case: Element, erratum: Erratum) -> None:
    if not erratum.recomputed:
        SubElement(case, "error", message="undecided", type="unknown").text = erratum.witness
        return
    if not erratum.confirmed:
        SubElement(case, "failure", message="its witness was not confirmed").text = erratum.witness
    SubElement(case, "system-out").text = f"{erratum.grade}: {wording.slip(erratum)}"
