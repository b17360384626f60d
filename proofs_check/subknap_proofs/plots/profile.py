"""A profile: the values above, and below them each algorithm's share of the optimum."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from subknap.analysis.segments import Profile
from subknap.api import ALGORITHMS
from subknap.numbers import Exact
from subknap_proofs.plots.style import BLACK, BLUE, GREY, ORANGE, blank_figure, house_style

_NAMES = {
    **{name: algorithm.title for name, algorithm in ALGORITHMS.items()},
    "greedy": "skipping greedy",
    "kawase": "Kawase et al.",
}


class _Look(NamedTuple):
    color: str
    line: dict[str, Any]
    mark: dict[str, Any]


# The curves of the top panel. They often coincide, which is why each share has its own panel.
_LOOKS = {
    "optimum": _Look(
        GREY, {"color": "#c4c4c4", "linewidth": 5, "zorder": 1}, {"marker": "_", "ms": 11}
    ),
    "policy": _Look(
        BLACK, {"linewidth": 1.4, "zorder": 4}, {"marker": "o", "ms": 3.5, "zorder": 4}
    ),
    "agreedy": _Look(
        ORANGE, {"dashes": (4, 2.5), "linewidth": 1.3}, {"marker": "s", "ms": 7, "mfc": "none"}
    ),
    "mgreedy": _Look(BLUE, {"dashes": (1, 1.5)}, {"marker": "x", "ms": 6}),
}
# For users' algorithms, in turn.
_USERS_LOOKS = [
    _Look(color, {"dashes": dashes, "linewidth": 1.3}, {"marker": marker, "ms": 7, "mfc": "none"})
    for color, dashes, marker in (
        ("#047857", (6, 1.5, 1, 1.5), "^"),
        ("#a21caf", (2, 2), "v"),
        ("#b91c1c", (9, 3), "D"),
        ("#0e7490", (5, 1.5, 1, 1.5, 1, 1.5), "<"),
        ("#713f12", (1, 4), ">"),
    )
]


@dataclass(frozen=True)
class _Pen:
    """Draws steps for a whole profile. A sample gets marks, as nothing is known between them."""

    capacities: list[float]
    sampled: bool

    @property
    def is_logarithmic(self) -> bool:
        """Whether half of the capacities would crowd into the first tenth of a linear axis."""
        known = self.capacities
        return bool(known) and known[0] > 0 and 10 * known[(len(known) - 1) // 2] < known[-1]

    def draw(self, axes: Axes, heights: list[float], look: _Look, label: str) -> None:
        style: dict[str, Any] = {"color": look.color, "label": label}
        style |= look.mark if self.sampled else look.line
        if self.sampled:
            axes.plot(self.capacities, heights, linestyle="", **style)
            return
        # The last step has no end.
        ends = [*self.capacities, self.capacities[-1] * (1.5 if self.is_logarithmic else 1.1)]
        axes.step(ends, [*heights, heights[-1]], where="post", **style)


@house_style()
def profile_figure(profile: Profile, title: str | None = None) -> Figure:
    """The values and ratios of a profile against the capacity.

    The title is drawn letter for letter, never as mathematics.

    >>> import subknap
    >>> from subknap_proofs import plots
    >>> figure = plots.profile_figure(subknap.profile(subknap.load("example:figure-4")))
    >>> plots.save_figure(figure, "profile.svg")
    """
    segments = [segment for segment in profile.segments if segment.optimum_at_most]
    capacities, size_unit = _floats([segment.capacity for segment in segments])
    best, value_unit = _floats([segment.optimum_at_most for segment in segments])
    pen = _Pen(capacities, profile.sampled)
    is_exact = all(segment.optimum is not None for segment in segments)

    count = len(profile.algorithms)
    figure = blank_figure(6.4, 3 + 1.15 * count)
    top, *strips = figure.subplots(1 + count, sharex=True, height_ratios=[3, *[1] * count])
    pen.draw(top, best, _LOOKS["optimum"], "optimum" if is_exact else "upper bound on the optimum")
    lowest = float(profile.alpha) if profile.has_cheap_curvature else 0.5
    spare_looks = cycle(_USERS_LOOKS)
    for name, strip in zip(profile.algorithms, strips, strict=True):
        shares = [_quotient(getattr(s, name), s.optimum_at_most) for s in segments]
        lowest = min([lowest, *shares])
        label = _NAMES.get(name, name)
        if name in ALGORITHMS or name not in _NAMES:
            values = [share * whole for share, whole in zip(shares, best, strict=True)]
            pen.draw(top, values, _LOOKS.get(name) or next(spare_looks), label)
        pen.draw(strip, shares, _LOOKS["policy"], label)
        heading = f"{label} / optimum" + ("" if is_exact else ", at least")
        strip.set_title(heading, loc="left", fontsize=10, pad=3)
        if found := profile.factors.get(name):
            place = capacities[[segment.capacity for segment in segments].index(found.capacity)]
            strip.plot([place], [float(found.factor)], "o", color=BLACK, mfc="white", zorder=5)
            term = "robustness factor" if name in profile.policies else "lowest ratio"
            words = f"{term} {float(found.factor):.4f} (circle)"
            strip.set_title(words, loc="right", fontsize=10, pad=3)
    for strip in strips:
        strip.set(ylim=(lowest - 0.1, 1.1), ylabel="ratio")
    strips[-1].set_xlabel(f"capacity{size_unit}" + (" (a sample)" if profile.sampled else ""))
    top.set(ylabel=f"value{value_unit}", xscale="log" if pen.is_logarithmic else "linear")
    top.set_ylim(bottom=0)
    if not segments:
        top.set_xlim(left=0)
    keys = list(top.lines)
    if profile.has_cheap_curvature:
        words = rf"the paper's guarantee $\alpha(c) \approx {profile.alpha:.4f}$"
        style: dict[str, Any] = {"color": GREY, "linewidth": 0.8, "linestyle": "-.", "label": words}
        keys += [strip.axhline(float(profile.alpha), **style) for strip in strips][:1]
    if any(name not in _NAMES for name in profile.algorithms):  # too long for a corner
        figure.legend(handles=keys, loc="outside lower center", ncols=3, columnspacing=1)
    elif pen.is_logarithmic:
        top.legend(handles=keys, loc="upper left")
    else:
        top.legend(handles=keys, loc="lower right")
    if title:
        printable = "".join(letter if letter.isprintable() else " " for letter in title)
        top.set_title(textwrap.fill(printable, 70, max_lines=2, placeholder=" …"), parse_math=False)
    return figure


def _quotient(top: Exact, bottom: Exact) -> float:
    # Python divides long integers without overflow, and this skips a greatest common divisor.
    return (top.numerator * bottom.denominator) / (top.denominator * bottom.numerator)


def _floats(numbers: Sequence[Exact]) -> tuple[list[float], str]:
    """The numbers in a unit that a float can hold, and the words for that unit."""
    largest = max(numbers, default=1)
    exponent = round(math.log10(largest.numerator) - math.log10(largest.denominator))
    if abs(exponent) < 100:
        return list(map(float, numbers)), ""
    unit = Fraction(10) ** exponent
    return [_quotient(number, unit) for number in numbers], f" in units of $10^{{{exponent}}}$"
