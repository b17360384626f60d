"""The paper's Figures 1 and 3 and its tightness instance, drawn from our own numbers."""

import math
from fractions import Fraction
from typing import Any

from matplotlib.figure import Figure

from subknap.api import mgreedy
from subknap.numbers import text
from subknap.paper.alpha import alpha
from subknap.paper.tightness import tight
from subknap_proofs.paper.claims.figure_3 import crossing, g, h
from subknap_proofs.plots.style import BLACK, BLUE, GREY, ORANGE, SHADE, blank_figure, house_style

KAWASE_FACTOR = 2 * (1 - 1 / math.e) / 21


@house_style()
def alpha_figure() -> Figure:
    """Figure 1: α(c), between the earlier guarantee and what no policy can guarantee."""
    curvatures = [Fraction(j, 50) for j in range(51)]
    alphas = [float(alpha(c, digits=10)) for c in curvatures]
    figure = blank_figure(4.8, 3.3)
    axes = figure.subplots()
    axes.axhspan(0.5, 0.62, color=SHADE, linewidth=0)
    axes.text(0.5, 0.56, "impossible above 1/2 (Disser et al.)", ha="center", va="center")
    axes.plot(list(map(float, curvatures)), alphas, color=BLUE, linewidth=2.2)
    axes.text(0.42, 0.33, r"$\alpha(c)$ (Klimm and Knaack)", color=BLUE, ha="center")
    axes.plot([0], [0.5], "o", color=BLACK, clip_on=False, zorder=5)
    axes.annotate(
        "Disser et al.",
        (0, 0.5),
        (0.03, 0.4),
        arrowprops={"arrowstyle": "->", "shrinkB": 5, "relpos": (0.2, 1)},
    )
    axes.text(1, alphas[-1] - 0.015, f"{alphas[-1]:.4f}", color=BLUE, ha="right", va="top")
    axes.axhline(KAWASE_FACTOR, color=GREY, linestyle="--")
    axes.text(
        0.5,
        KAWASE_FACTOR + 0.02,
        rf"$2(1-1/e)/21 \approx {KAWASE_FACTOR:.4f}$ (Kawase et al.)",
        ha="center",
    )
    axes.set(
        xlim=(0, 1), ylim=(0, 0.62), xlabel="curvature $c$", ylabel="robustness factor guaranteed"
    )
    return figure


_PANELS = {Fraction(0): r"$c \rightarrow 0$", Fraction(1, 2): "$c = 1/2$", Fraction(1): "$c = 1$"}
# For each y: its colour, dashes and marker.
_LOOKS_BY_Y: dict[Fraction, dict[str, Any]] = {
    Fraction(0): {"color": BLACK, "linestyle": "-", "marker": "o"},
    Fraction(1, 4): {"color": BLUE, "linestyle": "--", "marker": "s"},
    Fraction(1, 2): {"color": ORANGE, "linestyle": ":", "marker": "D"},
}


@house_style()
def bounds_figure() -> Figure:
    """Figure 3: the lower bounds g and h in the proof of Theorem 3.6, with f(S*) = B = 1."""
    figure = blank_figure(7, 3.2)
    zs, half = [Fraction(j, 100) for j in range(61)], Fraction(1, 2)
    panels = figure.subplots(1, 3, sharey=True)
    for axes, (c, title) in zip(panels, _PANELS.items(), strict=True):
        for y, look in _LOOKS_BY_Y.items():
            axes.plot(zs, [g(c, y, z)[0] for z in zs], **look | {"marker": ""})
            if c < 1 or y == 0:
                axes.plot(zs, [h(c, y, z) for z in zs], **look | {"marker": ""})
            z = crossing(c, y)[1]
            axes.plot(z, h(c, y, z), **look, label=f"$y = {y}$", ms=5, clip_on=False, zorder=5)
        axes.text(0.59, g(c, half, zs[-1])[0] + 0.03, "$g$", ha="right")
        falling = "$h$ for every $y$" if c == 1 else "$h$"
        axes.text(0.59, h(c, half, zs[-1]) - 0.08, falling, ha="right")
        axes.set(title=title, xlim=(0, 0.6), ylim=(0, 1), xlabel="$z = s(G_k)/B$")
    panels[0].set_ylabel("lower bound on AGreedy / optimum")
    panels[-1].legend(loc="upper right")
    return figure


_KS = (1, 2, 3, 5, 10, 20, 50, 100)
_LOOKS_BY_C = {
    Fraction(1, 10): (ORANGE, "D"),
    Fraction(1, 2): (BLUE, "s"),
    Fraction(1): (BLACK, "o"),
}


@house_style()
def tightness_figure() -> Figure:
    """MGreedy's ratio on `tight(c, k)` as k grows, and its distance from α(c)."""
    figure = blank_figure(7, 3.2)
    ratios, gaps = figure.subplots(1, 2, sharex=True)
    for c, (colour, marker) in _LOOKS_BY_C.items():
        guarantee = Fraction(alpha(c))
        # The optimum of these instances is 1.
        reached = [mgreedy(tight(c, k)).value for k in _KS]
        look = {"color": colour, "marker": marker, "markersize": 4, "label": f"$c = {text(c)}$"}
        ratios.plot(_KS, [float(ratio) for ratio in reached], **look)
        ratios.axhline(float(guarantee), color=GREY, linestyle="--", linewidth=0.8, zorder=1)
        name = rf"$\alpha({text(c)}) \approx {float(guarantee):.4f}$"
        ratios.text(1, float(guarantee) - 0.003, name, va="top", fontsize=10)
        gaps.plot(_KS, [float(ratio - guarantee) for ratio in reached], **look)
    gaps.plot(_KS, [0.03 / k for k in _KS], color=GREY, linestyle=":", label="$0.03/k$")
    ratios.set(xscale="log", ylim=(0.34, 0.5), ylabel="MGreedy / optimum")
    gaps.set(yscale="log", ylabel=r"MGreedy / optimum $-\ \alpha(c)$")
    gaps.legend(loc="lower left")
    for axes in (ratios, gaps):
        axes.set_xlabel("number of small items $k$")
        axes.xaxis.set_major_formatter("{x:g}")
    return figure
