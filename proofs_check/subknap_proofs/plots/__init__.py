"""Figures drawn from our own numbers. Each function returns a new matplotlib Figure."""

from subknap_proofs.plots.paper import alpha_figure, bounds_figure, tightness_figure
from subknap_proofs.plots.profile import profile_figure
from subknap_proofs.plots.style import image_format, save_figure, svg_text

__all__ = [
    "alpha_figure",
    "bounds_figure",
    "image_format",
    "profile_figure",
    "save_figure",
    "svg_text",
    "tightness_figure",
]
