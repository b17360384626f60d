"""What the other quick tests of the listings leave open to a mutation tool."""

from subknap import Instance
from subknap.paper import greedy, policy


def test_the_breakpoints_are_the_sizes_and_each_threshold_s_prefix_sums(figure_4):
    up_to_5, up_to_10, up_to_12 = [5, 10], [5, 10, 20], [5, 10, 22, 32]
    expected = [5, *up_to_5, 5, *up_to_5, 12, *up_to_12, 10, *up_to_10]
    assert list(greedy.greedy_breakpoints(figure_4.problem)) == expected


def test_after_a_miss_the_policy_starts_at_the_head_of_the_new_order():
    problem = Instance.additive(sizes=[2, 3, 1, 1], values=[20, 15, 2, 1]).problem
    assert policy.adaptive_policy(problem, policy.knapsack(problem, 3)) == [0, 2]
