"""Figure 1: the robustness factor against the curvature."""

import math
from fractions import Fraction

from matplotlib.figure import Figure

from subknap.paper import alpha as guarantee
from subknap_proofs.plots.style import BLACK, BLUE, GREY, SHADE, blank_figure, house_style

KAWASE_FACTOR = 2 * (1 - 1 / math.e) / 21


@house_style()
def alpha_figure() -> Figure:
    """α(c), between the earlier deterministic guarantee and what no policy can guarantee."""
    curvatures = [Fraction(j, 50) for j in range(51)]
    alphas = [float(guarantee.alpha(c, digits=10)) for c in curvatures]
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
