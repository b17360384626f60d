"""Lemma 4.3: the first item of the starting policy."""

from collections.abc import Iterator
from functools import partial

from subknap import policy
from subknap_proofs.claims.model import NOT_MET, Case, Claim, Predicate
from subknap_proofs.claims.study import Study

UNMOVED, MOVED = "of part (i)", "of part (ii)"


def cases(study: Study, any_size: bool = False) -> Iterator[Case]:
    everywhere = {study.indispensable_for(capacity) for capacity in study.greedy_capacities}
    for threshold in study.thresholds:
        items = study.problem.up_to(threshold)
        first = policy.starting_policy(study.problem, items, study.order)[0]
        is_moved = (first,) != study.first_of_order(threshold, 1)  # k ≥ 1
        among = study.problem.items if any_size else items
        indispensable = tuple(item for item in among if item in everywhere)
        if not (indispensable or is_moved):
            yield NOT_MET
            continue
        others = (item for item in indispensable if item != first)
        yield Case(
            (first in indispensable) == is_moved
            and all(study.sizes[item] < study.sizes[first] for item in others),
            {"threshold": threshold, "first": (first,), "indispensable": indispensable},
            (MOVED if is_moved else UNMOVED,),
        )


CLAIM = Claim(
    id="lemma-4.3",
    title="Lemma 4.3",
    summary="No indispensable item outsizes the policy's first",
    statement=(
        "Run Algorithm 3 on the items of size at most θ. (i) If it moves no item to the front, "
        "its first item is larger than every indispensable one among them. (ii) If it does, that "
        "item is the largest indispensable one among them."
    ),
    formulas=(
        r"i_{k+1} = \Pi(1), \quad I = \{i \in N_\theta : i\ \mathrm{is\ indispensable}\}",
        r"\mathrm{(i)}\quad k = 0\ \Longrightarrow\ s(i) < s(i_{k+1})\ \mathrm{for\ all}\ i \in I",
        r"\mathrm{(ii)}\quad k \geq 1\ \Longrightarrow\ i_{k+1} = \arg\max_{i \in I}\ s(i)",
    ),
    check=Predicate(
        cases,
        hypothesis="there is an indispensable item",
        twins={"the same for the indispensable items of any size": partial(cases, any_size=True)},
        branches={UNMOVED: 50, MOVED: 50},
        needs_chains=True,
    ),
)
