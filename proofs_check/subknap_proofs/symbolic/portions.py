"""One piece of work: the paths of a program that begin with some prefixes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from subknap_proofs.symbolic.paths import Explorer, Undecided
from subknap_proofs.symbolic.programs import Program, Verdicts
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.symbolic.witnesses import replayed_witnesses

# A portion hands back its other paths after so many comparisons: a few seconds' work.
COMPARISONS_PER_PORTION = 2_000_000
# How many failing paths a portion tries to replay in vain before it gives up.
MOST_UNCONFIRMED = 8

explorer_for = lru_cache(maxsize=2)(Explorer)


@dataclass(frozen=True)
class Exploration:
    """All paths of one program, or of its false twin, on one shape of instance."""

    program: Program
    shape: Shape
    twin: bool = False


@dataclass(frozen=True)
class Portion:
    exploration: Exploration
    prefixes: tuple[str, ...] = ("",)
    comparisons: int = COMPARISONS_PER_PORTION


@dataclass
class Findings:
    """What the paths showed, by property. A property that is in neither mapping held on all."""

    paths: int = 0
    met: Counter[str] = field(default_factory=Counter)
    refuted: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    undecided: dict[str, str] = field(default_factory=dict)
    # The prefixes of the paths that are still to be followed.
    left: list[str] = field(default_factory=list)
    resumed: int = 0  # of the paths, those that a checkpoint vouches for

    def add(self, other: "Findings") -> None:
        self.paths += other.paths
        self.resumed += other.resumed
        self.met.update(other.met)
        self.refuted = other.refuted | self.refuted
        self.undecided = other.undecided | self.undecided


def given_up(exploration: Exploration, reason: str) -> Findings:
    return Findings(undecided=dict.fromkeys(exploration.program.properties, reason))


def explore(portion: Portion) -> Findings:
    try:
        return _explore(portion)
    except Undecided as reason:
        return given_up(portion.exploration, str(reason))


def _explore(portion: Portion) -> Findings:
    exploration = portion.exploration
    program = exploration.program
    explorer = explorer_for(exploration.shape)
    findings = Findings(left=list(portion.prefixes))
    comparisons = unconfirmed = 0
    for result in explorer.walk(
        lambda: program.run(explorer.inputs, exploration.twin), findings.left
    ):
        findings.paths += 1
        crashed = isinstance(result, Exception)
        verdicts: Verdicts = (
            dict.fromkeys(program.properties, False) if isinstance(result, Exception) else result
        )
        failed = [name for name, ok in verdicts.items() if not ok and name not in findings.refuted]
        # With fixed sizes, only paths that an instance really takes count as having met anything.
        doubtful = failed or (verdicts and exploration.shape.sizes is not None)
        if not doubtful or explorer.possible():
            findings.met.update(verdicts.keys())
            if failed:
                findings.refuted = (
                    replayed_witnesses(explorer, program, exploration.twin) | findings.refuted
                )
            if unexplained := [name for name in failed if name not in findings.refuted]:
                what = f"raises {result!r}" if crashed else "fails"
                reason = f"a path {what}, but no instance was found that replays it"
                findings.undecided = dict.fromkeys(unexplained, reason) | findings.undecided
                unconfirmed += 1
        if len(findings.refuted) == len(program.properties) or unconfirmed == MOST_UNCONFIRMED:
            findings.add(given_up(exploration, "the search stopped early, after other failures"))
            findings.left = []
            break
        comparisons += explorer.comparisons
        if comparisons >= portion.comparisons:
            break
    return findings
