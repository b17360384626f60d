"""Running programs on every path, and judging what the paths showed."""

import os
import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from subknap.errors import InputError, LimitError
from subknap.numbers import shown
from subknap_proofs.evidence import Evidence
from subknap_proofs.symbolic.checkpoint import Checkpoint
from subknap_proofs.symbolic.portions import Exploration, Findings
from subknap_proofs.symbolic.programs import Program
from subknap_proofs.symbolic.runs import run_explorations
from subknap_proofs.symbolic.space import Shape

DEFAULT_ITEMS = 3
THOROUGH_ITEMS = 4
MOST_ITEMS = 6
# The number of items of each random list of sizes.
SAMPLES = (3, 3, 4, 4, 4, 5)
THOROUGH_SAMPLES = SAMPLES * 4
# Where the false twins are refuted.
TWIN_SHAPE = Shape(3)
SAMPLED_TWIN_SHAPE = Shape(3, (4, 5, 6))


def path_evidence(
    programs: Iterable[Program],
    sampled: Iterable[Program] = (),
    *,
    executor: Executor,
    seed: int,
    thorough: bool = False,
    items: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    report: Callable[[int, int], None] = lambda done, total: None,
) -> dict[str, list[Evidence]]:
    """By property: `programs` on all instances of up to `items` items, `sampled` on some sizes.

    `report(done, total)` counts tasks, and the total grows as they split.
    """
    every_shape = [Shape(count) for count in range(item_bound(items, thorough) + 1)]
    plans = [(program, every_shape, TWIN_SHAPE) for program in programs]
    plans += [(program, sampled_shapes(seed, thorough), SAMPLED_TWIN_SHAPE) for program in sampled]
    checks = [
        ([Exploration(program, shape) for shape in shapes], Exploration(program, twin, twin=True))
        for program, shapes, twin in plans
    ]
    explorations = [exploration for own, twin in checks for exploration in (*own, twin)]
    found = run_explorations(
        sorted(explorations, key=lambda exploration: -exploration.shape.items),
        executor,
        None if checkpoint is None else Checkpoint(checkpoint),
        report,
    )
    evidence: dict[str, list[Evidence]] = {}
    for own, twin in checks:
        for name in twin.program.properties:
            evidence.setdefault(name, []).append(_judge(name, own, twin, found))
    return evidence


def sampled_shapes(seed: int, thorough: bool) -> list[Shape]:
    """Sizes over a wide range, since a swap item outweighs its prefix; some of them are equal."""
    draw = random.Random(seed)
    shapes: list[Shape] = []
    for count in THOROUGH_SAMPLES if thorough else SAMPLES:
        sizes: tuple[int, ...] = ()
        while len(set(sizes)) < 3 or Shape(count, sizes) in shapes:
            sizes = tuple(draw.randint(1, 2 ** draw.randint(1, 6)) for _ in range(count))
        shapes.append(Shape(count, sizes))
    return sorted(shapes, key=lambda shape: shape.items)


def item_bound(items: int | None, thorough: bool) -> int:
    if items is None:
        return THOROUGH_ITEMS if thorough else DEFAULT_ITEMS
    if type(items) is not int or items < 1:
        raise InputError(f"items: {shown(items)} is not a whole number from 1 to {MOST_ITEMS}")
    if items > MOST_ITEMS:
        raise LimitError(f"items: every path can be followed for at most {MOST_ITEMS} items")
    return items


def _judge(
    name: str,
    explorations: Sequence[Exploration],
    twin: Exploration,
    found: Mapping[Exploration, Findings],
) -> Evidence:
    about = twin.program.properties[name]
    total = Findings()
    for exploration in explorations:
        total.add(found[exploration])
    bound = explorations[-1].shape.items
    sampled = [
        list(exploration.shape.sizes) for exploration in explorations if exploration.shape.sizes
    ]
    twin_witness = found[twin].refuted.get(name)
    twin_refuted = twin_witness is not None and "error" not in twin_witness
    facts: dict[str, Any] = {
        "items": bound,
        "sizes": "sampled" if sampled else "all",
        "paths": total.paths,
        "nontrivial": total.met[name],
        "check": name,
        "twin_refuted": twin_refuted,
    }
    if sampled:
        facts["samples"] = sampled
    if total.resumed:
        facts["resumed"] = total.resumed

    def failed(reason: str, witness: Mapping[str, Any] | None = None) -> Evidence:
        return Evidence("symbolic", False, f"{about.words}: {reason}", False, witness, facts)

    if witness := total.refuted.get(name):
        what = f"the code raises {witness['error']}" if "error" in witness else "false"
        return failed(f"{what} on an instance that was replayed in exact arithmetic", witness)
    if name in total.undecided:
        return failed(f"undecided, since {total.undecided[name]}")
    if not total.met[name]:
        return failed(f"undecided, since none of {total.paths:,} paths met the hypothesis")
    if not twin_refuted:
        return failed(f"undecided, since the false twin ({about.twin}) was not refuted")
    sizes = f"{len(sampled)} random lists of sizes" if sampled else "all sizes"
    counts = f"{total.paths:,} paths"
    if twin.program.has_hypothesis:
        counts += f", {total.met[name]:,} met the hypothesis"
    if total.resumed:
        counts += f", {total.resumed:,} from the checkpoint"
    detail = f"{about.words}: every f and {sizes}, up to {bound} items ({counts})"
    return Evidence("symbolic", True, detail, facts=facts)
