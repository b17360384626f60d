"""The hypothesis that the three parts of Lemma 4.2 share."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from subknap.numbers import Exact
from subknap.paper.greedy import Step
from subknap_proofs.claim import NOT_MET, Case
from subknap_proofs.testing.specimen import Items, Specimen

HYPOTHESIS = "an item of a greedy order gains more than all before it are worth"
FORMULA = (
    r"\mathrm{In\ the\ greedy\ order\ of\ } N_\theta:\ k \geq 1,\ f(i_{k+1} \mid G_k) > f(G_k)"
)

Condition: TypeAlias = Callable[[Specimen, Step], bool]


class Swap(NamedTuple):
    """i_(k+1) and G_k in the greedy order of N_θ."""

    threshold: Exact
    prefix: Items
    item: int

    def place(self, **found: Any) -> dict[str, Any]:
        return {"threshold": self.threshold, "prefix": self.prefix, "item": (self.item,), **found}


def gains_more(specimen: Specimen, step: Step) -> bool:
    return bool(step.gain > step.prefix_value)


def for_every_swap(
    specimen: Specimen, case: Callable[[Swap], Case], condition: Condition = gains_more
) -> Iterator[Case]:
    """One case for each θ and each k ≥ 1."""
    for threshold in specimen.thresholds:
        order = specimen.order_up_to(threshold)
        for k, step in specimen.each(islice(enumerate(order), 1, None)):
            if condition(specimen, step):
                yield case(Swap(threshold, specimen.first_of_order(threshold, k), step.item))
            else:
                yield NOT_MET
