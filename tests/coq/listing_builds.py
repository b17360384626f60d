"""Compiles a translation with the hand-written files, or translates an edited listing."""

import inspect
from contextlib import contextmanager
from types import FunctionType

from subknap_proofs.coq.building import build
from subknap_proofs.coq.statements import hand_written
from subknap_proofs.coq.translation.source import codes_in


def failures(folder, wanted, **generated):
    """What Coq says against the wanted module, or against any beneath it."""
    modules = hand_written() | generated
    for name, text in modules.items():
        (folder / f"{name}.v").write_text(text, "utf-8")
    return list(map(str, build(folder, modules, [wanted], jobs=1, seconds=600).failures))


@contextmanager
def edited(folder, module, edit):
    """The module's functions run, for a while, what `edit` makes of its source."""
    source = inspect.getsource(module)
    path = folder / f"{module.__name__.rpartition('.')[2]}.py"
    path.write_text(text := edit(source), "utf-8")
    assert text != source
    codes = {code.co_qualname: code for code in codes_in(compile(text, str(path), "exec"))}
    classes = [value for value in vars(module).values() if isinstance(value, type)]
    originals = {
        value: value.__code__
        for owner in (module, *classes)
        for value in vars(owner).values()
        if isinstance(value, FunctionType) and value.__code__.co_filename == module.__file__
    }
    try:
        for function, code in originals.items():
            function.__code__ = codes[code.co_qualname]
        yield
    finally:
        for function, code in originals.items():
            function.__code__ = code
