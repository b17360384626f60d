"""A report as a small table, for a notebook."""

from subknap.render.tables import NotebookTable, notebook_bundle
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.verifier.results import ClaimResult, Report


def bundle(report: Report) -> dict[str, str]:
    verdict = "all checks passed" if report.ok else "FAILED" if report.failed else "UNDECIDED"
    scope = "the paper" if report.instance is None else "one instance"
    rows = [(claim.id, _status(claim), CLAIMS[claim.id].title) for claim in report.claims]
    if report.code:
        passed = sum(check.passed for check in report.code)
        rest = ", ".join(check.id for check in report.code if not check.passed)
        rows.append(("the code", f"{passed} of {len(report.code)} checks passed", _not(rest)))
    if report.errata:
        confirmed = sum(erratum.confirmed for erratum in report.errata)
        rest = ", ".join(erratum.id for erratum in report.errata if not erratum.confirmed)
        rows.append(("errata", f"{confirmed} of {len(report.errata)} confirmed", _not(rest)))
    caption = f"Report on {scope}: {verdict}"
    return notebook_bundle([caption, NotebookTable(rows, ["claim", "status", "about"])])


def _status(claim: ClaimResult) -> str:
    if claim.is_vacuous:
        return f"{claim.status}: its hypothesis was never met"
    return f"{claim.status}: skipped" if claim.is_skipped else claim.status


def _not(ids: str) -> str:
    return f"not: {ids}" if ids else ""
