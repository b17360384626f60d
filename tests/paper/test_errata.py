from dataclasses import replace
from pathlib import Path

import pytest

from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.errata import ENTRIES, recompute_errata
from subknap_proofs.paper.errata.entry import Counterexample


def test_every_witness_is_confirmed_and_published_under_its_grade():
    page = (Path(__file__).parents[2] / "docs" / "errata.md").read_text("utf-8")
    flowing = " ".join(page.replace("\\", "").split())
    errata = recompute_errata()
    for erratum in errata:
        assert erratum.confirmed, erratum.id
        heading = f"`{erratum.id}`: {erratum.grade}"
        for part in (heading, erratum.printed, erratum.witness, erratum.repair):
            assert part in flowing, erratum.id
    assert flowing.count("**The paper says:**") == len(errata)


def test_the_one_error_comes_first_and_each_erratum_names_its_claims():
    errata = [entry.erratum for entry in ENTRIES]
    assert [one.id for one in errata if one.grade == "error"] == [errata[0].id]
    assert (errata[0].id, errata[0].claims) == ("last-display", ("theorem-3.6",))
    for one in errata:
        assert one.claims, one.id
        assert set(one.claims) <= set(CLAIMS), one.id


@pytest.mark.parametrize(("fails", "repaired"), [(False, True), (True, False)])
def test_a_witness_must_break_the_text_and_spare_the_repair(fails, repaired):
    entry = replace(ENTRIES[0], find=lambda: Counterexample(fails, repaired, ""))
    assert not entry.recompute().confirmed
