from fractions import Fraction as F
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import subknap
from subknap import Instance
from subknap.analysis.trace import trace
from subknap.render.packing import reason_text, trace_table
from subknap_proofs.strategies import capacities, instances

RUNS = {
    "agreedy": subknap.agreedy,
    "mgreedy": subknap.mgreedy,
    "policy": lambda instance, capacity: subknap.Policy(instance).pack(capacity),
}


@pytest.mark.parametrize("algorithm", RUNS)
@given(instance=instances(), data=st.data())
def test_a_trace_tells_the_truth(algorithm, instance, data):
    capacity = data.draw(capacities(instance))
    packing, events = trace(instance, capacity, algorithm)
    assert packing == RUNS[algorithm](instance, capacity)
    packed = []
    for event in events:
        if event.action in ("pack", "miss"):
            assert event.gain == instance.gain(event.item, packed)
            assert (instance.size([*packed, event.item]) <= capacity) == (event.action == "pack")
            packed += [event.item] * (event.action == "pack")
        assert all(density <= event.density for density in event.rivals.values())
    assert events[-1].action == "return"
    assert reason_text(events[-1]).startswith("only") == (tuple(packed) != packing.items)


def test_the_greedy_algorithms_part_ways_on_figure_4(figure_4):
    *steps, agreedy = trace(figure_4, 11, "agreedy").events
    assert [(event.action, event.item, event.density) for event in steps] == [
        ("discard", None, None),
        ("pack", "i1", F(12, 5)),
        ("pack", "i2", F(7, 5)),
        ("miss", "i4", F(4, 5)),
    ]
    assert steps[1].rivals == {"i2": F(7, 5), "i4": 2}
    assert "i4 would add 8" in reason_text(agreedy)
    assert "i4: it is worth 20 alone" in reason_text(trace(figure_4, 11, "mgreedy").events[-1])


def test_the_policy_explains_a_swap_a_tie_and_a_discard():
    events = trace(Instance.additive({"a": 1, "b": 2, "c": 2}, [1, 2, 1]), 1).events
    assert [(event.action, event.item) for event in events[4:7]] == [
        ("promote", "b"),
        ("miss", "b"),
        ("discard", None),
    ]
    assert reason_text(events[1]) == "ties with b and is listed first"
    assert reason_text(events[6]) == "c: no smaller than b"


def test_a_name_cannot_steer_the_terminal():
    table = trace_table(trace(Instance.additive({"\x1b[2J\n": 1, "b": 1}, [1, 1]), 1).events)
    assert "\x1b" not in table
    assert "'\\x1b[2J\\n'" in table


@pytest.mark.parametrize("algorithm", RUNS)
def test_nothing_fits_only_if_no_worthless_item_does(algorithm):
    instance = Instance.additive({"{dust}": 1, "gold": 5}, [0, 9])
    assert reason_text(trace(instance, 2, algorithm).events[-1]) == (
        "what fits is worth 0, and is never packed: {dust}"
    )
    assert reason_text(trace(instance, "1/2", algorithm).events[-1]) == "nothing fits"


@given(instance=instances(), data=st.data())
def test_the_listings_run_without_the_fast_engine(instance, data):
    capacity = data.draw(capacities(instance))
    expected = [run(instance, capacity) for run in RUNS.values()]
    policy = subknap.Policy(instance, listing=True)
    with patch("subknap.engine.candidates.Candidates.__init__", side_effect=AssertionError):
        assert expected == [
            subknap.agreedy(instance, capacity, listing=True),
            subknap.mgreedy(instance, capacity, listing=True),
            policy.pack(capacity),
        ]
        assert expected == [trace(instance, capacity, name, listing=True).packing for name in RUNS]
        assert policy.run(expected[-1].items.__contains__) == expected[-1]
