"""One look for all figures, in a file, a web page or a notebook.

Lines differ in dashes and darkness, so colour is never needed.
"""

import hashlib
import io
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock

import matplotlib.style
from matplotlib.figure import Figure

from subknap.errors import InputError
from subknap.files import write_whole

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
    """An empty figure of this size in inches. It is opaque, so that it reads on a dark page."""
    return NotebookFigure(figsize=(width, height), layout="constrained", facecolor="white")


def image_format(path: str | os.PathLike[str]) -> str:
    """The format that the extension names. Call it first, to refuse a path before the work."""
    extension = Path(path).suffix.lower().removeprefix(".")
    if extension not in METADATA_BY_FORMAT:
        raise InputError(f"{path}: the name gives no image format; end it in .png, .svg or .pdf")
    return extension


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write the figure as PNG, SVG or PDF, as the path's ending says, whole or not at all."""
    write_whole(path, rendered(figure, image_format(path)))


def svg_text(figure: Figure) -> str:
    """An <svg> element that needs no font. Its ids do not clash with another figure's."""
    document = rendered(figure, "svg")
    prefix = f"f{hashlib.sha256(document).hexdigest()[:8]}-"
    element = document[document.index(b"<svg") :].decode()
    # Inline, matplotlib's rule for `*` would apply to the whole page.
    element = element.replace("<svg ", '<svg id="figure" ', 1).replace(
        ">*{", f">#{prefix}figure *{{", 1
    )
    return re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", element)
