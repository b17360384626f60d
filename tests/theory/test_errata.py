from dataclasses import replace
from pathlib import Path

import pytest

from subknap_proofs.errata import SLIPS, recompute_errata
from subknap_proofs.errata.slip import Finding


def test_every_witness_is_confirmed_and_published():
    page = (Path(__file__).parents[2] / "docs" / "errata.md").read_text("utf-8")
    flowing = " ".join(page.replace("\\", "").split())
    for erratum in recompute_errata():
        assert erratum.confirmed, erratum.id
        for part in (erratum.id, erratum.printed, erratum.witness, erratum.repair):
            assert part in flowing, erratum.id


@pytest.mark.parametrize(("fails", "repaired"), [(False, True), (True, False)])
def test_a_witness_must_break_the_text_and_spare_the_repair(fails, repaired):
    assert not replace(SLIPS[0], find=lambda: Finding(fails, repaired, "")).recompute().confirmed
