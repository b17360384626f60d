"""Figures as files, and as text for a web page."""

import hashlib
import os
import re
from pathlib import Path

from matplotlib.figure import Figure

from subknap.errors import InputError
from subknap.files import write_whole
from subknap_proofs.plots.style import METADATA_BY_FORMAT, rendered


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
