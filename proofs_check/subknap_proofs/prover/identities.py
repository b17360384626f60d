"""An identity that sympy derives, beside the kernel's proof of a claim."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy


@dataclass(frozen=True)
class Identity:
    """`derive()` must simplify to `expected`, and must not simplify to `false_twin`."""

    words: str
    formula: str
    derive: Callable[[], Any]
    expected: Any
    false_twin: Any

    def check(self) -> bool:
        derived = self.derive()
        holds, twin_holds = (
            sympy.simplify(derived - other) == 0 for other in (self.expected, self.false_twin)
        )
        return holds and not twin_holds
