"""A conjecture on every instance with so many items. This runs in a worker."""

from dataclasses import dataclass
from functools import partial
from time import process_time

from subknap.inputs.native import from_native, to_native
from subknap.instance import Instance
from subknap_proofs.symbolic.paths import Undecided
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.symbolic.witnesses import NoInstance, instances_on_path
from subknap_proofs.user_code.conjectures.trials import Conjecture, Failure, Posed
from subknap_proofs.user_code.stand_ins import Ending, Follower, answering_symbolically

# Once `bounded` is lost, so many more paths are looked into for a counterexample.
MOST_UNCONFIRMED = 40


@dataclass
class Followed:
    """Without a failure or a doubt, the conjecture holds on every path."""

    paths: int = 0
    met: int = 0
    is_met: bool = False  # by an instance, since some paths are taken by none
    failure: Failure | None = None
    doubt: str | None = None
    division: str | None = None
    seconds: float = 0.0
    is_stuck: bool = False


def follow(posed: Posed, items: int, seconds: float) -> Followed:
    start, found = process_time(), Followed()
    conjecture = Conjecture(posed)
    try:
        follower = Follower(Shape(items, None, posed.curvature, worthless=True), posed.timeout)
        with answering_symbolically():
            _follow(conjecture, follower, found, start + seconds)
        found.division, found.is_stuck = follower.doubts.division, follower.is_stuck
    except Undecided as reason:
        found.doubt = found.doubt or str(reason)
    found.doubt = conjecture.purity.doubt() or found.doubt
    found.seconds = process_time() - start
    return found


def _follow(conjecture: Conjecture, follower: Follower, found: Followed, deadline: float) -> None:
    explorer, pending = follower.explorer, [""]
    run = partial(follower.run, conjecture.holds, explorer.inputs.capacity)
    unconfirmed = {True: 0, False: 0}  # by whether the path ended in a plain False
    for ending in explorer.walk(run, pending):
        assert isinstance(ending, Ending), ending
        found.paths += 1
        found.met += ending.result is not None
        is_false = ending.result is False
        if is_false or ending.raised or (ending.doubt and not found.doubt):
            if unconfirmed[is_false] < MOST_UNCONFIRMED and _is_taken(conjecture, follower, found):
                if found.failure:
                    return
                unconfirmed[is_false] += 1
                found.doubt = found.doubt or ending.doubt or _unconfirmed(ending)
        elif ending.result and conjecture.hypothesis is not None and not found.is_met:
            _is_taken(conjecture, follower, found)
        if found.failure or follower.is_stuck or unconfirmed[True] == MOST_UNCONFIRMED:
            found.doubt = found.doubt or ending.doubt
            return
        if pending and process_time() > deadline:
            count = explorer.space.shape.items
            raise Undecided(f"the time limit came before the last path for {count} items")


def _is_taken(conjecture: Conjecture, follower: Follower, found: Followed) -> bool:
    """False only if no instance takes the current path. Tries those that the solver offers."""
    try:
        for instance in instances_on_path(follower.explorer, follower.naming.names):
            outcome = conjecture.trial(instance)
            if isinstance(outcome, bool):
                found.is_met |= outcome
            elif outcome.fault and isinstance(conjecture.trial(_in_a_file(instance)), bool):
                words = f"on items called 1, 2, …, which are not text, the function {outcome.fault}"
                found.doubt = found.doubt or words
            else:
                found.failure = outcome
                break
    except NoInstance:
        return False
    return True


def _in_a_file(instance: Instance) -> Instance:
    return from_native(to_native(instance))


def _unconfirmed(ending: Ending) -> str:
    return (
        f"it {'raises' if ending.raised else 'fails'} on a path that the solver did not rule out, "
        "though on no instance that was found for it"
    )
