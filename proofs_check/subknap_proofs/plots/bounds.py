"""Figure 3: the two lower bounds g and h in the proof of Theorem 3.6, with f(S*) = B = 1."""

import math
from typing import Literal

import mpmath
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from subknap_proofs.plots.style import BLACK, BLUE, ORANGE, blank_figure, house_style

_PANELS = {0.0: r"$c \rightarrow 0$", 0.5: "$c = 1/2$", 1.0: "$c = 1$"}
# For each y: its label, colour, dashes and marker.
_LOOKS: dict[float, tuple[str, str, Literal["-", "--", ":"], str]] = {
    0.0: ("$y = 0$", BLACK, "-", "o"),
    0.25: ("$y = 1/4$", BLUE, "--", "s"),
    0.5: ("$y = 1/2$", ORANGE, ":", "D"),
}
_WIDEST_Z = 0.6


def g(c: float, y: float, z: float) -> float:
    return (-math.expm1(-c * z) / c if c else z) + (1 - c * z) * (1 - z) * y


def h(c: float, y: float, z: float) -> float:
    return (1 - z) * (1 - (1 - c) * y) / (1 + c * (1 - z))


def crossing(c: float, y: float) -> float:
    """z(y), where the bounds meet."""
    return float(mpmath.fp.findroot(lambda z: g(c, y, z) - h(c, y, z), (0.0, 0.5)))


@house_style()
def bounds_figure() -> Figure:
    """The rising g and the falling h for three curvatures, with a mark where each pair meets."""
    figure = blank_figure(7, 3.2)
    zs = [_WIDEST_Z * j / 60 for j in range(61)]
    panels = figure.subplots(1, 3, sharey=True)
    for axes, (c, title) in zip(panels, _PANELS.items(), strict=True):
        for y, (_, colour, dashes, marker) in _LOOKS.items():
            axes.plot(zs, [g(c, y, z) for z in zs], color=colour, linestyle=dashes)
            if c < 1 or y == 0:
                axes.plot(zs, [h(c, y, z) for z in zs], color=colour, linestyle=dashes)
            z = crossing(c, y)
            axes.plot([z], [g(c, y, z)], marker, color=colour, ms=5, clip_on=False, zorder=5)
        axes.text(0.59, g(c, 0.5, _WIDEST_Z) + 0.03, "$g$", ha="right")
        falling = "$h$ for every $y$" if c == 1 else "$h$"
        axes.text(0.59, h(c, 0.5, _WIDEST_Z) - 0.08, falling, ha="right")
        axes.set(title=title, xlim=(0, _WIDEST_Z), ylim=(0, 1), xlabel="$z = s(G_k)/B$")
    panels[0].set_ylabel("lower bound on AGreedy / optimum")
    keys = [
        Line2D([], [], label=label, color=colour, linestyle=dashes, marker=marker, ms=5)
        for label, colour, dashes, marker in _LOOKS.values()
    ]
    panels[-1].legend(handles=keys, loc="upper right")
    return figure
