"""No imports run in a circle, not even those inside functions or for type checkers only."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest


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
