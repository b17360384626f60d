"""Lets a package export names without importing their modules up front."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any


def on_first_use(
    namespace: dict[str, Any], names_by_module: Mapping[str, Sequence[str]]
) -> Callable[[str], Any]:
    """A module-level `__getattr__` for the package with these globals."""
    homes = {name: module for module, names in names_by_module.items() for name in names}

    def fetch(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        namespace[name] = getattr(import_module(homes[name]), name)
        return namespace[name]

    namespace["__dir__"] = lambda: sorted({*namespace, *homes})
    return fetch
