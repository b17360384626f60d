"""How results reach a notebook without importing the code that draws them."""

from importlib import import_module
from typing import ClassVar


class Displayed:
    """A result that shows as a small table or tree in a notebook."""

    __slots__ = ()
    # The module whose `bundle(result)` draws this class. It is imported on the first display.
    _drawn_by: ClassVar[str] = "subknap.render.notebook"

    def _repr_html_(self) -> str:
        return self._repr_mimebundle_()["text/html"]

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """The result as HTML and as short text, since `repr` would write out every digit."""
        return dict(import_module(self._drawn_by).bundle(self))
