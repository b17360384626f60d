"""The instance of a witness, as a file that `subknap solve` loads."""

import hashlib
from typing import NamedTuple

from subknap.inputs.native import dumps, from_native
from subknap_proofs.evidence import Evidence
from subknap_proofs.verifier.results import ClaimResult, CodeResult


class File(NamedTuple):
    name: str
    content: str


def counterexample(owner: ClaimResult | CodeResult, piece: Evidence) -> File | None:
    """The file for a piece of evidence on a refuted claim, or on a failed check of the code.

    Its name includes a digest, so that no other instance is ever overwritten.
    """
    if not owner.failed or piece.witness is None or "instance" not in piece.witness:
        return None
    content = dumps(from_native(piece.witness["instance"]))
    digest = hashlib.sha256(content.encode(errors="backslashreplace")).hexdigest()[:8]
    return File(f"counterexample-{owner.id}-{digest}.json", content)
