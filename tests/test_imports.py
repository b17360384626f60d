"""No imports run in a circle, not even inside functions, and a type's name means one thing."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parents[1]
SOURCE = ("reference", "proofs_check", "cli")


def put_in_order(graph):
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    return list(TopologicalSorter(imports).static_order())


def test_the_modules_have_an_order_that_one_import_backwards_would_break():
    graph = grimp.build_graph("subknap", "subknap_proofs", "subknap_cli", cache_dir=None)
    order = put_in_order(graph)
    assert order.index("subknap.paper.greedy") < order.index("subknap.api")
    graph.add_import(importer="subknap.paper.greedy", imported="subknap.api")
    with pytest.raises(CycleError):
        put_in_order(graph)


def test_no_two_modules_give_a_type_the_same_name():
    homes = defaultdict(list)
    for file in (f for folder in SOURCE for f in (ROOT / folder).rglob("*.py")):
        for name in re.findall(
            r"^(?:class )?([A-Z]\w*[a-z]\w*) ?[(:=]", file.read_text("utf-8"), re.M
        ):
            homes[name].append(file.name)
    assert homes["Instance"] == ["instance.py"]
    assert homes["Exact"] == ["numbers.py"]
    assert not {name: files for name, files in homes.items() if len(files) > 1}
