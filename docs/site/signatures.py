"""Adds the docstrings to api.md, with signatures as the source spells them."""

import ast
import inspect
import textwrap

DOCSTRINGS = """
## Docstrings

`NumberLike` is an `int`, a `Fraction`, a `Decimal`, a `float` or text, and `Exact` is an `int` or a
`Fraction`. `PerItem` is a list, mapping, array or frame with an entry for each item.

```{eval-rst}
.. autoclass:: subknap.Instance
   :members: additive, coverage, facility, influence, table, tightness, value, size, gain

.. automodule:: subknap
   :members:
   :exclude-members: Instance

.. automodule:: subknap_proofs
   :members:

.. automodule:: subknap_proofs.strategies
   :members:

.. automodule:: subknap_proofs.plots
   :members:
```
"""


def add_docstrings(app, page, source):
    if page == "api":
        source[0] += DOCSTRINGS


def setup(app):
    app.connect("source-read", add_docstrings)
    app.connect("autodoc-process-signature", as_written)
    app.connect("autodoc-process-docstring", without_modules)


def without_modules(app, what, name, member, options, lines):
    """A package's docstring is about its imports."""
    if what == "module":
        lines.clear()


def as_written(app, what, name, member, options, signature, returns):
    if what not in ("function", "method", "class"):
        return None
    function = inspect.unwrap(vars(member).get("__init__") if what == "class" else member)
    try:
        [definition] = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    except (OSError, TypeError):  # made by `dataclass`, or no function
        return None
    arguments = definition.args
    arguments.args = [each for each in arguments.args if each.arg not in ("self", "cls")]
    result = definition.returns if what != "class" else None
    return f"({ast.unparse(arguments)})", ast.unparse(result) if result else ""
