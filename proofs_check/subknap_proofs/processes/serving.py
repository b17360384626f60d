"""The loop inside a worker: it answers calls, and says when a limit begins and ends."""

import io
import marshal
import os
import pickle
import sys
import threading
import time
import traceback
from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.machinery import ModuleSpec, PathFinder
from types import CodeType
from typing import IO, Any, ClassVar

import cloudpickle

# Whatever the interpreter prints while it starts comes before this line.
GREETING = b"subknap worker\n"

_messages: IO[bytes] | None = None
_sending = threading.Lock()


@contextmanager
def killed_after(seconds: float, doing: object = None) -> Iterator[None]:
    """Have this worker killed once the block has used so much processor time, or sleeps as long.

    Blocks may be nested. If the worker ends inside one, `Killed.doing` is the innermost `doing`.
    In a process that is no worker, nothing is limited.
    """
    if _messages is None:
        yield
        return
    _send("begin", seconds, None if doing is None else pickled(doing))
    start = time.process_time()
    try:
        yield
    finally:
        _send("end", time.process_time() - start)


def pickled(value: object) -> bytes:
    """Pickle as cloudpickle does, but keep the code's file name, so that errors can cite it."""
    _Pickler(buffer := io.BytesIO()).dump(value)
    return buffer.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    dispatch_table: ClassVar[Any] = ChainMap(
        {CodeType: lambda code: (marshal.loads, (marshal.dumps(code),))},
        cloudpickle.Pickler.dispatch_table,
    )


class _AlreadyImported:
    """Finds those modules of the working folder that the caller itself has imported."""

    def __init__(self, folder: str, names: Sequence[str]) -> None:
        self._folder, self._names = folder, names

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [self._folder]) if name in self._names else None


def serve() -> None:
    global _messages
    with open(os.devnull, "r+b") as nothing:
        requests, _messages = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        # What a function reads is no request, and what it prints is no answer.
        os.dup2(nothing.fileno(), 0)
        os.dup2(2 if sys.stderr else nothing.fileno(), 1)
        _messages.write(GREETING)
        with suppress(EOFError, OSError, pickle.UnpicklingError):  # the caller is gone
            sys.meta_path.insert(0, _AlreadyImported(*pickle.load(requests)))
            while True:
                _send(*_answer(pickle.load(requests)))
    os._exit(0)  # without waiting for threads that a function has left


def _answer(request: bytes) -> tuple[Any, ...]:
    try:
        function, arguments, keywords = pickle.loads(request)
        return "returned", pickled(function(*arguments, **keywords))
    except BaseException as error:
        return "raised", _portable(error), traceback.format_exc()
    finally:
        for stream in (sys.stdout, sys.stderr):
            with suppress(AttributeError, OSError, ValueError):
                stream.flush()


def _portable(error: BaseException) -> bytes:
    """The pickled error. A RuntimeError stands in if that fails, or if it would end the caller."""
    if isinstance(error, Exception):
        with suppress(Exception):
            pickle.loads(pickled(error))
            return pickled(error)
    return pickle.dumps(RuntimeError(f"{type(error).__name__}: {error}"))


def _send(*message: Any) -> None:
    assert _messages is not None
    with _sending:
        _messages.write(pickle.dumps(message))
        _messages.flush()
