"""A journal of finished portions, from which an interrupted run resumes.

Each entry is sealed with a digest of its own content and of the code. A line whose seal does not
match is ignored, and its portion runs again. Failures are never stored: each run finds its own.
"""

import hashlib
import json
import os
import sys
from functools import cache
from pathlib import Path

import z3

import subknap
from subknap.errors import InputError
from subknap.files import write_whole
from subknap_proofs.symbolic.portions import Explored, Portion
from subknap_proofs.testing.tally import Tally

HEADER = b'{"format": "subknap-checkpoint/1"}\n'


@cache
def fingerprint() -> str:
    """A digest of the source of the library and of all checks, and of what they run on."""
    digest = hashlib.sha256(f"{z3.get_version_string()} {sys.version_info[:2]}".encode())
    for folder in (Path(subknap.__file__).parent, Path(__file__).parents[1]):
        for file in sorted(folder.rglob("*.py")):
            digest.update(file.relative_to(folder).as_posix().encode())
            digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


class Checkpoint:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = Path(path)
        self._entries: dict[str, Explored] = {}
        try:
            content = _content(self._path)
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}); choose another") from None
        if content is None:
            raise InputError(f"{path}: is not a checkpoint; choose another path")
        if not content:
            write_whole(path, HEADER)
        self._append("\n" if content and not content.endswith(b"\n") else "")
        for line in content.splitlines()[1:]:
            self._read(line)

    def get(self, portion: Portion) -> Explored | None:
        return self._entries.get(_key(portion))

    def put(self, portion: Portion, explored: Explored) -> None:
        tally, left = explored
        if tally.witness is None and tally.undecided is None:
            entry = [_key(portion), tally.cases, tally.nontrivial, left]
            self._append(json.dumps([_seal(entry), *entry]) + "\n")

    def _read(self, line: bytes) -> None:
        try:
            seal, *entry = json.loads(line)
        except (ValueError, TypeError, RecursionError):
            return
        if seal == _seal(entry):
            key, paths, met, left = entry
            self._entries[key] = Explored(Tally(paths, met, resumed=paths), left)

    def _append(self, line: str) -> None:
        try:
            with self._path.open("a", encoding="utf-8") as stream:
                stream.write(line)
        except OSError as error:
            raise InputError(
                f"{self._path}: cannot be written ({error.strerror}); choose another path"
            ) from error


def _content(path: Path) -> bytes | None:
    """The checkpoint's bytes: empty if there is no file, None if something else is there."""
    if not path.is_file():
        return None if path.exists() else b""
    with path.open("rb") as stream:
        start = stream.read(len(HEADER) - 1)
        return start + stream.read() if start in (b"", HEADER[:-1]) else None


def _key(portion: Portion) -> str:
    return hashlib.sha256(repr(portion).encode()).hexdigest()


def _seal(entry: object) -> str:
    return hashlib.sha256((fingerprint() + json.dumps(entry)).encode()).hexdigest()
