import pytest

from subknap_proofs.symbolic.programs import PROGRAMS
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.symbolic.tasks import Search, Task, explore


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("items", [2, 3])
def test_the_library_passes_on_every_path(program, items):
    tally = explore(Task(Search(program, Shape(items))))
    assert (tally.refuted, tally.undecided, tally.left) == ({}, {}, [])
    assert tally.met.total() > 0
