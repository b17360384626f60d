from pathlib import Path

import pytest

from subknap_proofs.symbolic.portions import Exploration, Portion, explore
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.verifier.symbolic import PROGRAMS


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("items", [2, 3])
def test_the_library_passes_on_every_path(program, items):
    tally = explore(Portion(Exploration(PROGRAMS[program], Shape(items))))
    assert (tally.refuted, tally.undecided, tally.left) == ({}, {}, [])
    assert tally.met.total() > 0 or items < 3


def test_the_manual_lists_every_check():
    page = (Path(__file__).parents[2] / "docs" / "checks.md").read_text("utf-8")
    for program in PROGRAMS.values():
        for about in program.properties.values():
            assert f"| {about.words} | {about.twin} |" in page
