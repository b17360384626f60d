"""The ratio on the instance that ends Section 3, as k grows."""

from fractions import Fraction

from matplotlib.figure import Figure

from subknap.api import mgreedy
from subknap.numbers import text
from subknap.paper import alpha as guarantee
from subknap.paper.tightness import tight
from subknap_proofs.plots.style import BLACK, BLUE, GREY, ORANGE, blank_figure, house_style

_KS = (1, 2, 3, 5, 10, 20, 50, 100)
_LOOKS = {Fraction(1, 10): (ORANGE, "D"), Fraction(1, 2): (BLUE, "s"), Fraction(1): (BLACK, "o")}


@house_style()
def tightness_figure() -> Figure:
    """MGreedy's ratio, from runs on `tight(c, k)`, and its distance from α(c)."""
    figure = blank_figure(7, 3.2)
    ratios, gaps = figure.subplots(1, 2, sharex=True)
    for c, (colour, marker) in _LOOKS.items():
        alpha = Fraction(guarantee.alpha(c))
        # The optimum of these instances is 1.
        reached = [mgreedy(tight(c, k)).value for k in _KS]
        look = {"color": colour, "marker": marker, "markersize": 4, "label": f"$c = {text(c)}$"}
        ratios.plot(_KS, [float(ratio) for ratio in reached], **look)
        ratios.axhline(float(alpha), color=GREY, linestyle="--", linewidth=0.8, zorder=1)
        name = rf"$\alpha({text(c)}) \approx {float(alpha):.4f}$"
        ratios.text(1, float(alpha) - 0.003, name, va="top", fontsize=10)
        gaps.plot(_KS, [float(ratio - alpha) for ratio in reached], **look)
    gaps.plot(_KS, [0.03 / k for k in _KS], color=GREY, linestyle=":", label="$0.03/k$")
    ratios.set(xscale="log", ylim=(0.34, 0.5), ylabel="MGreedy / optimum")
    gaps.set(yscale="log", ylabel=r"MGreedy / optimum $-\ \alpha(c)$")
    gaps.legend(loc="lower left")
    for axes in (ratios, gaps):
        axes.set_xlabel("number of small items $k$")
        axes.xaxis.set_major_formatter("{x:g}")
    return figure
