"""One look for all figures. Lines differ in dashes and darkness, so colour is never needed."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

import matplotlib.style
from matplotlib.figure import Figure

BLACK, BLUE, ORANGE = "#000000", "#0b5fa5", "#d97706"
GREY, SHADE = "#666666", "#e3e3e3"

_SETTINGS = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "legend.handlelength": 2.6,
    "savefig.dpi": 200,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.1,
    # Publishers refuse matplotlib's default, Type 3 fonts.
    "pdf.fonttype": 42,
    # With a fixed salt the same figure gives the same file.
    "svg.hashsalt": "subknap",
}
# No dates, so that a file changes only when its figure does.
METADATA_BY_FORMAT: dict[str, dict[str, None]] = {
    "png": {},
    "svg": dict.fromkeys(["Creator", "Date", "Format", "Type"]),
    "pdf": {"CreationDate": None},
}
# A notebook shows this many; the picture has twice as many, for sharp screens.
_PIXELS_AN_INCH = 100
# The settings belong to the whole process, so threads take turns.
_styling = RLock()


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings instead of the user's, which are restored afterwards. Also a decorator."""
    with _styling, matplotlib.style.context(["default", _SETTINGS]):
        yield


def rendered(figure: Figure, kind: str) -> bytes:
    stream = io.BytesIO()
    with house_style(), warnings.catch_warnings():
        # A letter of the user's title that our fonts lack is drawn as a box.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(stream, format=kind, metadata=METADATA_BY_FORMAT[kind])
    return stream.getvalue()


class NotebookFigure(Figure):
    """Shows in a notebook without `%matplotlib inline` or pyplot."""

    def _repr_png_(self) -> bytes:
        return rendered(self, "png")

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, bytes], dict[str, object]]:
        width = round(self.get_figwidth() * _PIXELS_AN_INCH)
        return {"image/png": self._repr_png_()}, {"image/png": {"width": width}}


def blank_figure(width: float, height: float) -> Figure:
    """Sizes are in inches. The ground is opaque, so that the figure reads on a dark page."""
    return NotebookFigure(figsize=(width, height), layout="constrained", facecolor="white")
