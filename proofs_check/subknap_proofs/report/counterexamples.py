"""The instance of a witness, as a file that `subknap solve` loads."""

import hashlib
from typing import NamedTuple

from subknap.inputs.native import dumps, from_native
from subknap_proofs.evidence import Evidence


class File(NamedTuple):
    name: str
    content: str


def counterexample(owner: str, piece: Evidence) -> File | None:
    """The witness's file, if any. Its name has a digest, so it overwrites no other instance."""
    if piece.witness is None or "instance" not in piece.witness:
        return None
    content = dumps(from_native(piece.witness["instance"]))
    digest = hashlib.sha256(content.encode(errors="backslashreplace")).hexdigest()[:8]
    return File(f"counterexample-{owner}-{digest}.json", content)
