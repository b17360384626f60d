"""Compiles a translation with the hand-written files, or translates edited Python."""

import inspect
from contextlib import contextmanager
from types import FunctionType

from subknap_proofs.coq.building import build
from subknap_proofs.coq.project import foundations
from subknap_proofs.coq.statements import hand_written
from subknap_proofs.coq.translation import TRANSLATED_FILES, Untranslatable
from subknap_proofs.coq.translation.source import codes_in

# What Coq has made of a module, by its name and the texts of all that it rests on.
_COMPILED = {}


def failures(folder, wanted, **generated):
    """What Coq says against the wanted module, or against any beneath it."""
    modules = hand_written() | generated
    beneath, new = foundations(modules), {}
    keys = {name: (name, *map(modules.get, sorted(beneath[name]))) for name in beneath[wanted]}
    for name, key in keys.items():
        (folder / f"{name}.v").write_text(modules[name], "utf-8")
        if key in _COMPILED and name != wanted:
            (folder / f"{name}.vo").write_bytes(_COMPILED[key])
        else:
            new[name] = modules[name]
    built = build(folder, new, [wanted], jobs=1, seconds=600)
    _COMPILED.update({keys[name]: (folder / f"{name}.vo").read_bytes() for name in built.printed})
    return list(map(str, built.failures))


def objection(folder, version, wanted):
    """What the translator, or else Coq, says against a wrong version."""
    right = inspect.getsource(version.function)
    wrong = right.replace(version.right or right, version.wrong)
    module = inspect.getmodule(version.function)
    try:
        with edited(folder, module, lambda source: source.replace(right, wrong)):
            texts = {name: translate().text for name, translate in TRANSLATED_FILES.items()}
    except Untranslatable as refusal:
        return str(refusal)
    return "\n".join(failures(folder, wanted, **texts))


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
