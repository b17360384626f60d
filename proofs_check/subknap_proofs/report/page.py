"""One self-contained HTML page: no script, no font and no request to anywhere."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from subknap import profile
from subknap.instance import Instance
from subknap.paper.alpha import alpha
from subknap.render.numbers import readable
from subknap_proofs import plots
from subknap_proofs.coq.statements import statements_of
from subknap_proofs.kernel.status import is_derived
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.definitions.tex import NOTATION
from subknap_proofs.report import graph, wording
from subknap_proofs.report.counterexamples import counterexample
from subknap_proofs.report.explaining import Explanation, axioms_explained, explanation
from subknap_proofs.report.proof_text import FALSE_TWIN, coverage_by_coq
from subknap_proofs.report.typeset import formula, with_scripts
from subknap_proofs.testing.specimen import ENUMERATED_ITEMS
from subknap_proofs.verifier.results import Report

LISTED_ITEMS = 50


class Plot(NamedTuple):
    svg: Markup
    caption: str


def html_page(report: Report) -> str:
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"scripts": with_scripts, "formula": formula}
    proofs = _proofs(report)
    instance = report.instance
    return environment.get_template("page.html").render(
        report=report,
        results={claim.id: claim for claim in report.claims},
        claims=CLAIMS,
        notation=NOTATION,
        false_twin=FALSE_TWIN,
        coverage_by_coq=coverage_by_coq,
        statements_of=statements_of,
        wording=wording,
        proofs=proofs,
        axioms=axioms_explained(a.name for proof in proofs.values() for a in proof.axioms.lines),
        errata_of=lambda claim: [one for one in report.errata if claim in one.claims],
        anchors={claim: _anchors(claim, proof, report) for claim, proof in proofs.items()},
        drawing=graph.draw({claim: proof.rests_on for claim, proof in proofs.items()}),
        box=(graph.BOX_WIDTH, graph.BOX_HEIGHT),
        plots=list(_paper_plots() if instance is None else _instance_plots(instance)),
        instance=None if instance is None else _described(instance),
        counterexample=counterexample,
    )


def _proofs(report: Report) -> dict[str, Explanation]:
    """The proofs that this run checked. The page shows no others."""
    return {
        claim.id: explanation(claim.id)
        for claim in report.claims
        if is_derived(claim.evidence) and CLAIMS[claim.id].theorems
    }


def _anchors(claim: str, proof: Explanation, report: Report) -> dict[str, str]:
    """Where on the page each name that the proof cites is stated."""
    shown = {result.id for result in report.claims}
    proved_here = [*proof.argument.lines, *proof.general_lemmas.lines]
    return {
        **{line.name: f"axiom.{line.name}" for line in proof.axioms.lines},
        **{name: other for name, other in proof.cited.items() if other in shown},
        **{line.name: f"{claim}.{line.name}" for line in proved_here if line.name != "sympy"},
    }


def _paper_plots() -> Iterator[Plot]:
    for figure, caption in (
        (plots.alpha_figure(), "Figure 1 from our own numbers: the guarantee α(c)."),
        (plots.bounds_figure(), "Figure 3 from our own numbers: the bounds g and h."),
        (plots.tightness_figure(), "The tightness instance: its ratio tends to α(c) as k grows."),
    ):
        yield Plot(Markup(plots.svg_text(figure)), caption)


def _instance_plots(instance: Instance) -> Iterator[Plot]:
    if 0 < len(instance.problem.items) <= ENUMERATED_ITEMS:
        figure = plots.profile_figure(profile(instance))
        yield Plot(Markup(plots.svg_text(figure)), "The algorithms and the optimum, by capacity.")


def _described(instance: Instance) -> dict[str, Any]:
    listed = range(min(len(instance), LISTED_ITEMS))
    values = instance.function.single_values(listed)
    return {
        "name": instance.name,
        "kind": instance.kind,
        "count": len(instance),
        "curvature": readable(instance.curvature),
        "alpha": alpha(instance.curvature, 6),
        "rows": [
            (instance.names[i], readable(instance.sizes[i]), readable(values[i])) for i in listed
        ],
    }
