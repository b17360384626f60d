"""Figures drawn from our own numbers. Each function returns a new matplotlib Figure."""

from subknap_proofs.plots.alpha import alpha_figure
from subknap_proofs.plots.bounds import bounds_figure
from subknap_proofs.plots.profile import profile_figure
from subknap_proofs.plots.saving import image_format, save_figure, svg_text
from subknap_proofs.plots.tightness import tightness_figure

__all__ = [
    "alpha_figure",
    "bounds_figure",
    "image_format",
    "profile_figure",
    "save_figure",
    "svg_text",
    "tightness_figure",
]
