"""Mistakes that an implementer of the paper could make, each as one edit of the library."""

from subknap import api
from subknap.analysis import trace
from subknap.engine import algorithms as engine
from subknap.engine import candidates, keys
from subknap.objectives.arrays import coverage, facility
from subknap.optima import gain_bounds
from subknap.paper import alpha as guarantee
from subknap.paper import greedy, policy
from subknap.paper.alpha import exponential
from wrong_versions.edits import WrongVersion

DENSITY = "ratio(prefix.gain(i), problem.sizes[i])"
SWAP = "j >= 2 and step.gain > step.prefix_value"
FIRST_DISCARD = "[i for i in remaining if sizes[i] < sizes[policy[0]]]"
LATER_DISCARD = "[i for i in remaining if sizes[i] < sizes[item]]"
UPDATE = "update_policy(problem, remaining, packed, order)"

STALE_ORDER = """
def lazy_order(problem, items, packed):
    import heapq
    from subknap.paper.greedy import Step, ratio

    prefix = problem.f.prefix(packed)
    heap = [(-ratio(prefix.gain(item), problem.sizes[item]), item) for item in items]
    heapq.heapify(heap)
    while heap:
        _, item = heapq.heappop(heap)
        yield Step(item, prefix.gain(item), prefix.value)
        prefix.add(item)
"""
STRICT_PACKING = """
def pack_policy(problem, capacity):
    small = [item for item in problem.items if problem.sizes[item] < capacity]
    return run_policy(Problem(problem.sizes, problem.f, small), knapsack(problem, capacity))
"""

VERSIONS = [
    WrongVersion(*fields)
    for fields in [
        (
            "Ties go to the item listed last",
            "agreedy",
            greedy.greedy_order,
            "sorted(items)",
            "sorted(items, reverse=True)",
            "fast-order",
            2,
        ),
        (
            "Ties go to the smaller item",
            "agreedy",
            greedy.greedy_order,
            DENSITY,
            f"({DENSITY}, -problem.sizes[i])",
            "fast-order",
            2,
        ),
        (
            "Densities are floats",
            "agreedy",
            greedy.greedy_order,
            DENSITY,
            "prefix.gain(i) / problem.sizes[i]",
            "public-functions",
        ),
        (
            "The largest gain wins",
            "agreedy",
            greedy.greedy_order,
            DENSITY,
            "prefix.gain(i)",
            "fast-order",
            2,
        ),
        (
            "Items are sorted once, by f(i)/s(i)",
            "agreedy",
            greedy.greedy_order,
            DENSITY,
            "ratio(problem.f.value([i]), problem.sizes[i])",
            "runtime-polynomial",
            1,
        ),
        (
            "The order stops when no item gains anything",
            "agreedy",
            greedy.greedy_order,
            "while remaining:",
            "while any(prefix.gain(i) > 0 for i in remaining):",
            "theorem-4.4",
            2,
        ),
        (
            "Oversized items are left in",
            "agreedy",
            greedy.greedy_prefix,
            "problem.up_to(capacity)",
            "problem.items",
            "prop-3.1",
            1,
        ),
        (
            "Greedy takes an exact fit for a miss",
            "agreedy",
            greedy.greedy_prefix,
            "] <= capacity",
            "] < capacity",
            "lemma-4.3",
            1,
        ),
        (
            "Greedy skips a miss and goes on",
            "agreedy",
            greedy.greedy_prefix,
            "return prefix, step",
            "continue",
            "lemma-4.2-ii",
            2,
        ),
        (
            "AGreedy has MGreedy's rule",
            "agreedy",
            greedy.agreedy,
            ">= missed.gain",
            ">= problem.f.value([missed.item])",
            "lemma-4.3",
            2,
        ),
        (
            "MGreedy has AGreedy's rule",
            "mgreedy",
            greedy.mgreedy,
            ">= problem.f.value([missed.item])",
            ">= missed.gain",
            "public-functions",
        ),
        (
            "AGreedy returns the single item on a tie",
            "agreedy",
            greedy.agreedy,
            ">= missed.gain",
            "> missed.gain",
            "lemma-4.3",
            2,
        ),
        (
            "MGreedy returns the single item on a tie",
            "mgreedy",
            greedy.mgreedy,
            ">= problem.f",
            "> problem.f",
            "public-functions",
        ),
        (
            "MGreedy returns the best single item",
            "mgreedy",
            greedy.mgreedy,
            "return [missed.item]",
            "return [max(problem.up_to(capacity), key=lambda i: problem.f.value([i]))]",
            "public-functions",
        ),
        (
            "The first swap item leads, not the last",
            "policy",
            policy.starting_policy,
            SWAP,
            f"k == 0 and {SWAP}",
            "lemma-4.3",
            3,
        ),
        ("No item is swapped", "policy", policy.starting_policy, SWAP, "False", "lemma-4.3", 2),
        (
            "An item is swapped on a tie",
            "policy",
            policy.starting_policy,
            "step.gain > step",
            "step.gain >= step",
            "lemma-4.3",
            2,
        ),
        (
            "The swap tests f(i), not the gain",
            "policy",
            policy.starting_policy,
            "step.gain > step",
            "problem.f.value([step.item]) > step",
            "lemma-4.3",
            2,
        ),
        (
            "The swap is off by one",
            "policy",
            policy.starting_policy,
            "k = j - 1",
            "k = j",
            "lemma-4.3",
            2,
        ),
        (
            "The swap item trades places with the first",
            "policy",
            policy.starting_policy,
            "+ sequence[:k]",
            "+ sequence[1:k] + sequence[: min(k, 1)]",
            "fast-policy",
            3,
        ),
        (
            "≤ for < when discarding, first loop",
            "policy",
            policy.adaptive_policy,
            FIRST_DISCARD,
            FIRST_DISCARD.replace("<", "<="),
            "theorem-4.4",
            1,
        ),
        (
            "≤ for < when discarding, second loop",
            "policy",
            policy.adaptive_policy,
            LATER_DISCARD,
            LATER_DISCARD.replace("<", "<="),
            "theorem-4.4",
            2,
        ),
        (
            "A miss discards only that item",
            "policy",
            policy.adaptive_policy,
            LATER_DISCARD,
            "[i for i in remaining if i != item]",
            "fast-policy",
            3,
        ),
        (
            "The policy stops at a miss",
            "policy",
            policy.adaptive_policy,
            LATER_DISCARD,
            "[]",
            "theorem-4.4",
            3,
        ),
        (
            "No re-ordering after a miss",
            "policy",
            policy.adaptive_policy,
            UPDATE,
            "[i for i in policy if i in remaining]",
            "public-functions",
        ),
        (
            "The update forgets what is packed",
            "policy",
            policy.adaptive_policy,
            UPDATE,
            "update_policy(problem, remaining, (), order)",
            "public-functions",
        ),
        (
            "j is not reset after an update",
            "policy",
            policy.adaptive_policy,
            "j = 1  # line 16",
            "pass",
            "theorem-4.4",
            3,
        ),
        (
            "The case that nothing fits is left open, as printed",
            "policy",
            policy.adaptive_policy,
            "if not remaining:",
            "if False:",
            "theorem-4.4",
            1,
        ),
        (
            "The policy's knapsack rejects an exact fit",
            "policy",
            policy.knapsack,
            "] <= capacity",
            "] < capacity",
            "theorem-4.4",
            1,
        ),
        (
            "Stale lazy gains: the top of the heap is taken unchecked",
            "agreedy",
            engine.lazy_order,
            None,
            STALE_ORDER,
            "fast-order",
            3,
        ),
        (
            "The fast policy drops an item that fills the knapsack",
            "policy",
            engine.pack_policy,
            None,
            STRICT_PACKING,
            "fast-packing",
            1,
        ),
    ]
]

# Faults of the library's own making. Most show only on exact numbers or on large input.
LIBRARY_FAULTS = [
    WrongVersion(*fields)
    for fields in [
        (
            "The early stop of the fast policy is twice as strict",
            "policy",
            engine._Heads.walk,
            "self.path.value *",
            "2 * self.path.value *",
            "public-functions",
        ),
        (
            "Densities are ranked with `scale = 1`",
            "agreedy",
            keys.keys_of,
            "denominator * largest * largest",
            "1",
            "public-functions",
        ),
        (
            "The scale is not squared",
            "agreedy",
            keys.keys_of,
            "largest * largest",
            "largest",
            "public-functions",
        ),
        (
            "The scale comes from the largest size, rounded up",
            "agreedy",
            keys.keys_of,
            "numerator, _ = sizes[item].as_integer_ratio()",
            "numerator = -(-sizes[item] // 1)",
            "public-functions",
        ),
        (
            "Long densities are ranked by their rounded keys alone",
            "agreedy",
            keys.Keys.entry,
            "ratio(-gain, self.sizes[item])",
            "0",
            "public-functions",
        ),
        (
            "With `listing=True` the sizes become floats",
            "agreedy",
            api.listed_problem,
            "instance.sizes",
            "list(map(float, instance.sizes))",
            "public-functions",
        ),
        (
            "The trace takes the capacity as a float",
            "agreedy",
            trace._Watcher.__init__,
            "self.capacity = capacity",
            "self.capacity = float(capacity)",
            "public-functions",
        ),
        (
            "The listed order looks only at the first eight items",
            "agreedy",
            greedy.greedy_order,
            "max(remaining,",
            "max(remaining[:8],",
            "public-functions",
        ),
        (
            "Algorithms 1 and 2 look only at the first eight items",
            "agreedy",
            greedy.greedy_prefix,
            "problem.up_to(capacity)",
            "problem.up_to(capacity)[:8]",
            "public-functions",
        ),
        (
            "The queue overlooks the entries that wait outside the heap",
            "agreedy",
            candidates.Candidates.take_densest,
            "exact[0] <= self.border and ",
            "",
            "public-functions-large",
        ),
        (
            "Sums of weights overflow 64 bits",
            "agreedy",
            coverage.NumberedCoverage.__init__,
            "np.int64 if sum(units) < 2**63 else object",
            "np.uint64",
            "public-functions-large",
        ),
        (
            "Float ceilings on gains leave out their rounding error",
            "agreedy",
            facility._Served.__init__,
            "f.tops",
            "f._row_sums.tolist()",
            "public-functions-matrices",
        ),
        (
            "The upper bound leaves out the item that fits in part",
            "",
            gain_bounds._GrowingSet._filled,
            "filled([(step.gain, sizes[step.item])], room)",
            "step.gain * (sizes[step.item] <= room)",
            "optimum",
        ),
        (
            "α is truncated, not rounded",
            "",
            guarantee._rounded,
            "scale + 1) / 2",
            "scale) / 2",
            "alpha",
        ),
        (
            "α is wrong from place 612",
            "",
            guarantee._rounded,
            "quantity(curvature, root)",
            "(quantity(curvature, root) + Ball(10) ** -612)",
            "alpha",
        ),
        (
            "α is wrong from place 12,000, on the third call",
            "",
            exponential._logarithm_near,
            "Ball(top - bottom) / bottom",
            "Ball(top - bottom) / bottom + Ball(10) ** -12_000",
            "alpha",
        ),
    ]
]
