"""Mistakes that the checks must catch, each as one edit of the library.

A row gives the mistake, the right text and the wrong text. Then comes a check of `verify` that
fails and, if that check is symbolic, the number of items that it needs.
"""

from subknap import api
from subknap.analysis import trace
from subknap.engine import algorithms as engine
from subknap.engine import candidates, keys
from subknap.engine.candidates import Candidates
from subknap.engine.keys import Keys
from subknap.objectives import tightness
from subknap.objectives.arrays import coverage, facility
from subknap.optima import gain_bounds
from subknap.paper import alpha as guarantee
from subknap.paper import greedy, policy
from subknap.paper.alpha import exponential
from wrong_versions.edits import edits_of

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
def pack_policy(problem: Problem, capacity: Number) -> list[int]:
    small = [item for item in problem.items if problem.sizes[item] < capacity]
    return run_policy(Problem(problem.sizes, problem.f, small), knapsack(problem, capacity))
"""

# What an implementer of the paper could get wrong. `conform` is tried on these too.
VERSIONS = [
    *edits_of(
        greedy.greedy_order,
        (
            "Ties go to the item listed last",
            "sorted(items)",
            "sorted(items, reverse=True)",
            "fast-order",
            2,
        ),
        (
            "Ties go to the smaller item",
            DENSITY,
            f"({DENSITY}, -problem.sizes[i])",
            "fast-order",
            2,
        ),
        ("Densities are floats", DENSITY, "prefix.gain(i) / problem.sizes[i]", "public-functions"),
        ("The largest gain wins", DENSITY, "prefix.gain(i)", "fast-order", 2),
        (
            "Items are sorted once, by f(i)/s(i)",
            DENSITY,
            "ratio(problem.f.value([i]), problem.sizes[i])",
            "runtime-polynomial",
            1,
        ),
        (
            "The order stops when no item gains anything",
            "while remaining:",
            "while any(prefix.gain(i) > 0 for i in remaining):",
            "theorem-4.4",
            2,
        ),
        algorithm="agreedy",
    ),
    *edits_of(
        greedy.greedy_prefix,
        ("Oversized items are left in", "problem.up_to(capacity)", "problem.items", "prop-3.1", 1),
        ("Greedy takes an exact fit for a miss", "] <= capacity", "] < capacity", "lemma-4.3", 1),
        ("Greedy skips a miss and goes on", "return prefix, step", "continue", "lemma-4.2-ii", 2),
        algorithm="agreedy",
    ),
    *edits_of(
        greedy.agreedy,
        (
            "AGreedy has MGreedy's rule",
            ">= missed.gain",
            ">= problem.f.value([missed.item])",
            "lemma-4.3",
            2,
        ),
        (
            "AGreedy returns the single item on a tie",
            ">= missed.gain",
            "> missed.gain",
            "lemma-4.3",
            2,
        ),
        algorithm="agreedy",
    ),
    *edits_of(
        greedy.mgreedy,
        (
            "MGreedy has AGreedy's rule",
            ">= problem.f.value([missed.item])",
            ">= missed.gain",
            "public-functions",
        ),
        (
            "MGreedy returns the single item on a tie",
            ">= problem.f",
            "> problem.f",
            "public-functions",
        ),
        (
            "MGreedy returns the best single item",
            "return [missed.item]",
            "return [max(problem.up_to(capacity), key=lambda i: problem.f.value([i]))]",
            "public-functions",
        ),
        algorithm="mgreedy",
    ),
    *edits_of(
        policy.starting_policy,
        ("The first swap item leads, not the last", SWAP, f"k == 0 and {SWAP}", "lemma-4.3", 3),
        ("No item is swapped", SWAP, "False", "lemma-4.3", 2),
        ("An item is swapped on a tie", "step.gain > step", "step.gain >= step", "lemma-4.3", 2),
        (
            "The swap tests f(i), not the gain",
            "step.gain > step",
            "problem.f.value([step.item]) > step",
            "lemma-4.3",
            2,
        ),
        ("The swap is off by one", "k = j - 1", "k = j", "lemma-4.3", 2),
        (
            "The swap item trades places with the first",
            "+ sequence[:k]",
            "+ sequence[1:k] + sequence[: min(k, 1)]",
            "fast-policy",
            3,
        ),
        algorithm="policy",
    ),
    *edits_of(
        policy.adaptive_policy,
        (
            "≤ for < when discarding, first loop",
            FIRST_DISCARD,
            FIRST_DISCARD.replace("<", "<="),
            "theorem-4.4",
            1,
        ),
        (
            "≤ for < when discarding, second loop",
            LATER_DISCARD,
            LATER_DISCARD.replace("<", "<="),
            "theorem-4.4",
            2,
        ),
        (
            "A miss discards only that item",
            LATER_DISCARD,
            "[i for i in remaining if i != item]",
            "fast-policy",
            3,
        ),
        ("The policy stops at a miss", LATER_DISCARD, "[]", "theorem-4.4", 3),
        (
            "No re-ordering after a miss",
            UPDATE,
            "[i for i in policy if i in remaining]",
            "public-functions",
        ),
        (
            "The update forgets what is packed",
            UPDATE,
            "update_policy(problem, remaining, (), order)",
            "public-functions",
        ),
        ("j is not reset after an update", "j = 1  # line 16", "pass", "theorem-4.4", 3),
        (
            "The case that nothing fits is left open, as printed",
            "if not remaining:",
            "if False:",
            "theorem-4.4",
            1,
        ),
        algorithm="policy",
    ),
    *edits_of(
        policy.knapsack,
        (
            "The policy's knapsack rejects an exact fit",
            "] <= capacity",
            "] < capacity",
            "theorem-4.4",
            1,
        ),
        algorithm="policy",
    ),
    *edits_of(
        engine.lazy_order,
        (
            "Stale lazy gains: the top of the heap is taken unchecked",
            None,
            STALE_ORDER,
            "fast-order",
            3,
        ),
        algorithm="agreedy",
    ),
    *edits_of(
        engine.pack_policy,
        (
            "The fast policy drops an item that fills the knapsack",
            None,
            STRICT_PACKING,
            "fast-packing",
            1,
        ),
        algorithm="policy",
    ),
]

# Those that name no check need instances that `verify` does not draw. They are left to `certify`.
ENGINE_VERSIONS = [
    *edits_of(
        Keys.rounded,
        ("A key leaves out the denominator of the size", " * size_bottom", "", "public-functions"),
        (
            "A key leaves out the denominator of the gain",
            "(bottom * size_top)",
            "size_top",
            "public-functions",
        ),
    ),
    *edits_of(
        Keys.entry,
        ("An exact entry sorts before an equal ceiling", "key + 1", "key", "public-functions"),
        (
            "Long densities are ranked by their rounded keys alone",
            "ratio(-gain, self.sizes[item])",
            "0",
            "public-functions",
        ),
        (
            "Equal keys are ranked by gain",
            "ratio(-gain, self.sizes[item])",
            "-gain",
            "public-functions",
        ),
    ),
    *edits_of(
        keys.keys_of,
        (
            "Densities are ranked with `scale = 1`",
            "denominator * largest * largest",
            "1",
            "public-functions",
        ),
        ("The scale is not squared", "largest * largest", "largest", "public-functions"),
        (
            "The scale leaves out the denominator of f",
            "denominator * largest",
            "largest",
            "public-functions",
        ),
        (
            "The scale comes from the largest size, rounded up",
            "numerator, _ = sizes[item].as_integer_ratio()",
            "numerator = -(-sizes[item] // 1)",
            "public-functions",
        ),
    ),
    *edits_of(
        Candidates.take_densest,
        (
            "The top of the heap wins with any gain",
            " and (not self.heap or not self.heap[0] < exact)",
            "",
            "fast-order",
            3,
        ),
        (
            "A tie goes to the item that was looked at last",
            "self.heap[0] < exact",
            "self.heap[0] < (exact[0], exact[1], 0, exact[3])",
            "fast-order",
            3,
        ),
        (
            "The queue overlooks the entries that wait outside the heap",
            "exact[0] <= self.border and ",
            "",
            "public-functions-large",
        ),
        ("A replaced entry is forgotten", "self.replaced.append(old)", "pass", "fast-policy", 3),
        (
            "A ceiling outlasts the prefix for which it holds",
            "(key, 0, item, self.fork)",
            "(key, 0, item, 0)",
        ),
        ("A gain outlasts the prefix for which it holds", "gain, self.fork", "gain, 0"),
    ),
    *edits_of(
        Candidates.rewind,
        ("Rewinding keeps the later fork", "self.fork = fork", "pass", "public-functions"),
    ),
    *edits_of(
        Candidates._refill,
        (
            "Entries on the border are lost",
            "entry[0] <= border",
            "entry[0] < border",
            "public-functions-large",
        ),
        ("A batch loses an item", "turn[1:]", "turn[2:]", "public-functions-large"),
        ("A batch forgets the entries that it replaces", "self.replaced.append(entry)", "pass"),
    ),
    *edits_of(
        candidates._counts,
        (
            "An item as large as the miss stays",
            "]] < too_large",
            "]] <= too_large",
            "fast-policy",
            2,
        ),
    ),
    *edits_of(
        engine.lazy_order,
        ("The lazy order forgets what is packed", "prefix(packed)", "prefix([])", "fast-order", 2),
    ),
    *edits_of(
        engine.order_and_policy,
        (
            "The fast starting policy swaps on a tie",
            "step.gain >",
            "step.gain >=",
            "public-functions",
        ),
    ),
    *edits_of(
        engine.run_policy,
        (
            "The items before the head are not tried first",
            "heads.order[:place]",
            "heads.order[:0]",
            "fast-policy",
            3,
        ),
        (
            "The second loop forgets the misses of the first",
            "heads.candidates.too_large",
            "None",
            "fast-policy",
            2,
        ),
    ),
    *edits_of(
        engine.indispensable,
        (
            "A swap from the second place does not count",
            "place > 0",
            "place > 1",
            "fast-indispensable",
            2,
        ),
    ),
    *edits_of(
        engine._second_loop,
        (
            "A miss before the head discards nothing",
            "start.problem.sizes[item]",
            "too_large",
            "fast-policy",
            2,
        ),
    ),
    *edits_of(
        engine._fill,
        ("The fast update forgets what is packed", "prefix(given)", "prefix([])", "fast-policy", 3),
        (
            "The fast policy stops at a miss",
            "candidates.discard_from(start.problem.sizes[step.item])",
            "return packed",
            "fast-policy",
            3,
        ),
    ),
    *edits_of(
        engine._Heads.walk,
        (
            "The early stop of the fast policy is twice as strict",
            "self.path.value *",
            "2 * self.path.value *",
            "fast-policy",
            2,
        ),
        ("The fast policy swaps on a tie", "step.gain >", "step.gain >=", "fast-policy", 2),
    ),
    *edits_of(
        engine._Heads.miss,
        (
            "The prefix keeps the item that missed",
            "self.path.shorten(place)",
            "pass",
            "fast-policy",
            3,
        ),
    ),
    *edits_of(
        engine._Heads._lower_most,
        (
            "After a miss, the early stop looks at the least valuable item",
            "size = self.by_worth[-1]",
            "size = self.by_worth[0]",
            "fast-policy",
            3,
        ),
    ),
    *edits_of(
        engine._heads_of,
        ("The early stop looks at the least valuable item", "max(", "min(", "fast-policy", 2),
    ),
]

LIBRARY_FAULTS = [
    *edits_of(
        api.listed_problem,
        (
            "With `listing=True` the sizes become floats",
            "instance.sizes",
            "list(map(float, instance.sizes))",
            "public-functions",
        ),
    ),
    *edits_of(
        trace._Watcher.__init__,
        (
            "The trace takes the capacity as a float",
            "self.capacity = capacity",
            "self.capacity = float(capacity)",
            "public-functions",
        ),
    ),
    *edits_of(
        greedy.greedy_order,
        (
            "The listed order looks only at the first eight items",
            "max(remaining,",
            "max(remaining[:8],",
            "public-functions",
        ),
    ),
    *edits_of(
        greedy.greedy_prefix,
        (
            "Algorithms 1 and 2 look only at the first eight items",
            "problem.up_to(capacity)",
            "problem.up_to(capacity)[:8]",
            "public-functions",
        ),
    ),
    *edits_of(
        coverage.NumberedCoverage.__init__,
        (
            "Sums of weights overflow 64 bits",
            "np.int64 if sum(units) < 2**63 else object",
            "np.uint64",
            "public-functions-large",
        ),
    ),
    *edits_of(
        facility._Served.__init__,
        (
            "Float ceilings on gains leave out their rounding error",
            "f.float_singles",
            "f._row_sums",
            "public-functions-matrices",
        ),
    ),
    *edits_of(
        tightness._Overlap.gain,
        (
            "In the tightness instance, the large item loses nothing to the small ones",
            "value - self._f.curvature * self._small_total",
            "value",
            "public-functions",
        ),
        (
            "In the tightness instance, the small items lose nothing to the large one",
            "(1 - self._f.curvature) * value",
            "value",
            "public-functions",
        ),
    ),
    *edits_of(
        gain_bounds._GrowingSet._bound_from,
        (
            "The upper bound leaves out the item that fits in part",
            "fractional_value([(step.gain, sizes[step.item])], room)",
            "step.gain * (sizes[step.item] <= room)",
            "optimum",
        ),
    ),
    *edits_of(
        guarantee._rounded,
        ("α is truncated, not rounded", "scale + 1) / 2", "scale) / 2", "alpha"),
        (
            "α is wrong from place 612",
            "quantity(curvature, root)",
            "(quantity(curvature, root) + Ball(10) ** -612)",
            "alpha",
        ),
    ),
    *edits_of(
        exponential._logarithm_near,
        (
            "α is wrong from place 12,000, on the third call",
            "Ball(top - bottom) / bottom",
            "Ball(top - bottom) / bottom + Ball(10) ** -12_000",
            "alpha",
        ),
    ),
]
